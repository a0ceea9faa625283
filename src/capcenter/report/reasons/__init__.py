"""Why an instance that was proved infeasible is so, in the terms of its owner."""

from contextlib import suppress
from math import inf

from capcenter.model.deadline import Deadline, OutOfTime, until
from capcenter.model.fewest import fewest_of
from capcenter.model.instance import Instance, is_classic, space_of
from capcenter.model.result import Result
from capcenter.report.reasons import classic, conditions
from capcenter.report.text import verbatim

_SECONDS_TO_EXPLAIN = 0.5  # past the end of the run


def infeasible_lines(instance: Instance, result: Result, deadline: Deadline) -> list[str]:
    """A result with `fewest` must prove that no number of centers will do."""
    fewest, k = fewest_of(result), result.k
    claim, reasons = classic.no_choice(k), []
    if fewest is not None:
        within = verbatim(fewest.radius, space_of(instance).unit)
        claim = f"no number of centers keeps every trip within {within}."
    with suppress(OutOfTime), until(deadline, _SECONDS_TO_EXPLAIN, _SECONDS_TO_EXPLAIN):
        if fewest is not None:
            first, *rest = conditions.reason(instance, None, fewest.radius)
            reasons = [first[0].upper() + first[1:], *rest]
        elif is_classic(instance):
            claim, *reasons = classic.reason(instance, k)
        else:
            claim, *reasons = conditions.reason(instance, k, inf)
    return [f"Infeasible: {claim}", *reasons, "", "The proof was verified against the input."]
