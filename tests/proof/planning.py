"""Tiny problems that mix all the planner's conditions, and their truth by brute force."""

from collections import Counter
from itertools import product
from math import inf

from hypothesis import strategies as st

from capcenter import Instance


@st.composite
def planning_problems(draw, most=4):
    n, m = draw(st.integers(1, most)), draw(st.integers(1, 3))

    def lists(values, size):
        return draw(st.lists(st.sampled_from(values), min_size=size, max_size=size))

    split = draw(st.sampled_from([False, False, True]))
    demand, copies = lists([1, 2] if split else [1, 2, 3, 5], n), lists([1, 1, 1, 0, 2, None], m)
    instance = Instance.from_matrix(
        [lists([1, 2, 3, inf], m) for _ in range(n)],
        lists([0, 2, 3, 4, 6, inf], m),
        ids="abcdef"[:n],
        site_ids="xyz"[:m],
        copies=copies,
        demand=demand,
        split=split,
        open=[
            site
            for site, limit in zip("xyz", copies, strict=False)
            if limit != 0 and draw(st.integers(0, 3)) == 3
        ],
        unserved=min(draw(st.sampled_from([0, 0, 1, 3])), sum(demand) - 1),
    )
    return instance, max(1, len(instance.open)) + draw(st.integers(0, 1))


def least_radius(instance, k):
    """`None` if there is no solution."""
    demand = instance.demand.items()
    parcels = [(v, 1) for v, w in demand for _ in range(w)] if instance.split else list(demand)
    best = inf
    for places in product([None, *instance.sites], repeat=len(parcels)):
        loads = Counter()
        for (_, units), place in zip(parcels, places, strict=True):
            loads[place] += units
        if loads.pop(None, 0) > instance.unserved or not all(map(instance.capacity.get, loads)):
            continue
        opened = dict.fromkeys(instance.open, 1)
        opened |= {u: -(-load // min(load, instance.capacity[u])) for u, load in loads.items()}
        within = (instance.copies[u] is None or y <= instance.copies[u] for u, y in opened.items())
        if sum(opened.values()) <= k and all(within):
            trips = zip(parcels, places, strict=True)
            best = min(best, max(instance.distance(v, u) for (v, _), u in trips if u is not None))
    return None if best == inf else best
