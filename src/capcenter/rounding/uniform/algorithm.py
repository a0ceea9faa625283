"""Serve everyone within 6 hops (5 if soft), or show that k centers cannot within one."""

from collections import Counter

from capcenter.model.frozen import FrozenDict
from capcenter.model.invariant import require
from capcenter.model.threshold import ThresholdGraph, Vertex
from capcenter.rounding.monarchs import choose_monarchs
from capcenter.rounding.rounded import Rounded, Witness
from capcenter.rounding.uniform.domains import Domains, fill_domains
from capcenter.rounding.uniform.placement import Center, place_centers
from capcenter.rounding.uniform.witness import witness_row


def attempt(graph: ThresholdGraph, k: int) -> Rounded | Witness:
    """Try one threshold. By Theorem 8 this finds centers whenever LP1 is feasible."""
    alike = len(set(graph.capacity)) == 1 and set(graph.copies) in ({1}, {None})
    require(alike, "Theorem 8", "equal capacities, all hard or all soft")
    if not graph.capacity[0]:
        return Witness(((FrozenDict({0: 1}), k + 1),))
    centers: list[Center] = []
    served: list[tuple[Domains, int]] = []
    for component in graph.components():
        domains = fill_domains(graph, choose_monarchs(graph, component[0]))
        placed = place_centers(graph, domains)
        centers += placed
        served.append((domains, len(placed)))
        if len(centers) > k:
            return Witness(tuple(witness_row(graph, *each) for each in served))
    opened: Counter[Vertex] = Counter(center.site for center in centers)
    rounded = Rounded(opened, {v: center.site for center in centers for v in center.clients})
    rounded.check(graph, 5 if graph.copies[0] is None else 6, "Theorem 8")
    return rounded
