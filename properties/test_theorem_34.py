"""Theorem 34, against brute force on the set system and the oracle on the graph."""

from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from capcenter import solve
from capcenter.constructions import reduce_exact_cover
from capcenter.proof.verify import check_solution
from capcenter.testing import optimum


@st.composite
def set_systems(draw):
    """Up to four triples. Half the time they start from a partition, as chance seldom gives one."""
    universe = range(draw(st.sampled_from([6, 6, 9, 3])))
    shuffled = st.permutations(universe)
    order = draw(shuffled) if draw(st.booleans()) else []
    sets = [order[i : i + 3] for i in range(0, len(order), 3)]
    sets += [draw(shuffled)[:3] for _ in range(draw(st.integers(2, 4)) - len(sets))]
    return draw(st.permutations(sets)), universe


def exact_covers(sets, universe):
    return [
        chosen
        for chosen in combinations(range(len(sets)), len(universe) // 3)
        if sorted(element for j in chosen for element in sets[j]) == list(universe)
    ]


@given(set_systems(), st.booleans())
def test_each_cover_maps_to_radius_1_and_back(system, soft):
    reduction = reduce_exact_cover(*system, soft=soft)
    assert len(reduction.graph) == reduction.k * max(reduction.instance.capacity.values())
    for cover in exact_covers(*system):
        solution = reduction.to_solution(cover)
        centers = list(set(solution.values()))
        assert check_solution(reduction.instance, reduction.k, centers, solution) == 1
        assert reduction.to_cover(solution) == cover


@settings(max_examples=settings().max_examples // 2)
@given(set_systems(), st.booleans())
def test_the_optimum_is_1_with_a_cover_and_at_least_3_without(system, soft):
    reduction, covers = reduce_exact_cover(*system, soft=soft), exact_covers(*system)
    radius = optimum(reduction.instance, reduction.k)
    if covers:
        assert radius == 1
        assert reduction.to_cover(solve(reduction.instance, reduction.k).assignment) in covers
    else:
        assert radius is None or radius >= 3
