"""Solvers with the mistakes that tidy instances hide, and with mistakes about the conditions."""

from math import ceil, inf

import numpy as np

from capcenter import Instance
from tests.testing.planner import plan
from tests.testing.solvers import exact


def answers_with_site_positions(instance, k):
    answer = exact(instance, k)
    return answer and {client: instance.sites.index(site) for client, site in answer.items()}


def answers_with_client_positions(instance, k):
    answer = exact(instance, k)
    return answer and dict(enumerate(answer[client] for client in instance.clients))


def takes_whole_ids_for_positions(instance, k):
    """It is right about text, and about numbers that are too large to be positions."""
    if set(instance.sites) != set(range(len(instance.sites))):
        return exact(instance, k)
    return exact(instance, k, room=list(instance.capacity.values()).__getitem__)


def sorts_the_ids_but_not_the_capacities(instance, k):
    capacity = zip(sorted(instance.sites, key=str), instance.capacity.values(), strict=True)
    return exact(instance, k, room=dict(capacity).get)


def compares_ids(instance, k):
    return exact(instance, k, sites=sorted(instance.sites))


def seeing(change):
    """The exact solver, on distances that it has changed."""
    return lambda instance, k: exact(
        instance, k, measure=lambda client, site: change(instance.distance(client, site))
    )


def starts_from(big):
    """Keeps a solution only if it beats the best so far, which at first is a big number."""

    def solver(instance, k):
        answer = exact(instance, k)
        radius = answer and max(instance.distance(*trip) for trip in answer.items())
        return answer if answer and radius < big else None

    return solver


CARELESS = {
    "site positions": answers_with_site_positions,
    "client positions": answers_with_client_positions,
    "ids as positions": takes_whole_ids_for_positions,
    "sorted ids": sorts_the_ids_but_not_the_capacities,
    "compared ids": compares_ids,
    "thousandths": seeing(lambda d: ceil(d * 1000)),
    "6 decimals": seeing(lambda d: round(d, 6)),
    "12 decimals": seeing(lambda d: round(d, 12)),
    "9 digits": seeing(lambda d: float(f"{d:.9g}")),
    "single precision": seeing(np.float32),
    "M 1e4 as the first best": starts_from(1e4),
    "M 2^31 as the first best": starts_from(2**31 - 1),
    "M 1e6 as a cap": seeing(lambda d: min(d, 1e6)),
    "M 1e9 for no way": seeing(lambda d: inf if d >= 1e9 else d),
}


def misreading(**changes):
    """The exact planner, on an instance with these arguments changed."""

    def solver(instance, k):
        arguments = {
            "capacity": instance.capacity,
            "copies": instance.copies,
            "demand": instance.demand,
            "split": instance.split,
            "open": instance.open,
            "unserved": instance.unserved,
        }
        arguments |= {name: change(instance) for name, change in changes.items()}
        rows = [[instance.distance(c, s) for s in instance.sites] for c in instance.clients]
        ids = {"ids": instance.clients, "site_ids": instance.sites}
        return plan(Instance.from_matrix(rows, **ids, **arguments), k)

    return solver


def _one_more(instance):
    return min(instance.unserved + 1, sum(instance.demand.values()) - 1)


def _finite(instance):
    return {site: 1 if most == inf else most for site, most in instance.capacity.items()}


def _roomier(instance):
    return {site: most + most // 10**8 for site, most in instance.capacity.items()}


# Each solver, with the options that show its mistake and what the report must say.
MISREADING = {
    "ignores demand": (misreading(demand=lambda _: 1), ["demand"], "but has room for"),
    "divides whole demand": (misreading(split=lambda _: True), ["demand"], "not an id"),
    "never divides": (misreading(split=lambda _: False), ["split"], "infeasible|above factor"),
    "ignores existing centers": (misreading(open=lambda _: ()), ["open"], "more than k"),
    "serves all": (misreading(unserved=lambda _: 0), ["unserved"], "infeasible|above factor"),
    "leaves out too many": (misreading(unserved=_one_more), ["unserved"], "not assigned|left out"),
    "limits the unlimited": (misreading(capacity=_finite), ["infinite_capacities"], "infeasible"),
    "overfills a little": (misreading(capacity=_roomier), ["demand", "awkward"], "has room for"),
}
