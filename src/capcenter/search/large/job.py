"""What a worker is given, and what it sends back."""

from dataclasses import dataclass

from capcenter.model.instance import Instance, assemble, space_of
from capcenter.relaxation.bound import Bound
from capcenter.search.solution import Solution


@dataclass(frozen=True, slots=True)
class Job:
    module: str  # within this package; its `work(job)` yields (effort, what it found or None)
    instance: Instance
    k: int
    start: Solution  # with as many centers as may open; its radius may be infinite
    bound: float
    seed: int


@dataclass(frozen=True, slots=True)
class Report:
    """The effort spent so far, and the best find since the last report."""

    effort: float
    found: Solution | Bound | None
    last: bool = False


def by_position(instance: Instance) -> Instance:
    """The same instance with positions for ids, since a user's own ids may not pickle."""
    capacity = dict(enumerate(instance.capacity[site] for site in instance.sites))
    copies = dict(enumerate(instance.copies[site] for site in instance.sites))
    clients, sites = range(len(instance.clients)), range(len(instance.sites))
    return assemble(space_of(instance), clients, sites, capacity, copies, soft=False)
