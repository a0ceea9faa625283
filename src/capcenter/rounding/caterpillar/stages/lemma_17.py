"""The first caterpillar, which holds every fractional vertex (Lemma 17)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from capcenter.model import bitset
from capcenter.model.threshold import ThresholdGraph, Vertex
from capcenter.rounding.caterpillar.conditions.feasibility import require_radius
from capcenter.rounding.caterpillar.conditions.structure import ensure_stage
from capcenter.rounding.caterpillar.journal import note_step, require
from capcenter.rounding.caterpillar.moves.shifting import group_shift, shift_most
from capcenter.rounding.caterpillar.stages.hamiltonian import hamiltonian_path
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar

HUB_RADIUS = 3
RADIUS = 5
HUB_GAP = 7
DELTA = 3 * HUB_GAP

# Puts the hubs in a row, each within 21 hops of the next. The lemma allows any such order.
SpineOrder: TypeAlias = Callable[[ThresholdGraph, Sequence[Vertex]], Sequence[Vertex]]


@dataclass(frozen=True, slots=True)
class Cluster:
    seed: Vertex  # the paper's v ∈ S
    hub: Vertex  # f(v) ∈ S′
    members: tuple[Vertex, ...]  # Φ⁻¹(f(v))


def hamiltonian_order(graph: ThresholdGraph, hubs: Sequence[Vertex]) -> list[Vertex]:
    """Lemma 15 on G⁷[S′], which is connected."""
    number, all_hubs = {hub: i for i, hub in enumerate(hubs)}, bitset.from_members(hubs)
    edges = [
        (number[hub], number[other])
        for hub in hubs
        for other in bitset.members(graph.ball(hub, HUB_GAP) & all_hubs)
    ]
    power = ThresholdGraph.from_edges(edges, [graph.capacity[hub] for hub in hubs])
    return [hubs[i] for i in hamiltonian_path(power)]


def build_caterpillar(
    assignment: Assignment, order_spine: SpineOrder = hamiltonian_order
) -> tuple[Assignment, Caterpillar]:
    """From a 1-feasible assignment, a 5-feasible one and a 21-caterpillar without end leaves."""
    graph = assignment.graph
    clusters = find_clusters(graph)
    hubs = [cluster.hub for cluster in clusters]

    for cluster in clusters:
        assignment = _fill_hub(assignment, cluster)
    require_radius("Lemma 17", assignment, graph.vertices, HUB_RADIUS)
    note_step("Lemma 17", "Open a hub in each cluster by shifting from nearby.", assignment)

    leaf_of: dict[Vertex, Vertex | None] = {}
    for cluster in clusters:
        # Hubs are fully open by now, so group shifting leaves them alone.
        assignment = group_shift(assignment, cluster.members)
        leaf_of[cluster.hub] = next(filter(assignment.is_fractional, cluster.members), None)
    note_step("Lemma 14", "Group-shift each cluster to at most one fractional vertex.", assignment)

    spine = tuple(order_spine(graph, hubs))
    require(sorted(spine) == sorted(hubs), "Lemma 17", "a spine made of the hubs", spine=spine)
    caterpillar = Caterpillar(spine, (None, *(leaf_of[hub] for hub in spine), None), DELTA)
    ensure_lemma_17(assignment, caterpillar)
    action = "Line the hubs up as a spine, with the fractional vertices as its leaves."
    note_step("Lemma 17", action, assignment, new=[caterpillar])
    return assignment, caterpillar


def ensure_lemma_17(assignment: Assignment, caterpillar: Caterpillar) -> None:
    ensure_stage("Lemma 17", assignment, [caterpillar], radius=RADIUS, delta=DELTA)
    ends = caterpillar.leaves[0], caterpillar.leaves[-1]
    require(ends == (None, None), "Lemma 17", "nil as the first and the last leaf", ends=ends)


def find_clusters(graph: ThresholdGraph) -> list[Cluster]:
    """Take seeds by falling capacity. Each claims what is left within 2 hops."""
    capacity = graph.capacity.__getitem__
    clusters = []
    unclaimed = bitset.from_members(graph.vertices)
    for seed in sorted(graph.vertices, key=capacity, reverse=True):
        if unclaimed >> seed & 1:
            hub = max([seed, *graph.neighbours(seed)], key=capacity)
            claimed = graph.ball(seed, 2) & unclaimed
            clusters.append(Cluster(seed, hub, tuple(bitset.members(claimed))))
            unclaimed ^= claimed
    ensure_clusters(graph, clusters)
    return clusters


def ensure_clusters(graph: ThresholdGraph, clusters: Sequence[Cluster]) -> None:
    seeds = bitset.from_members(cluster.seed for cluster in clusters)
    for cluster in clusters:
        apart = graph.ball(cluster.seed, 2) & seeds == 1 << cluster.seed
        require(apart, "Lemma 17", "seeds more than 2 hops apart", seed=cluster.seed)
        largest = all(graph.capacity[v] <= graph.capacity[cluster.hub] for v in cluster.members)
        require(largest, "Lemma 17", "no more capacity in a cluster than its hub", hub=cluster.hub)


def _fill_hub(assignment: Assignment, cluster: Cluster) -> Assignment:
    """Open the hub fully out of N[seed], which holds at least one unit of y."""
    hub = cluster.hub
    for donor in assignment.graph.within(cluster.seed, 1):
        if donor != hub and assignment.y[donor] and assignment.y[hub] != 1:
            assignment = shift_most(assignment, donor, hub)
    y = assignment.y[hub]
    require(y == 1, "Lemma 17", "a unit of y around each seed", seed=cluster.seed, y=y)
    return assignment
