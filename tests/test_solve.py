from dataclasses import replace
from math import inf, nan

import numpy as np
import pytest

from capcenter import InputError, Instance, InvariantError, solve, verify
from capcenter.model.deadline import Deadline
from capcenter.relaxation.bound import Bound
from capcenter.search.assignment.finish import Finisher
from capcenter.search.first import first_solution
from capcenter.search.incumbent import Incumbent
from capcenter.solving import solve as _solve

LINE = Instance.from_points([(0, 0), (1, 0), (5, 0), (9, 0)], 2)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        *(({"k": k}, "k must be") for k in (0, -1, 1.5, True, "2", None)),
        *(({"k": 2, "time_limit": t}, "time_limit") for t in (0, -1, nan, "9", None)),
        *(({"k": 2, "seed": seed}, "seed") for seed in (-1, 0.5, None)),
        *(({"k": 2, "method": method}, "no method") for method in ("best", None, ["auto"])),
    ],
)
def test_a_bad_argument_is_named(arguments, named):
    with pytest.raises(InputError, match=named):
        solve(LINE, **arguments)


def test_numpy_integers_and_a_huge_k_are_fine():
    assert solve(LINE, np.int64(2), seed=np.int32(1), time_limit=inf).radius == 4
    assert solve(LINE, 10**30).radius == 0


@pytest.mark.parametrize("method", ["auto", "tree"])
def test_a_huge_k_is_still_proved_too_small_where_a_client_reaches_nothing(method):
    instance = Instance.from_matrix([[1, 2], [None, None], [3, 1]], 2, soft=True)
    result = solve(instance, 10**30, method=method)
    assert result.status == "infeasible"
    verify(instance, result)


def test_with_no_time_left_auto_still_answers_and_a_rounding_does_not():
    expired = Deadline(1e-9)
    assert _solve.run(LINE, 2, "auto", expired, 0).status == "feasible"
    assert _solve.run(LINE, 2, "tree", expired, 0).status == "unknown"


def test_an_observer_sees_both_sides_close_in():
    seen = []
    _solve.run(LINE, 2, "auto", Deadline(60), 0, lambda *figures: seen.append(figures))
    radii, bounds = zip(*seen, strict=True)
    assert list(radii) == sorted(radii, reverse=True)
    assert list(bounds) == sorted(bounds)
    assert seen[-1] == (4, 4)


def test_a_rounding_refuses_what_it_cannot_hold(monkeypatch):
    monkeypatch.setattr(_solve, "REACH_CELLS", 15)
    with pytest.raises(InputError, match=r"at most 15 pairs.*use auto"):
        solve(LINE, 2, method="tree")


@pytest.mark.parametrize("checked_early", [False, True])
def test_a_false_result_never_leaves(checked_early, monkeypatch):
    def understate(self, solution):
        self.answer = replace(solution, served_by=np.zeros_like(solution.served_by))

    monkeypatch.setattr(Finisher, "finish", understate)
    monkeypatch.setattr("capcenter.search.incumbent._QUICK_CELLS", 0 if checked_early else inf)
    with pytest.raises(InvariantError, match="site 0 may not hold 2"):
        solve(LINE, 2)


def test_a_bound_above_a_solution_is_a_bug():
    incumbent = Incumbent(LINE, 2)
    incumbent.offer(first_solution(incumbent.problem))
    with pytest.raises(InvariantError, match="bound ≤ radius"):
        incumbent.offer(Bound(incumbent.radius + 1, None))
