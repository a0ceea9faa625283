"""Made-up maps with demand, too large for brute force."""

import numpy as np

from capcenter import Instance


def towns(count, k, *, seed=0, unit=1, slack=1.15, **conditions):
    """k centers have `slack` times the room that the demand takes."""
    random = np.random.default_rng(seed)
    points, demand = random.integers(0, 100, (count, 2)), random.integers(1, 21, count) * unit
    capacity = int(slack * demand.sum() / k)
    return Instance.from_points(points, capacity, demand=demand.tolist(), **conditions)
