"""Demand, existing centers, outliers and infinite capacities, on top of a drawn instance."""

from dataclasses import replace
from math import inf
from typing import NamedTuple, TypeVar

from hypothesis import strategies as st

from capcenter.testing._recipe import Recipe
from capcenter.testing._strategies.kind import Kind
from capcenter.testing._strategies.places import Needs, Place, roles

T = TypeVar("T")

# Capacities grow by this factor when there is demand, so that about as many centers are needed.
_ROOM_PER_CLIENT = 3


class Plan(NamedTuple):
    """The conditions that belong to no one place."""

    unserved: int
    all_unlimited: bool
    crowd: int  # each unit of demand and capacity stands for this many


def needs(kind: Kind) -> st.SearchStrategy[Needs]:
    return st.builds(
        Needs,
        _choice(kind.has_demand, [1, 2, 3, 4, 2, 6]),
        _choice(kind.has_demand, [0, 1, 2]),
        _choice(kind.open, [False, False, False, True]),
        _choice(kind.infinite_capacities, [False, False, False, True]),
    )


def plans(kind: Kind) -> st.SearchStrategy[Plan]:
    return st.builds(
        Plan,
        _choice(kind.unserved, [0, 1, 2, 3, 5, 8] if kind.has_demand else [0, 1, 1, 2, 3]),
        _choice(kind.infinite_capacities, [False, False, False, True]),
        _choice(kind.has_demand and kind.awkward, [1, 1, 1, 1000, 10**9]),
    )


def _choice(wanted: bool, values: list[T]) -> st.SearchStrategy[T]:
    return st.sampled_from(values if wanted else values[:1])


def with_conditions(recipe: Recipe, kind: Kind, places: list[Place], plan: Plan) -> Recipe:
    clients, sites = ([places[i] for i in role] for role in roles(kind, places))
    demand = [_demand(client, plan) for client in clients]
    return replace(
        recipe,
        capacity=[_capacity(kind, places[0] if kind.uniform else site, plan) for site in sites],
        demand=demand if kind.has_demand else None,
        split=kind.split,
        open=[i for i, site in enumerate(sites) if site.needs.is_open and site.copies],
        unserved=min(plan.unserved * plan.crowd, sum(demand) - 1),
    )


def _demand(client: Place, plan: Plan) -> int:
    """In a crowd, one more or less decides whether it fits."""
    odd = client.quirks.nudges[0] if plan.crowd > 1 else 0
    return client.needs.demand * plan.crowd + (0, 1, -1)[odd]


def _capacity(kind: Kind, site: Place, plan: Plan) -> float:
    if plan.all_unlimited or site.needs.is_unlimited:
        return inf
    if not kind.has_demand or not site.capacity:
        return site.capacity
    return (_ROOM_PER_CLIENT * site.capacity + site.needs.more_room) * plan.crowd
