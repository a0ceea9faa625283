"""Strategies for the legal operations on a given assignment."""

from fractions import Fraction

from hypothesis import strategies as st

from capcenter.rounding.caterpillar.values.path import Path
from capcenter.rounding.caterpillar.values.y_flow import YFlow

PORTIONS = st.sampled_from([Fraction(1), Fraction(1, 2), Fraction(2, 3), Fraction(1, 7)])


def shiftable_pairs(assignment):
    y, capacity = assignment.y, assignment.capacity
    sinks = [v for v in assignment.graph.vertices if y[v] < 1]
    return [
        (source, sink)
        for source in assignment.graph.vertices
        if y[source]
        for sink in sinks
        if source != sink and capacity[source] <= capacity[sink]
    ]


@st.composite
def shifts(draw, assignment):
    """(source, target, amount), for an assignment that has a shiftable pair."""
    source, target = draw(st.sampled_from(shiftable_pairs(assignment)))
    most = min(assignment.y[source], 1 - assignment.y[target])
    return source, target, most * draw(PORTIONS)


def groups(assignment):
    return st.lists(st.sampled_from(assignment.graph.vertices), unique=True, min_size=1)


@st.composite
def flows(draw, assignment):
    """A y-flow whose paths may merge and split. Each passes vertices in rising order: no cycle."""
    y, capacity, pairs = assignment.y, assignment.capacity, shiftable_pairs(assignment)
    ends = draw(st.lists(st.sampled_from(pairs), min_size=1, max_size=4)) if pairs else []
    sources = {source for source, _ in ends}
    ends = [(source, sink) for source, sink in ends if sink not in sources] or ends[:1]
    sources = {source for source, _ in ends}
    paths = []
    for source, sink in ends:
        able = [v for v, y_v in enumerate(y) if y_v == 1 and capacity[v] >= capacity[source]]
        inside = [v for v in able if v not in sources][:4]
        way = [v for v in inside if draw(st.booleans())]
        amount = min(y[source], 1 - y[sink]) * draw(PORTIONS) / len(ends)
        paths.append(Path(amount, (source, *way, sink)))
    return YFlow(tuple(paths))
