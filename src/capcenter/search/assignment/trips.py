"""The trips that clients could make to a fixed set of centers."""

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.record import record
from capcenter.relaxation.problem import Problem

MOST_TRIPS = 1 << 24


class TooManyTrips(Exception):
    """Listing the trips within the radius would take too much memory."""


@record(eq=False)
class Trips:
    """In order of their client. A `center` is a position in `sites` and in `room`."""

    sites: Ints
    room: Ints
    demand: Ints  # of each client
    client: Ints
    center: Ints
    length: Floats

    @classmethod
    def of(cls, problem: Problem, centers: Ints, radius: float) -> "Trips":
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
        nothing = sites[:0], sites[:0], np.empty(0)
        client, center, length = map(np.concatenate, zip(nothing, *pieces, strict=True))
        order = np.argsort(client, kind="stable")
        room = np.minimum(copies * problem.capacity[sites], problem.total)
        return cls(sites, room, problem.demand, client[order], center[order], length[order])

    def within(self, radius: float) -> "Trips":
        keep = self.length <= radius
        trips = self.client[keep], self.center[keep], self.length[keep]
        return Trips(self.sites, self.room, self.demand, *trips)

    def starts(self) -> Ints:
        """Where each client's trips begin, and where the last one's end."""
        return np.searchsorted(self.client, np.arange(len(self.demand) + 1))
