"""HiGHS only guides the search: whatever it answers, no false claim comes out."""

from contextlib import contextmanager
from functools import partial
from itertools import count
from random import Random
from types import SimpleNamespace
from unittest import mock

import highspy
import networkx as nx
import pytest
from hypothesis import event, given
from hypothesis import strategies as st

from capcenter import CapcenterError, Instance, solve, verify
from capcenter.model import deadline
from capcenter.relaxation.highs import NumericalTrouble
from capcenter.search.workers.pool import WorkerPool
from capcenter.testing._brute import brute_force
from capcenter.testing._strategies import problems
from properties.answers import assert_true_claims
from properties.kinds import coverings, share

Status = highspy.HighsModelStatus
FAULTS = ["gives up", "cries infeasible", "wrong duals", "wrong opening", "wrong total"]


class Faulty(highspy.Highs):
    """After some of its runs, it misreports in one way."""

    def __init__(self, fault, rate, random):
        super().__init__()
        self.fault, self.rate, self.random, self.now = fault, rate, random, None

    def run(self):
        self.now = self.fault if self.random.random() < self.rate else None
        return super().run()

    def getModelStatus(self):
        wrong = {"gives up": Status.kUnknown, "cries infeasible": Status.kInfeasible}
        return wrong.get(self.now, super().getModelStatus())

    def getInfo(self):
        info = super().getInfo()
        total = info.objective_function_value + 2 * (self.now == "wrong total")
        pivots = info.simplex_iteration_count
        return SimpleNamespace(objective_function_value=total, simplex_iteration_count=pivots)

    def getSolution(self):
        solution = super().getSolution()
        return SimpleNamespace(
            col_value=self._blurred(solution.col_value, "wrong opening"),
            row_dual=self._blurred(solution.row_dual, "wrong duals"),
            col_dual=self._blurred(solution.col_dual, "wrong duals"),
            row_value=solution.row_value,
        )

    def _blurred(self, values, fault):
        if self.now != fault:
            return values
        return [value * self.random.choice([0, 0.5, 1 - 1e-5, 1, 1 + 1e-5, 2]) for value in values]


@contextmanager
def faulty_solver(fault, rate, seed):
    """A worker would have a sound HiGHS and a clock of its own, so none is started."""
    random, clock = Random(seed), SimpleNamespace(monotonic=count(0, 1 / 3000).__next__)
    with (
        mock.patch.object(highspy, "Highs", partial(Faulty, fault, rate, random)),
        mock.patch.object(deadline, "time", clock),
        mock.patch.object(WorkerPool, "start"),
    ):
        yield


RATES, SEEDS = st.sampled_from([0.1, 0.5, 1]), st.integers(0, 99)


@pytest.mark.parametrize("fault", FAULTS)
@share(1 / 6)
@given(problems(min_points=6, max_points=10) | coverings(), RATES, SEEDS)
def test_auto_still_answers_truly(fault, problem, rate, seed):
    recipe, k = problem
    instance = recipe.build()
    with faulty_solver(fault, rate, seed):
        result = solve(instance, k, time_limit=1)
    event(result.status)
    verify(instance, result)
    assert_true_claims(instance, result, best := brute_force(instance, k))
    assert (result.radius is None) == (best is None)


@pytest.mark.parametrize("fault", FAULTS)
@share(1 / 6)
@given(problems(min_points=6, max_points=10), RATES, SEEDS)
def test_a_rounding_answers_truly_or_says_that_it_cannot(fault, problem, rate, seed):
    recipe, k = problem
    instance = recipe.build()
    try:
        with faulty_solver(fault, rate, seed):
            result = solve(instance, k, method="tree", time_limit=1)
    except NumericalTrouble:
        event("refused")
    else:
        event(result.status)
        verify(instance, result)
        assert_true_claims(instance, result, brute_force(instance, k))


@pytest.mark.parametrize("fault", FAULTS[:2])
def test_a_rounding_without_its_lp_raises_our_own_error(fault):
    instance = Instance.from_graph(nx.grid_2d_graph(4, 4), 5)
    with faulty_solver(fault, 1, 0), pytest.raises(CapcenterError, match=r"LP solver failed.*auto"):
        solve(instance, 4, method="tree")
