"""The first step: each monarch serves as many vertices within two hops as it can."""

from collections.abc import Mapping

from capcenter.model import bitset
from capcenter.model.frozen import FrozenDict
from capcenter.model.invariant import require
from capcenter.model.record import record
from capcenter.model.threshold import ThresholdGraph, Vertex
from capcenter.relaxation.flow import transport
from capcenter.rounding.monarchs import Monarchy


@record()
class Domains:
    """What the monarchs of one component serve before any other center opens."""

    tree: Monarchy
    capacity: int
    subjects: Mapping[Vertex, tuple[Vertex, ...]]  # of each monarch, itself first
    unserved: int  # a bitset

    def check(self, graph: ThresholdGraph) -> None:
        """Require that each vertex is unserved, or the subject of one monarch within two hops."""
        seen = self.unserved
        for monarch, subjects in self.subjects.items():
            domain = bitset.from_members(subjects)
            fits = len(subjects) <= self.capacity
            require(fits, "Theorem 8", "a domain within capacity", monarch=monarch)
            near = not domain & ~graph.ball(monarch, 2)
            require(near, "Theorem 8", "a domain within 2 hops", monarch=monarch)
            require(not domain & seen, "Theorem 8", "disjoint domains", monarch=monarch)
            seen |= domain
        require(seen == self.tree.component, "Theorem 8", "every vertex served or left to serve")


def fill_domains(graph: ThresholdGraph, tree: Monarchy) -> Domains:
    """Serve as many as possible, by maximum flow."""
    monarchs = list(tree.cluster)
    component = tree.component
    # No center can use more, and the witness's prices stay small.
    capacity = min(graph.capacity[tree.root], component.bit_count())
    others = component ^ bitset.from_members(monarchs)
    reach = [graph.ball(monarch, 2) & others for monarch in monarchs]
    flow = transport(reach, [capacity - 1] * len(monarchs), clients=others)
    subjects = {monarch: (monarch, *flow.shares[i]) for i, monarch in enumerate(monarchs)}
    served = bitset.from_members(v for domain in subjects.values() for v in domain)
    domains = Domains(tree, capacity, FrozenDict(subjects), component ^ served)
    domains.check(graph)
    return domains
