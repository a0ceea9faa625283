import numpy as np
import pytest

from capcenter import InputError, solve
from capcenter.constructions import Reduction, reduce_exact_cover
from capcenter.proof.verify import check_solution
from tests.rounding.checks import fails

SETS = ["abc", "cde", "def"]


def test_the_figure_of_theorem_34():
    reduction = reduce_exact_cover(SETS)
    assert (reduction.k, len(reduction.graph), reduction.universe) == (5, 60, tuple("abcdef"))
    assert set(reduction.instance.capacity.values()) == {0, 12}
    solution = reduction.to_solution(np.array([2, 0]))
    assert check_solution(reduction.instance, 5, list(set(solution.values())), solution) == 1
    assert reduction.to_cover(solution) == (0, 2)


@pytest.mark.parametrize("soft", [False, True])
def test_a_solver_finds_the_cover(soft):
    reduction = reduce_exact_cover(SETS, soft=soft)
    result = solve(reduction.instance, reduction.k)
    assert result.radius == 1
    assert reduction.to_cover(result.assignment) == (0, 2)


@pytest.mark.parametrize("letter", ["S", "x"])
def test_a_soft_solution_of_radius_2_gives_the_cover(letter):
    reduction = reduce_exact_cover(SETS, soft=True)
    solution = {v: letter + site[1:] for v, site in reduction.to_solution([0, 2]).items()}
    assert check_solution(reduction.instance, 5, [f"{letter}{j}" for j in "00122"], solution) == 2
    assert reduction.to_cover(solution) == (0, 2)


def test_an_element_in_no_set_leaves_no_solution():
    reduction = reduce_exact_cover(["abc"], "abcdef")
    assert solve(reduction.instance, reduction.k).status == "infeasible"


@pytest.mark.parametrize(
    ("sets", "universe", "message"),
    [
        ([], None, "at least one set"),
        ([1, 2, 3], None, "collection of hashable elements"),
        ([[[], [], []]], None, "collection of hashable elements"),
        (["abc", "ab"], None, "set 1 must hold three different"),
        (["aab"], None, "set 0 must hold three different"),
        (["abca"], None, "set 0 must hold three different"),
        (["abc"], "abd", "'c' is in a set but not in the universe"),
        (["abc", "abd"], None, "4 elements, which is no multiple of 3"),
    ],
)
def test_a_bad_set_system_is_refused(sets, universe, message):
    with pytest.raises(InputError, match=message):
        reduce_exact_cover(sets, universe)


@pytest.mark.parametrize(
    ("cover", "message"),
    [
        (2, "collection of positions"),
        *(([0, j], "not the position of a set") for j in (3, -1, 2.0, "2", True)),
        ([0], "fails for 'd'"),
        ([0, 1, 2], "fails for 'c'"),
        ([0, 0, 2], "fails for 'a'"),
    ],
)
def test_a_bad_cover_is_refused(cover, message):
    with pytest.raises(InputError, match=message):
        reduce_exact_cover(SETS).to_solution(cover)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ghost": "S0"}, "differ in the client 'ghost'"),
        ({"S0": "ghost"}, "can serve nobody"),
        ({"p0_0": "p0_0"}, "can serve nobody"),
        ({"x0": "S1"}, "3 or more hops away"),
        ({"u2_0": "S1"}, "needs 6 centers, and k is 5"),
    ],
)
def test_a_bad_solution_is_refused(change, message):
    reduction = reduce_exact_cover(SETS)
    with pytest.raises(InputError, match=message):
        reduction.to_cover(reduction.to_solution([0, 2]) | change)


@pytest.mark.parametrize(("given", "message"), [({}, "differ in the client"), ([], "a mapping")])
def test_a_solution_assigns_every_client(given, message):
    with pytest.raises(InputError, match=message):
        reduce_exact_cover(SETS).to_cover(given)


def test_with_one_center_too_many_a_solution_need_not_give_a_cover():
    real = reduce_exact_cover(SETS)
    lax = Reduction(real.graph, real.k + 1, real.soft, real.sets, real.universe)
    with fails("Theorem 34 needs an exact cover (elements = ['c', 'd', 'e'])"):
        lax.to_cover(real.to_solution([0, 2]) | {"u2_0": "S1"})
