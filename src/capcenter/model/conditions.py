"""The planner's conditions: demand, existing centers, outliers and a choice of clients."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

import numpy as np

from capcenter.model import limits
from capcenter.model.errors import InputError
from capcenter.model.numbers import as_count, convert_one, shown

_MOST_ADDED_BY_ROUNDING = Fraction(1, 100)


@dataclass(frozen=True, slots=True, kw_only=True)
class Conditions:
    """What a reader or a constructor was given, before it is checked against the instance."""

    chosen: Sequence[int] | None = None  # the rising positions of the rows that are clients
    demand: Sequence[int | Fraction] | None = None  # one for each chosen row, from `as_demand`
    split: bool = False
    open: Sequence[Hashable] = ()
    unserved: int = 0

    @property
    def are_given(self) -> bool:
        picks = self.chosen is not None or self.demand is not None
        return bool(picks or self.split or self.open or self.unserved)

    def clients(self, rows: Sequence[Hashable], notices: list[str]) -> dict[int, int]:
        """The position of each row that is a client, and its whole demand."""
        chosen = range(len(rows)) if self.chosen is None else self.chosen
        if not chosen:
            raise InputError("clients is empty")
        if self.demand is None:
            return dict.fromkeys(chosen, 1)
        units = dict(zip(chosen, _rounded_up(self.demand, notices), strict=True))
        limits.DEMAND.check(sum(units.values()), "demand")
        idle = [rows[row] for row, demand in units.items() if demand == 0]
        if len(idle) == len(units):
            raise InputError("every demand is 0, so there is nobody to serve")
        if idle:
            subject = f"{shown(idle[0])} has demand 0, so it is no client"
            if len(idle) > 1:
                subject = f"{len(idle):,} rows have demand 0, such as {shown(idle[0])}, "
                subject += "so they are no clients"
            notices.append(f"{subject}; the candidate sites stay as they are")
        return {row: demand for row, demand in units.items() if demand}

    def existing_centers(self, copies: Mapping[Hashable, int | None]) -> tuple[Hashable, ...]:
        """In the order of the sites, each once."""
        for site in self.open:
            if not isinstance(site, Hashable) or site not in copies:
                raise InputError(f"open: {shown(site)} is not a site")
            if copies[site] == 0:
                raise InputError(f"open: the site {shown(site)} has 0 copies, so it cannot be open")
        named = set(self.open)
        return tuple(site for site in copies if site in named) if named else ()

    def units_left_out(self, total: int) -> int:
        unserved = convert_one(self.unserved, as_count, "unserved")
        if unserved >= total:
            raise InputError(
                f"unserved must be less than the total demand of {total:,}, not {shown(unserved)}"
            )
        return unserved


def as_flag(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)


def _rounded_up(demand: Sequence[int | Fraction], notices: list[str]) -> list[int]:
    whole = list(map(ceil, demand))
    given = sum(demand)
    if added := sum(whole) - given:
        if added > _MOST_ADDED_BY_ROUNDING * given:
            raise InputError(
                "demand must be in whole units, and rounding it up would add more than 1% to the "
                "total; use a smaller unit, such as by multiplying demand and capacity by 100"
            )
        share = f"{float(100 * added / given):.2g}%"
        notices.append(f"demand with decimals was rounded up, which adds {share} to the total")
    return whole
