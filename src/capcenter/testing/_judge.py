"""Hold one answer against the instance and its exact optimum."""

from collections import Counter
from collections.abc import Hashable, Mapping
from fractions import Fraction
from math import floor, inf
from numbers import Real
from operator import index
from typing import NamedTuple

from capcenter.model.errors import InputError, VerificationError
from capcenter.model.instance import Instance
from capcenter.model.numbers import clipped, shown
from capcenter.proof.solution import Shipments, check_solution, shipments_of
from capcenter.testing._brute import brute_force, is_tiny
from capcenter.testing._oracle import optimum

# Distances between points are rounded square roots, so a factor that is met exactly in the plane
# can be missed in the last bits. Sums are exact, and an optimal radius gets no such allowance.
_ROUNDING_OF_ROOTS = Fraction(1, 2**50)


class Fault(Exception):
    """What the solver did wrong on one instance."""


class Verdict(NamedTuple):
    """A right answer's radius, and the optimum. Both are `None` if there is no solution."""

    radius: float | None
    best: float | None


def judge(instance: Instance, k: int, answer: object, factor: float, written: str) -> Verdict:
    """Raise `Fault` if the answer is wrong. `written` is a sentence that quotes the answer."""
    try:
        radius = None if answer is None else _radius(instance, k, answer)
    except (InputError, VerificationError) as error:
        raise Fault(f"The solver's answer is invalid: {error}.\n{written}") from None
    best = (brute_force if is_tiny(instance, k) else optimum)(instance, k)
    if radius is None:
        if best is not None:
            raise Fault(f"The solver said infeasible, but there is a solution of radius {best}.")
    elif best is None or radius < best:
        raise RuntimeError(f"a valid radius of {radius} beats the kit's own optimum, {best}")
    elif _exceeds(radius, factor, best):
        raise Fault(
            f"The solver's radius is {radius}, above factor {factor} × the optimum {best}.\n"
            f"{written}"
        )
    return Verdict(radius, best)


def _exceeds(radius: float, factor: float, best: float) -> bool:
    if factor in (1, inf):
        return factor == 1 and radius > best
    return radius > Fraction(str(factor)) * Fraction(best) * (1 + _ROUNDING_OF_ROOTS)


def _radius(instance: Instance, k: int, answer: object) -> float:
    """The answer names neither the centers nor the outliers, so both are worked out from it."""
    if not isinstance(answer, Mapping):
        raise InputError("it is neither a mapping of clients to sites nor None")
    assignment = {
        client: _shares(entry) if instance.split and isinstance(entry, Mapping) else entry
        for client, entry in answer.items()
        if entry is not None or not instance.unserved or client not in instance.demand
    }
    shipments = shipments_of(instance, assignment)
    left_out = _left_out(instance, shipments) if instance.unserved else {}
    return check_solution(instance, k, _centers(instance, k, shipments), assignment, left_out)


def _shares(entry: Mapping[object, object]) -> dict[object, int]:
    """Whole numbers of any type count, and a share of 0 is no trip."""
    shares = {}
    for site, units in entry.items():
        if isinstance(units, bool) or not isinstance(units, Real) or units < 0 or units % 1 != 0:
            raise InputError(f"a share must be a whole number of units, not {shown(units)}")
        if units:
            shares[site] = index(floor(units))
    return shares


def _left_out(instance: Instance, shipments: Shipments) -> dict[Hashable, int]:
    left = Counter(instance.demand)
    for client, units in zip(shipments.clients, shipments.units, strict=True):
        left[instance.clients[client]] -= units
    return +left


def _centers(instance: Instance, k: int, shipments: Shipments) -> list[Hashable]:
    """The existing centers, and as many at each site as its load needs and its copies allow."""
    loads = Counter(dict.fromkeys(instance.open, 0))
    for position, units in zip(shipments.sites, shipments.units, strict=True):
        loads[instance.sites[position]] += units
    centers = []
    for site, load in loads.items():
        room, limit = clipped(instance.capacity[site], load), instance.copies[site]
        needed = -(-load // room) if room else 1
        if limit is None and needed > k:
            raise VerificationError(f"site {site!r} needs {shown(needed)} centers, more than k")
        centers += [site] * (needed if limit is None else max(1, min(needed, limit)))
    return centers
