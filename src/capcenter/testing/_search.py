"""Draw problems until one fails, and shrink it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from math import inf
from numbers import Real
from tempfile import TemporaryDirectory
from typing import NamedTuple, TypeAlias, TypeVar

import hypothesis
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.strategies import SearchStrategy

from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.testing._judge import Fault, Verdict
from capcenter.testing._recipe import Recipe
from capcenter.testing._strategies import Kind, Options, problems

Case = TypeVar("Case")
Passed = TypeVar("Passed")
# Runs the solver on an instance and a k, and judges its answer.
Trial: TypeAlias = Callable[[Instance, int], Verdict]


@dataclass(frozen=True, slots=True)
class Report:
    """What a solver that passed was tried on.

    Attributes:
        instances: how many different instances it answered.
        infeasible: how many of those have no solution.
        worst_ratio: the greatest radius ÷ optimum. It is infinite if an optimum of 0 was missed.
    """

    instances: int
    infeasible: int
    worst_ratio: float


class Failure(NamedTuple):
    points: int
    recipe: Recipe
    k: int
    fault: Fault


def check_arguments(factor: float, examples: int, seed: int) -> None:
    if isinstance(factor, bool) or not isinstance(factor, Real) or not factor >= 1:
        raise InputError(f"factor must be a number of 1 or more, not {factor!r}")
    if not isinstance(examples, int) or examples < 1:
        raise InputError(f"examples must be a whole number of 1 or more, not {examples!r}")
    if not isinstance(seed, int):
        raise InputError(f"seed must be a whole number, not {seed!r}")


def search(trial: Trial, examples: int, seed: int, options: Options) -> Failure | Report:
    """The smallest failure found, or else the report."""
    outcome = _search_once(trial, examples, seed, options)
    # Shrinking can stop short of the fewest points, so look again among smaller instances.
    while isinstance(outcome, Failure) and outcome.points > Kind(**options).fewest:
        options = {**options, "max_points": outcome.points - 1}
        smaller = _search_once(trial, 1 + examples // 4, seed, options)
        if isinstance(smaller, Report):
            break
        outcome = smaller
    return outcome


def _search_once(trial: Trial, examples: int, seed: int, options: Options) -> Failure | Report:
    verdicts, faults = explore(
        problems(**options), lambda drawn: trial(drawn[0].build(), drawn[1]), examples, seed
    )
    if not faults:
        return _report(verdicts)
    failures = [Failure(recipe.points, recipe, k, fault) for (recipe, k), fault in faults]
    return min(reversed(failures), key=lambda failure: failure.points)


def explore(
    cases: SearchStrategy[Case], attempt: Callable[[Case], Passed], examples: int, seed: int
) -> tuple[list[Passed], list[tuple[Case, Fault]]]:
    """What each case that passed gave, and each case that failed, in the order of shrinking."""
    # Shrinking comes back to cases often, and a randomised solver need not fail twice on one.
    passed: dict[str, Passed] = {}
    failed: dict[str, tuple[Case, Fault]] = {}

    @hypothesis.seed(seed)
    @_settings(examples)
    @hypothesis.given(cases)
    def attempt_once(case: Case) -> None:
        if (key := repr(case)) not in passed and key not in failed:
            try:
                passed[key] = attempt(case)
            except Fault as fault:
                failed[key] = case, fault
        if key in failed:
            raise Fault  # always from this line, so that shrinking may pass from fault to fault

    with suppress(Fault):
        attempt_once()
    return list(passed.values()), list(failed.values())


def _report(verdicts: list[Verdict]) -> Report:
    ratios = [radius / best if best else inf for radius, best in verdicts if radius]
    infeasible = sum(verdict.best is None for verdict in verdicts)
    return Report(len(verdicts), infeasible, max(ratios, default=1.0))


def _settings(examples: int) -> hypothesis.settings:
    """Every setting that shapes the run, so that the caller's profile cannot change it."""
    return hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )


@contextmanager
def without_cache() -> Iterator[None]:
    """Keep Hypothesis from writing .hypothesis/ here. It forgets a folder that was set by hand."""
    with TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
