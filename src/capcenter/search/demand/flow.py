"""Divisible demand at fixed centers, in the terms of the project's flows."""

import numpy as np

from capcenter.model import bitset
from capcenter.model.arrays import Bools, Ints
from capcenter.relaxation.flow import transport
from capcenter.search.assignment.trips import Trips
from capcenter.search.demand.reach import Reach


def as_trips(reach: Reach, opened: Ints) -> Trips:
    """The trips to the sites that hold a center."""
    kept = reach.by_client[opened[reach.trip_site[reach.by_client]] > 0]
    center = ((opened > 0).cumsum() - 1)[reach.trip_site[kept]]
    sites, room = reach.sites[opened > 0], reach.room(opened)[opened > 0]
    return Trips(sites, room, reach.demand, reach.trip_client[kept], center, reach.length[kept])


def greatest_flow(reach: Reach, room: Ints) -> tuple[Ints, Bools]:
    """The units on each trip, and clients who together lack room, if any."""
    n = len(reach.clients)
    near = np.zeros((len(room), n), np.bool_)
    near[reach.trip_site, reach.trip_client] = True
    demand, everyone = reach.demand.tolist(), (1 << n) - 1
    flow = transport(bitset.from_rows(near), room.tolist(), demand, clients=everyone)
    pairs = zip(reach.trip_site.tolist(), reach.trip_client.tolist(), strict=True)
    units = np.array([flow.shares[site].get(client, 0) for site, client in pairs], np.int64)
    return units, bitset.to_flags(flow.starved, n)
