"""Decide whether a valid solution's radius is within a factor of the optimum."""

from dataclasses import dataclass
from fractions import Fraction

from capcenter.model.deadline import Deadline
from capcenter.model.instance import Instance
from capcenter.model.progress import Observer


@dataclass(frozen=True, slots=True)
class Bracket:
    """The optimum is proved to lie between `bound` and `best`."""

    bound: float
    best: float
    needed: Fraction  # the radius is within the factor exactly if the optimum reaches this

    @property
    def is_within(self) -> bool | None:
        if Fraction(self.bound) >= self.needed:
            return True
        return False if Fraction(self.best) < self.needed else None


def narrow(
    instance: Instance, k: int, known: Bracket, deadline: Deadline, observer: Observer
) -> Bracket:
    """Close in on the optimum until that is decided, or the deadline comes."""
    if known.is_within is not None:
        return known
    from capcenter.solving.solve import run

    def stop_when_decided(found: float | None, proved: float) -> None:
        observer(found, proved)
        if proved >= known.needed or (found is not None and found < known.needed):
            deadline.interrupt()

    # Only the checked result counts: the figures on the way are not yet proved.
    result = run(instance, k, "auto", deadline, 0, stop_when_decided)
    best = known.best if result.radius is None else min(known.best, result.radius)
    return Bracket(max(known.bound, result.lower_bound or 0.0), best, known.needed)
