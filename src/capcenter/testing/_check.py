"""Fuzz somebody's solver against the exact optimum."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from fractions import Fraction
from math import inf
from numbers import Real
from typing import NamedTuple, TypeAlias, Unpack

import hypothesis

from capcenter.model.errors import InputError, VerificationError
from capcenter.model.instance import Instance, site_positions
from capcenter.model.numbers import clipped
from capcenter.proof.shapes import positions
from capcenter.proof.verify import check_solution
from capcenter.testing._brute import brute_force
from capcenter.testing._oracle import optimum
from capcenter.testing._recipe import Recipe
from capcenter.testing._strategies import Kind, Options, problems

Solver: TypeAlias = Callable[[Instance, int], Mapping[Hashable, Hashable] | None]

# Up to this many sites, trying every choice of centers is faster than the integer program.
_BRUTE_FORCE_SITES = 8


class _Fault(Exception):
    """What the solver did wrong on one instance."""


class _Failure(NamedTuple):
    points: int
    code: str
    fault: _Fault


def check_solver(
    solver: Solver,
    factor: float = 1,
    *,
    examples: int = 400,
    seed: int = 0,
    **options: Unpack[Options],
) -> None:
    """Run a solver on generated instances, and raise `AssertionError` if it is ever wrong.

    The error says what went wrong, with the smallest failing instance found as code to paste.
    The same arguments give the same instances.

    Args:
        solver: takes `(instance, k)`, and returns `{client: site}`, or `None` for "infeasible".
            Each site counts for as many centers as its load needs.
        factor: how many times the optimum the radius may be. `math.inf` checks validity only.
        examples: how many instances to draw. One that comes twice is solved once.
        seed: another seed draws other instances.
        options: the kind of instance, as for `instances`.
    """
    if not callable(solver):
        raise InputError("solver must be a function of (instance, k)")
    if isinstance(factor, bool) or not isinstance(factor, Real) or not factor >= 1:
        raise InputError(f"factor must be a number of 1 or more, not {factor!r}")
    if not isinstance(examples, int) or examples < 1:
        raise InputError(f"examples must be a whole number of 1 or more, not {examples!r}")
    if not isinstance(seed, int):
        raise InputError(f"seed must be a whole number, not {seed!r}")
    failure = _search(solver, factor, examples, seed, options)
    if failure is None:
        return
    # Shrinking can stop short of the fewest points, so look again among smaller instances.
    while failure.points > Kind(**options).fewest:
        options["max_points"] = failure.points - 1
        smaller = _search(solver, factor, 1 + examples // 4, seed, options)
        if smaller is None:
            break
        failure = smaller
    message = f"{failure.fault}\n\nTo reproduce it, call the solver on:\n\n{failure.code}\n"
    raise AssertionError(message) from failure.fault.__cause__


def _search(
    solver: Solver, factor: float, examples: int, seed: int, options: Options
) -> _Failure | None:
    failures: list[_Failure] = []
    # Shrinking comes back to instances often, and a randomised solver need not fail twice on one.
    passed: dict[str, bool] = {}

    @hypothesis.seed(seed)
    @_settings(examples)
    @hypothesis.given(problems(**options))
    def attempt(problem: tuple[Recipe, int]) -> None:
        recipe, k = problem
        if (code := f"{recipe}\nk = {k}") not in passed:
            instance, passed[code] = recipe.build(), True
            try:
                _judge(solver, instance, k, factor)
            except _Fault as fault:
                passed[code] = False
                failures.append(_Failure(len({*instance.clients, *instance.sites}), code, fault))
        if not passed[code]:
            raise _Fault  # always from this line, so that shrinking may pass from fault to fault

    with suppress(_Fault):
        attempt()
    return min(reversed(failures), key=lambda failure: failure.points, default=None)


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


def _judge(solver: Solver, instance: Instance, k: int, factor: float) -> None:
    try:
        answer = solver(instance, k)
    except (Exception, SystemExit) as error:
        raise _Fault(f"The solver crashed with {type(error).__name__}: {error}") from error
    radius = None if answer is None else _radius(instance, k, answer)
    best = (brute_force if len(instance.sites) <= _BRUTE_FORCE_SITES else optimum)(instance, k)
    if radius is None and best is not None:
        raise _Fault(f"The solver said infeasible, but there is a solution of radius {best}.")
    if radius is not None and best is not None and _exceeds(radius, factor, best):
        raise _Fault(
            f"The solver's radius is {radius}, above factor {factor} × the optimum {best}.\n"
            f"It returned {answer!r}."
        )


def _radius(instance: Instance, k: int, answer: object) -> float:
    try:
        if not isinstance(answer, Mapping):
            raise InputError("it is neither a mapping of clients to sites nor None")
        loads = Counter(positions(answer.values(), site_positions(instance), "assignment"))
        centers = []
        for i, load in loads.items():
            site = instance.sites[i]
            needed, limit = (
                -(-load // (clipped(instance.capacity[site], load) or load)),
                instance.copies[site],
            )
            centers += [site] * (needed if limit is None else max(1, min(needed, limit)))
        return check_solution(instance, k, centers, answer)
    except (InputError, VerificationError) as error:
        raise _Fault(f"The solver's answer is invalid: {error}.\nIt returned {answer!r}.") from None


def _exceeds(radius: float, factor: float, best: float) -> bool:
    """Every drawn distance is the root of an integer, so squares compare without rounding."""
    return factor < inf and round(radius**2) > Fraction(str(factor)) ** 2 * round(best**2)
