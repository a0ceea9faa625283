"""What the rules speak of: the instance by position, who is in reach, and inequalities."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Bools, Ints
from capcenter.model.distances.space import Space
from capcenter.model.instance import Instance, site_positions, space_of, total_demand
from capcenter.model.numbers import clipped
from capcenter.model.record import record

# A whole row values a place by a knapsack only up to this capacity.
KNAPSACK_CAPACITY = 10_000


@record()
class Setting:
    space: Space
    demand: Ints
    capacity: Ints  # no more than the total demand, which changes no value
    copies: list[int | None]
    usable: Bools  # the sites that may hold a center
    knapsack: Bools  # the sites that a whole row values by a knapsack
    existing: frozenset[int]
    unserved: int
    split: bool

    @classmethod
    def of(cls, instance: Instance) -> "Setting":
        total = total_demand(instance)
        capacity, copies = list(instance.capacity.values()), list(instance.copies.values())
        sites = zip(capacity, copies, strict=True)
        return cls(
            space_of(instance),
            np.array(list(instance.demand.values()), np.int64),
            np.array([clipped(most, total) for most in capacity], np.int64),
            copies,
            np.array([most != 0 for most in copies]),
            np.array([most == 1 and room <= KNAPSACK_CAPACITY for room, most in sites]),
            frozenset(site_positions(instance)[site] for site in instance.open),
            instance.unserved,
            instance.split,
        )


@dataclass(frozen=True, slots=True)
class Reach:
    """A client reaches the sites within the radius, but for what rule 4 has ruled out.

    A client in `only` reaches no other sites than those, and not nowhere. One in `never` reaches
    none of those.
    """

    radius: float
    only: Mapping[int, frozenset[int]] = field(default_factory=dict)
    never: Mapping[int, frozenset[int]] = field(default_factory=dict)


class Inequality(NamedTuple):
    """Σ coefficient·y ≥ bound, where y counts the centers at each of these distinct sites."""

    sites: Ints
    coefficients: Ints  # int64, or Python's integers where those would not fit
    bound: int

    def by_site(self) -> dict[int, int]:
        return dict(zip(self.sites.tolist(), self.coefficients.tolist(), strict=True))
