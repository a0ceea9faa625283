"""Search for the longest trip in each rounding's own assignment: python -m tools.worst_cases

Hypothesis's `target` steers the search. A case that beats the one on record replaces its file.
"""

import argparse
from fractions import Fraction

from hypothesis import HealthCheck, Phase, given, seed, settings, target
from hypothesis import strategies as st

from capcenter.testing._layout import Leaf, Outline, plant_hubs
from tests.rounding.caterpillar.building import graph_and_point
from tests.rounding.planting import drawn, equal_capacities, planted, planted_spider
from tests.rounding.worst.cases import BOUNDS, Case


def tree_of_hubs(pick):
    """A tree of hubs with nearly full leaves. Lemma 17 finds a weak hub in each link of 7 hops."""
    count, parts = 14, pick(4, 12)
    spine = [pick(2, 4) for _ in range(count)]
    units = [parts - max(1, pick(-parts, parts)) for _ in range(count - 1)]
    units.append(-sum(units) % parts)
    leaves = [
        Leaf(capacity - pick(0, 1), Fraction(unit, parts)) if unit else None
        for capacity, unit in zip(spine, units, strict=True)
    ]
    links = [(hub - pick(1, min(hub, 3)), hub) for hub in range(1, count)]
    return plant_hubs(Outline(spine, [None, *leaves, None]), links, 7)


def planted_points(kind, **options):
    return drawn(planted, kind, **options) | drawn(planted_spider, kind, **options)


def uniform_graphs(kind):
    graphs = drawn(equal_capacities, kind).filter(lambda graph: graph.capacity[0])
    return st.tuples(graphs, st.none())


# Each draws a graph, and a point on it if the rounding needs one.
SEARCHES = {
    "caterpillar": drawn(tree_of_hubs).map(graph_and_point),
    "tree": planted_points("hard"),
    "tree-separate": planted_points("hard", separate=True),
    "soft": planted_points("soft"),
    "uniform": uniform_graphs("hard"),
    "uniform-soft": uniform_graphs("soft"),
}


def search(name, examples, start):
    """The case of most hops, and of fewest vertices among those."""
    best = Case.read(name) if Case.file(name).exists() else None

    @seed(start)
    @settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.target],
        suppress_health_check=list(HealthCheck),
    )
    @given(SEARCHES[name])
    def attempt(drawn):
        nonlocal best
        graph, point = drawn
        case = Case.measured(name, graph, point and point.y)
        assert case.hops <= BOUNDS[name]
        target(score(case))
        if best is None or score(case) > score(best):
            best = case
            best.write(name)

    attempt()
    return best


def score(case):
    return case.hops + 1 / (1 + len(case.graph.vertices))


def main():
    parser = argparse.ArgumentParser(prog="python -m tools.worst_cases", description=__doc__)
    parser.add_argument("names", nargs="*", default=list(SEARCHES), help=", ".join(SEARCHES))
    parser.add_argument("--examples", type=int, default=3000, help="how many cases to draw")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if unknown := set(options.names) - set(SEARCHES):
        parser.error(f"no search is called {min(unknown)}")
    for name in options.names:
        best = search(name, options.examples, options.seed)
        print(f"{name}: {best.hops} hops on {len(best.graph.vertices)} vertices", flush=True)


if __name__ == "__main__":
    main()
