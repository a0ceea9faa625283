"""For each condition that the rounding checks, a call that breaks it.

A conclusion can only fail if the code is wrong, so those cases hand a wrong result to the check,
or put a faulty part into the step. Run as a program, this prints how each call was stopped.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from unittest.mock import patch

from capcenter import InvariantError
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding.caterpillar import theorem_2
from capcenter.rounding.caterpillar.conditions import danger
from capcenter.rounding.caterpillar.conditions.feasibility import (
    ensure_moved_along,
    require_feasible,
)
from capcenter.rounding.caterpillar.conditions.structure import require_caterpillar
from capcenter.rounding.caterpillar.moves import arithmetic
from capcenter.rounding.caterpillar.moves.chain_shifting import chain_shift, ensure_lemma_20
from capcenter.rounding.caterpillar.moves.shifting import ensure_lemma_14, shift
from capcenter.rounding.caterpillar.stages import lemma_17, lemma_26, separate
from capcenter.rounding.caterpillar.stages.hamiltonian import ensure_lemma_15
from capcenter.rounding.caterpillar.stages.lemma_17 import (
    Cluster,
    build_caterpillar,
    ensure_clusters,
)
from capcenter.rounding.caterpillar.stages.rounding_flow import ensure_lemma_28, rounding_flow
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar
from tests.rounding.caterpillar.building import drawn, flow_of, on_a_path, with_radius

HALF = Fraction(1, 2)
SAFE = "- | 2:2@1/2 2:2@1/2 | -"  # the spine is 0, 1 and the leaves are 2, 3
SEPARABLE = "- | 3:3@1/2 1 3:3@1/2 | -"
NON_SEPARABLE = "- | 3:3@3/4 3:1@1/2 1:1@1/2 3:1@1/2 3:3@3/4 | -"
TWO_ROUNDS = "4@3/8 | 4:1@3/4 1:1@3/4 4:1@7/8 4:4@3/8 2 | 4@7/8"


def feasible(capacity, y, x, delta=1, **changes):
    require_feasible("Definition 9", replace(on_a_path(capacity, y, x), **changes), delta)


def shifted(source, target, amount):
    shift(on_a_path([1, 2, 2], ["1/4", "1/2", "3/4"]), source, target, Fraction(amount))


def moved(y, x):
    """Claim that a move from 0 to 1 led to this y and x. The true result has x[1] = {0: 1}."""
    before = on_a_path([1] * 4, ["1/2", "1/2", 1, 0], {0: {0: "1/2"}, 1: {0: "1/2"}, 2: {3: 1}})
    rows = {u: {v: Fraction(share) for v, share in row.items()} for u, row in x.items()}
    after = before.updated(dict(enumerate(map(Fraction, y))), {0: {}, **rows})
    ensure_moved_along("Lemma 12", before, after, [(0, 1)])


def grouped(y, radius=0):
    before = on_a_path([1] * 4, ["1/2", "1/2", 1, 0])
    after = with_radius(before.updated(dict(enumerate(map(Fraction, y))), {}), 1, radius)
    ensure_lemma_14(before, after, [0, 1])


def caterpillar(spine, leaves, delta=1):
    y = ["1/2", 1, "1/2", 1, "1/2", 1, 1, "1/4", 0]
    assignment = on_a_path([1, 1, 2, 1, 1, 1, 1, 1, 1], y)
    require_caterpillar(assignment, Caterpillar(spine, leaves, delta))


def chained(*paths):
    y = ["1/2", 1, 1, "1/4", 1, 1, 0, 0]
    chain_shift(on_a_path([2, 2, 2, 2, 1, 2, 2, 1], y), flow_of(*paths))


def rounded_by(*paths, delta=1):
    assignment, structure = drawn(SAFE)
    ensure_lemma_28(assignment, replace(structure, delta=delta), flow_of(*paths))


def rounded_unevenly():
    assignment, structure = drawn("2@1/4 | 2:2@1/4 | 2@1/2")
    assignment = assignment.updated({3: Fraction(1, 4)}, {})
    ensure_lemma_28(assignment, structure, flow_of(("1/4", 1, 0, 3), ("1/4", 2, 0, 3)))


def after_lemma_25(text, radius=1, vertex=0, copies=1, delta=1):
    assignment, structure = drawn(text)
    pieces = [replace(structure, delta=delta)] * copies
    separate.ensure_lemma_25(with_radius(assignment, vertex, radius), pieces)


def after_lemma_26(text, radius=1, delta=1):
    assignment, structure = drawn(text)
    lemma_26.ensure_lemma_26(with_radius(assignment, 0, radius), [replace(structure, delta=delta)])


def good(text, radii):
    assignment, structure = drawn(text, delta=2)
    for vertex, radius in radii.items():
        assignment = with_radius(assignment, vertex, radius)
    separate.require_good(assignment, structure, 1)


def lemma_17_from(radius):
    build_caterpillar(with_radius(on_a_path([1], [1]), 0, radius))


def lemma_17_grouping_to(radius):
    with patch.object(lemma_17, "group_shift", lambda before, _: with_radius(before, 0, radius)):
        build_caterpillar(on_a_path([1], [1]))


def lemma_26_rounds_to(*radii):
    real, radii = lemma_26.drop_weakest, iter(radii)

    def drop_weakest(assignment, old):
        assignment, new = real(assignment, old)
        return with_radius(assignment, old.spine[-1], next(radii)), new

    assignment, structure = drawn(TWO_ROUNDS)
    with patch.object(lemma_26, "drop_weakest", drop_weakest):
        lemma_26.make_safe(with_radius(assignment, 0, 47), [replace(structure, delta=21)])


def lemma_26_rounds_in_vain():
    with patch.object(lemma_26, "drop_weakest", lambda assignment, old: (assignment, old)):
        making_safe(NON_SEPARABLE)


def separated(spine=(0,), leaves=(None, 3, 4), delta=1, y=(), radii=(), copies=1):
    """Claim that SEPARATE left this piece of SEPARABLE, whose radii are 1 and whose δ is 1."""
    before, old = drawn(SEPARABLE)
    after = before.updated(dict(y), {})
    for vertex, radius in dict(radii).items():
        after = with_radius(after, vertex, radius)
    separate.ensure_algorithm_1(before, old, after, [Caterpillar(spine, leaves, delta)] * copies)


def moving_too_little(name, call):
    """The sums are right for half of the amount that was asked for."""
    real = getattr(arithmetic, name)

    def halved(*arguments):
        *rest, paths = arguments
        (path,) = paths if name == "chain_shift" else [paths]
        half = replace(path, amount=path.amount / 2)
        return real(*rest, [half] if name == "chain_shift" else half)

    with patch.object(arithmetic, name, halved):
        call()


def rounded_in_a_circle():
    assignment, structure = drawn("2@1/2 | 2:2@1/2 2:2@1/2 | 2@1/2")
    ensure_lemma_28(assignment, structure, flow_of((HALF, 2, 0, 1, 4), (HALF, 5, 1, 0, 3)))


def theorem_29_widening_to(radius):
    assignment, structure = drawn(SAFE)
    with patch.object(theorem_2, "chain_shift", lambda *a: with_radius(chain_shift(*a), 0, radius)):
        theorem_2.round_y(assignment, [structure])


def theorem_29_standing_still():
    assignment, structure = drawn(SAFE)
    with patch.object(theorem_2, "chain_shift", lambda before, _: before):
        theorem_2.round_y(assignment, [structure])


def theorem_29_from(radius):
    theorem_2.round_y(with_radius(on_a_path([1], [1]), 0, radius), [])


def lemma_30_stretching():
    """The flow may give a client to any center in reach, and this one ignores reach."""
    before = on_a_path([2, 0, 2], [1, 0, 1], {0: {0: 1}, 2: {2: 1}})
    wrong = theorem_2.Rounded({0: 1, 2: 1}, {0: 0, 2: 0})
    with patch.object(theorem_2, "assign_within", return_value=wrong):
        theorem_2.round_x(before)


def theorem_2_on(edges, x):
    point = LPPoint((Fraction(1), Fraction(0), Fraction(0)), (x, {}, {}))
    theorem_2.round_connected(ThresholdGraph.from_edges(edges, [3] * 3), point)


def gamma_grows(statement):
    assignment, old = drawn("- | 3:3@1/2 3:3@1/2 1 | -")
    new = Caterpillar((0, 2, 1), (None, 3, None, 4, None), 2)
    danger.ensure_gamma_shrinks(statement, assignment, old, new)


def making_safe(text):
    assignment, structure = drawn(text)
    lemma_26.make_safe(assignment, [structure])


def cases():
    """(statement, the start of the condition, the call)."""
    p, path = partial, on_a_path([1, 1, 2, 1, 1], [1] * 5)
    everyone = dict.fromkeys(range(3), Fraction(1))
    for condition, call in [
        ("constraint 1", p(feasible, [1], [1], {0: {0: 1}}, k=2)),
        ("constraint 2", p(feasible, [9, 9], [HALF, HALF], {0: {0: 1, 1: HALF}, 1: {1: HALF}})),
        ("constraint 3", p(feasible, [1, 1], [1, 0], {0: {0: 1, 1: 1}})),
        ("constraint 4", p(feasible, [1], [1], {0: {0: HALF}})),
        ("constraint 4", p(feasible, [1, 1], [1, 1], {0: {0: 1}, 1: {0: 1}})),
        ("constraint 5", p(feasible, [1], [2], {0: {0: 1}})),
        ("constraint 5", p(feasible, [1, 1, 1], [1, -1, 1], {0: {0: 1}})),
        ("constraint 6", p(feasible, [1, 1, 1], [1, 0, 0], {0: {2: 1}})),
        ("constraint 7", p(feasible, [2, 2], [1, 1], {0: {0: 1, 1: "-1/9"}})),
    ]:
        yield "Definition 9", condition, call
    for condition, call in [
        ("two distinct", p(shifted, 1, 1, "1/4")),
        ("a target of no less", p(shifted, 1, 0, "1/4")),
        ("0 < α", p(shifted, 0, 1, 0)),
        ("0 < α", p(shifted, 0, 1, "1/3")),
        ("0 < α", p(shifted, 1, 2, "1/3")),
        ("y moved by exactly", p(moving_too_little, "shift", p(shifted, 0, 1, "1/4"))),
    ]:
        yield "Definition 11", condition, call
    for condition, call in [
        ("constraint 1", p(moved, ["1/2", 1], {1: {0: 1}})),
        ("constraint 2", p(moved, ["1/2", "1/2"], {1: {0: 1}})),
        ("constraint 4", p(moved, [0, 1], {1: {1: 1}})),
        ("constraint 5", p(moved, [-1, 2], {1: {0: 1}})),
        ("each radius", p(moved, [0, 1], {1: {3: 1}})),
        ("each radius", p(moved, ["1/2", "1/2"], {0: {1: "1/2"}})),
        ("no change", p(moved, [0, 1, 1, 1], {1: {0: 1}})),
        ("no change", p(moved, [0, 1], {1: {0: 1}, 2: {}})),
    ]:
        yield "Lemma 12", condition, call
    yield "Lemma 14", "at most one fractional", p(grouped, ["1/4", "3/4"])
    yield "Lemma 14", "each radius", p(grouped, [0, 1], radius=2)
    yield "Lemma 14", "no change", p(grouped, [0, 1, 0, 1])
    yield "Lemma 15", "every vertex once", p(ensure_lemma_15, path.graph, [0, 1, 2, 3, 3])
    yield "Lemma 15", "at most 3 hops", p(ensure_lemma_15, path.graph, [0, 4, 3, 2, 1])
    for condition, *arguments in [
        ("a spine of distinct", (1, 1), (None,) * 4),
        ("a spine of distinct", (), (None,) * 2),
        ("p + 2 places", (1,), (None,) * 2),
        ("condition 1", (0,), (None,) * 3),
        ("condition 2", (1, 3), (None,) * 4),
        ("condition 3", (5, 6), (None, 6, None, None)),
        ("condition 4", (1,), (0, 2, None)),  # too much capacity
        ("condition 4", (1,), (0, 4, None)),  # too far
        ("condition 4", (5,), (None, 6, None)),  # whole
        ("condition 5", (1,), (4, 0, None)),
        ("condition 5", (6,), (8, None, None), 2),
        ("condition 6", (1,), (None, 0, 4)),
        ("condition 6", (5,), (None, None, 6)),
        ("condition 7", (1,), (0, 0, None)),
        ("condition 8", (1,), (None, 0, None)),
    ]:
        yield "Definition 16", condition, p(caterpillar, *arguments)
    near = [Cluster(0, 0, (0,)), Cluster(2, 2, (2,))]
    for condition, call in [
        ("seeds more than 2", p(ensure_clusters, path.graph, near)),
        ("no more capacity", p(ensure_clusters, path.graph, [Cluster(0, 0, (0, 1, 2))])),
        ("a unit of y", p(build_caterpillar, on_a_path([2, 1, 1], ["1/4", "1/4", "1/2"]))),
        ("a spine made of", p(build_caterpillar, path, lambda graph, hubs: [0])),
        ("each radius", p(lemma_17_from, 4)),
        ("constraint 6", p(lemma_17_grouping_to, 6)),
        ("nil as the first", p(lemma_17.ensure_lemma_17, *drawn("2@1/2 | 2:2@1/2 | -"))),
        ("nil as the first", p(lemma_17.ensure_lemma_17, *drawn("- | 2:2@1/2 | 2@1/2"))),
    ]:
        yield "Lemma 17", condition, call
    for condition, *paths in [
        ("a positive amount", (0, 0, 1, 3)),
        ("the least capacity", ("1/4", 0, 4, 3)),
        ("the least capacity", ("1/4", 0, 1, 7)),
        ("no vertex that is both", ("1/4", 0, 3), ("1/4", 3, 6)),
        ("at most y out", ("1/3", 0, 3), ("1/3", 0, 6)),
        ("at most 1 − y into", ("1/2", 0, 3), ("1/2", 1, 3)),
        ("no source or sink inside", ("1/4", 0, 1, 3), ("1/4", 1, 6)),
        ("no source or sink inside", ("1/4", 0, 3, 6), ("1/4", 1, 3)),
        ("fully open vertices", ("1/4", 0, 3, 6)),
        ("at most 1 through", ("1/2", 0, 2, 3), ("3/4", 1, 2, 6)),
    ]:
        yield "Definition 18", condition, p(chained, *paths)
    yield "Definition 19", "y moved", p(moving_too_little, "chain_shift", p(chained, (HALF, 0, 3)))
    yield "Definition 19", "an acyclic", p(chained, ("1/4", 0, 1, 2, 3), ("1/4", 5, 2, 1, 6))
    for condition, after in [
        ("the same y inside", path.updated({1: HALF}, {})),
        ("constraint 1", path.updated({0: HALF}, {})),
    ]:
        yield "Lemma 20", condition, p(ensure_lemma_20, path, after, flow_of((HALF, 0, 1, 2)))
    yield "Definition 22", "room in", p(danger.fill_leaves, *drawn(SEPARABLE), 2, [3], Fraction(1))
    for text, i in [("- | 3:3@1/2 2 1 3:3@1/2 | -", 2), ("3@1/2 | 1 3:3@1/4 2 | 3@1/4", 3)]:
        yield "Lemma 23", "no less capacity", p(danger.ensure_lemma_23, *drawn(text), i)
    roomy = drawn("3@1/2 | 3:3@1/2 1 3:3@1/2 | 3@1/2")
    yield "Lemma 24", "less than 2", p(danger.ensure_lemma_24, *roomy)
    for condition, call in [
        ("caterpillars that share", p(separated, copies=2)),
        ("no new vertex on", p(separated, spine=(5,))),
        ("an integral y at each", p(separated, leaves=(None, 3, None))),
        ("no change", p(separated, y={5: HALF})),
        ("the same δ", p(separated, delta=2)),
    ]:
        yield "Algorithm 1", condition, call
    for condition, call in [
        ("each radius", p(separated, radii={0: 4})),  # on a piece: 1 + 2δ
        ("each radius", p(separated, radii={1: 5})),  # elsewhere: 1 + 3δ
        ("constraint 6", p(after_lemma_25, SAFE, radius=69, vertex=4)),
        ("each radius", p(after_lemma_25, SAFE, radius=48)),
        ("δ within", p(after_lemma_25, SAFE, delta=22)),
        ("caterpillars that share", p(after_lemma_25, SAFE, copies=2)),
        ("an integral y outside", p(after_lemma_25, SAFE, copies=0)),
        ("a non-separable", p(after_lemma_25, SEPARABLE)),
        ("no new vertex in Γ", p(gamma_grows, "Lemma 25")),
        ("a good", p(good, SEPARABLE, {1: 2})),  # between the larger leaves: the base only
        ("a good", p(good, SEPARABLE, {0: 4})),
        ("a good", p(good, SEPARABLE, {4: 4})),
        ("a good", p(good, SAFE, {0: 6})),
        ("a good", p(good, SAFE, {0: 4, 1: 4})),  # only one index can gain 2δ
    ]:
        yield "Lemma 25", condition, call
    for condition, call in [
        ("a non-separable", p(making_safe, SEPARABLE)),
        ("each radius", p(lemma_26_rounds_to, 132)),
        ("each radius", p(lemma_26_rounds_to, 131, 300)),
        ("constraint 6", p(after_lemma_26, SAFE, radius=300)),
        ("δ within", p(after_lemma_26, SAFE, delta=85)),
        ("a safe", lemma_26_rounds_in_vain),
        ("a safe", p(after_lemma_26, NON_SEPARABLE)),
    ]:
        yield "Lemma 26", condition, call
    for condition, call in [
        ("the leaves as sources", rounded_by),
        ("each source emptied", p(rounded_by, ("1/4", 2, 0, 1, 3))),
        ("each sink filled", rounded_unevenly),
        ("paths that keep", p(rounded_by, (HALF, 2, 1, 3), delta=9)),
        ("paths that keep", p(rounded_by, (HALF, 2, 0, 3), delta=9)),
    ]:
        yield "Definition 27", condition, call
    yield "Lemma 28", "a safe", p(rounding_flow, *drawn(NON_SEPARABLE))
    yield "Lemma 28", "arcs of at most δ", p(rounded_by, (HALF, 2, 0, 1, 3), delta=0)
    yield "Lemma 28", "an acyclic", rounded_in_a_circle
    yield "Theorem 29", "each radius", p(theorem_29_widening_to, 3)
    yield "Theorem 29", "an integral y at each", theorem_29_standing_still
    yield "Theorem 29", "constraint 6", p(theorem_29_from, 384)
    yield "Theorem 29", "an integral y", p(theorem_2.round_y, drawn(SAFE)[0], [])
    yield "Lemma 30", "an integral y", p(theorem_2.round_x, drawn(SAFE)[0])
    yield "Lemma 30", "constraint 6", lemma_30_stretching
    yield "Theorem 2", "a connected graph", p(theorem_2_on, [(0, 1)], everyone)
    yield "Theorem 2", "constraint 6", p(theorem_2_on, [(0, 1), (1, 2)], everyone)


def stopped_by(call):
    try:
        call()
    except InvariantError as error:
        return error
    return None


if __name__ == "__main__":
    print(__debug__, *(ascii(stopped_by(call)) for _, _, call in cases()), sep="\n")
