"""Fuzz somebody's Python solver against the exact optimum."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import TypeAlias, Unpack

from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.testing._judge import Fault, Verdict, judge
from capcenter.testing._search import Report, check_arguments, search
from capcenter.testing._strategies import Options

Solver: TypeAlias = Callable[[Instance, int], Mapping[Hashable, object] | None]


def check_solver(
    solver: Solver,
    factor: float = 1,
    *,
    examples: int = 400,
    seed: int = 0,
    **options: Unpack[Options],
) -> Report | None:
    """Run a solver on generated instances, and raise `AssertionError` if it is ever wrong.

    The error says what went wrong, with the smallest failing instance found as code to paste.
    The same arguments give the same instances. With `awkward=True`, a solver that passes gets a
    `Report`.

    Args:
        solver: takes `(instance, k)`, and returns `{client: site}`, or `None` for "infeasible".
            Each site counts for as many centers as its load needs, and an existing center counts
            even if idle. With `split`, a client may have `{site: units}`. What is not assigned is
            unserved.
        factor: how many times the optimum the radius may be. `math.inf` checks validity only.
        examples: how many instances to draw. One that comes twice is solved once.
        seed: another seed draws other instances.
        options: the kind of instance, as for `instances`. `awkward=True` is the sharper test.
    """
    if not callable(solver):
        raise InputError("solver must be a function of (instance, k)")
    check_arguments(factor, examples, seed)
    outcome = search(partial(try_solver, solver, factor=factor), examples, seed, options)
    if isinstance(outcome, Report):
        # Programs written before `awkward` existed may rely on getting `None`.
        return outcome if options.get("awkward") else None
    code = f"{outcome.recipe}\nk = {outcome.k}"
    message = f"{outcome.fault}\n\nTo reproduce it, call the solver on:\n\n{code}\n"
    raise AssertionError(message) from outcome.fault.__cause__


def try_solver(solver: Solver, instance: Instance, k: int, factor: float) -> Verdict:
    try:
        answer = solver(instance, k)
    except (Exception, SystemExit) as error:
        raise Fault(f"The solver crashed with {type(error).__name__}: {error}") from error
    return judge(instance, k, answer, factor, f"It returned {answer!r}.")
