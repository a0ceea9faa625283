"""The trips that clients could make to a fixed set of centers."""

from dataclasses import dataclass

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.relaxation.problem import Problem

MOST_TRIPS = 1 << 24


class TooManyTrips(Exception):
    """Listing the trips within the radius would take too much memory."""


@dataclass(frozen=True, slots=True, eq=False)
class Options:
    """Trips in order of their client. A `center` is a position in `sites` and in `room`."""

    sites: Ints
    room: Ints
    client_count: int
    client: Ints
    center: Ints
    length: Floats

    @classmethod
    def of(cls, problem: Problem, centers: Ints, radius: float) -> "Options":
        sites, copies = np.unique(centers, return_counts=True)
        places, pieces, count = problem.sites[sites], [], 0
        for some, clients, table in problem.space.blocks(problem.clients, places, radius):
            rows, columns = np.nonzero(table <= radius)
            pieces.append(
                (clients[columns], np.searchsorted(places, some)[rows], table[rows, columns])
            )
            count += len(rows)
            if count > MOST_TRIPS:
                raise TooManyTrips
        client, center, length = (np.concatenate(part) for part in zip(*pieces, strict=True))
        order = np.argsort(client, kind="stable")
        n = len(problem.clients)
        room = np.minimum(copies * problem.capacity[sites], n)
        return cls(sites, room, n, client[order], center[order], length[order])

    def within(self, radius: float) -> "Options":
        keep = self.length <= radius
        trips = self.client[keep], self.center[keep], self.length[keep]
        return Options(self.sites, self.room, self.client_count, *trips)

    def starts(self) -> Ints:
        """Where each client's trips begin, and where the last one's end."""
        return np.append(0, np.bincount(self.client, minlength=self.client_count).cumsum())
