"""An assignment by position, for the summary and the plot."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.instance import Instance, site_positions, space_of
from capcenter.model.numbers import Capacity
from capcenter.model.result import Result


@dataclass(frozen=True, slots=True)
class Center:
    """A site with all the copies that opened on it."""

    name: Hashable
    position: int
    copies: int
    load: int
    room: Capacity
    longest: float


@dataclass(frozen=True, slots=True)
class Trips:
    site_of: Ints
    lengths: Floats
    centers: tuple[Center, ...]

    @classmethod
    def of(cls, instance: Instance, result: Result) -> "Trips":
        position, served_by = site_positions(instance), result.assignment
        site_of = np.array([position[served_by[c]] for c in instance.clients], dtype=np.int64)
        lengths = space_of(instance).trips(np.arange(len(site_of)), site_of)
        loads = np.bincount(site_of, minlength=len(instance.sites))
        longest = np.zeros(len(instance.sites))
        np.maximum.at(longest, site_of, lengths)
        opened = sorted((position[name], name, n) for name, n in Counter(result.centers).items())
        centers = (
            Center(name, u, n, int(loads[u]), n * instance.capacity[name], float(longest[u]))
            for u, name, n in opened
        )
        return cls(site_of, lengths, tuple(centers))

    @property
    def farthest(self) -> Ints:
        """The clients whose trip is the radius."""
        return np.flatnonzero(self.lengths == self.lengths.max())
