"""Decide whether a valid solution's radius is within a factor of the optimum."""

from decimal import Decimal
from fractions import Fraction

from capcenter.cli.progress import watching
from capcenter.cli.session import Exit
from capcenter.cli.streams import say
from capcenter.model.deadline import Deadline
from capcenter.model.instance import Instance, space_of
from capcenter.report.summary import stopped_early
from capcenter.report.text import at_least, at_most, length, places_to_tell_apart
from capcenter.solving.solve import run


def decide_within(
    instance: Instance, k: int, radius: float, bound: float, factor: Decimal, deadline: Deadline
) -> Exit:
    """Close in on the optimum until that is decided. `bound` is a lower bound already proved."""
    needed = Fraction(radius) / Fraction(factor)  # within the factor iff the optimum reaches this
    best = radius
    if Fraction(bound) < needed:
        with watching(deadline) as progress, progress.showing("seeking the optimum"):

            def stop_when_decided(found: float | None, proved: float) -> None:
                progress.update(found, proved)
                if proved >= needed or (found is not None and found < needed):
                    deadline.interrupt()

            # Only the checked result counts: the figures on the way are not yet proved.
            result = run(instance, k, "auto", deadline, 0, stop_when_decided)
        bound = max(bound, result.lower_bound or 0.0)
        best = radius if result.radius is None else min(radius, result.radius)

    unit, goal = space_of(instance).unit, f"within a factor of {factor} of the optimum"
    if Fraction(bound) >= needed:
        say(f"It is provably {goal}: no solution has a radius below {at_least(bound, unit)}.")
        return Exit.OK
    if Fraction(best) < needed:
        shown = length(best, unit, places=places_to_tell_apart(best, float(needed)))
        say(f"It is provably not {goal}: a solution of radius {shown} exists.")
        return Exit.NO
    say(
        f"Undecided whether it is {goal}: {stopped_early(deadline) or 'the search ended'} "
        f"with the optimum between {at_least(bound, unit)} and {at_most(best, unit)}."
    )
    return Exit.UNDECIDED
