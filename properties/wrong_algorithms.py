"""Plausible mistakes in the roundings. Each is a context in which the rounding makes it."""

from bisect import bisect_left
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from unittest.mock import patch

from capcenter.model import bitset, invariant
from capcenter.relaxation.flow import transport
from capcenter.rounding import monarchs, soft, tree
from capcenter.rounding.assign import assign_within
from capcenter.rounding.caterpillar import theorem_2
from capcenter.rounding.caterpillar.conditions import danger
from capcenter.rounding.caterpillar.moves.shifting import group_shift, shift
from capcenter.rounding.caterpillar.stages import lemma_17, lemma_26, separate
from capcenter.rounding.transfer import openings, take, total
from capcenter.rounding.uniform import algorithm, domains, placement


def without_run_time_checks():
    """Every module imports `require` by name, so it is the function's code that must change."""

    def require(holds, statement, condition, /, **values):
        pass

    return _with_code(invariant.require, require.__code__)


@contextmanager
def _with_code(function, code):
    real, function.__code__ = function.__code__, code
    try:
        yield
    finally:
        function.__code__ = real


def best_assignment(graph, centers):
    """The least radius that these centers allow, so that only their choice is at fault."""

    def suffices(hops):
        reach, room = [graph.ball(v, hops) for v in centers], [graph.capacity[v] for v in centers]
        clients = bitset.from_members(graph.clients)
        return not transport([near & clients for near in reach], room, clients=clients).starved

    enough = next(2**power for power in count() if suffices(2**power))
    hops = bisect_left(range(enough), True, key=suffices)
    return assign_within(graph, dict.fromkeys(centers, 1), hops)


def open_the_k_largest_sites(module):
    def round_connected(graph, point):
        ranked = sorted(graph.vertices, key=graph.capacity.__getitem__, reverse=True)
        return best_assignment(graph, ranked[: int(sum(point.y))])

    return patch.object(module, "round_connected", round_connected)


def choose_monarchs_in_a_star(module):
    """All hang on the root, however far away it is."""

    def choose(graph, root):
        found = monarchs.choose_monarchs(graph, root)
        return replace(found, parent=dict.fromkeys(found.parent, root))

    return patch.object(module, "choose_monarchs", choose)


# The caterpillar rounding


def group_shift_all_leaves():
    def leaves(assignment, caterpillar):
        return list(caterpillar.leaf_at.values())

    return patch.multiple(theorem_2, rounding_flow=leaves, chain_shift=group_shift)


def shift_straight_to_each_sink(module):
    def chain_shift(assignment, flow):
        for path in flow.paths:
            assignment = shift(assignment, path.source, path.sink, path.amount)
        return assignment

    return patch.object(module, "chain_shift", chain_shift)


def order_the_spine_by_capacity():
    return patch.object(lemma_17, "hamiltonian_path", lambda graph: list(graph.vertices))


def seek_witnesses_to_the_right_only():
    def find_witness(assignment, caterpillar):
        witness = danger.find_witness(assignment, caterpillar)
        return None if witness is None or witness.is_mirrored else witness

    return patch.object(separate, "find_witness", find_witness)


def stop_after_one_round_of_lemma_26():
    return patch.object(lemma_26, "_defuse", lemma_26.drop_weakest)


def assign_at_any_distance():
    def assign(graph, opened, hops):
        return assign_within(graph, opened, len(graph.vertices))

    return patch.object(theorem_2, "assign_within", assign)


# The tree rounding


def rank_items_by_y():
    real = tree.decide

    def decide(unit, items):
        with patch.object(tree, "sorted", by_y, create=True):
            return real(unit, items)

    def by_y(items, key, reverse):
        return sorted(items, key=lambda item: item.y, reverse=reverse)

    return patch.object(tree, "decide", decide)


# The soft rounding


def open_at_the_largest_site_anywhere():
    def roomiest(graph, held):
        return dict.fromkeys(held, max(graph.vertices, key=graph.capacity.__getitem__))

    return patch.object(soft, "roomiest", roomiest)


def pass_up_any_opening():
    """As the paper does, for its factor of 11."""

    def gather(graph, point, monarchy):
        held = {s: openings(point, cluster)[::-1] for s, cluster in monarchy.cluster.items()}
        for monarch, parent in reversed(monarchy.parent.items()):
            passed, held[monarch] = take(held[monarch], total(held[monarch]) % 1)
            held[parent] += passed
        return held

    return patch.object(soft, "gather", gather)


# The uniform method


def carry_the_leftovers_up_the_tree():
    """A monarch keeps its own subjects, and hands on those that came from below."""

    def place_centers(graph, filled):
        centers, waiting = [], dict.fromkeys(filled.tree.cluster, ())
        for monarch in filled.tree.bottom_up:
            own = tuple(bitset.members(filled.tree.cluster[monarch] & filled.unserved))
            free = filled.subjects[monarch] + own + waiting[monarch]
            parent, sites = filled.tree.parent.get(monarch), iter(graph.within(monarch, 2))
            while len(free) >= filled.capacity or (free and parent is None):
                centers.append(placement.Center(next(sites), free[: filled.capacity]))
                free = free[filled.capacity :]
            if parent is not None:
                waiting[parent] += free
        return centers

    return patch.object(algorithm, "place_centers", place_centers)


def fill_domains_greedily():
    def fill_domains(graph, monarchy):
        capacity = min(graph.capacity[0], monarchy.component.bit_count())
        free, subjects = monarchy.component ^ bitset.from_members(monarchy.cluster), {}
        for monarch in monarchy.cluster:
            taken = list(bitset.members(graph.ball(monarch, 2) & free))[: capacity - 1]
            subjects[monarch] = (monarch, *taken)
            free ^= bitset.from_members(taken)
        return domains.Domains(monarchy, capacity, subjects, free)

    # Section 4 has no witness for such domains, so this one gives up without any.
    return patch.multiple(algorithm, fill_domains=fill_domains, witness_row=lambda *_: ({}, 0))


def open_hard_centers_as_if_soft():
    real = placement.place_centers

    def place_centers(graph, filled):
        return real(replace(graph, copies=(None,) * len(graph.copies)), filled)

    return patch.object(algorithm, "place_centers", place_centers)
