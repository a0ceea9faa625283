import random

import networkx as nx
import numpy as np
import pytest

from capcenter.model import bitset
from capcenter.model.bitset import members
from capcenter.relaxation.flow import connected_pieces, match, transport


@pytest.mark.parametrize("seed", range(150))
def test_flow_is_maximum_and_each_piece_lacks_capacity(seed):
    draw = random.Random(seed)
    n, m, demand = draw.randint(1, 16), draw.randint(1, 10), draw.choice([1, 6, 10**30])
    reach = [draw.getrandbits(n) & draw.getrandbits(n) for _ in range(m)]
    per_edge = [draw.randint(0, 2 * demand) for _ in range(m)]
    room = [most * draw.randint(0, 4) for most in per_edge]
    found = transport(reach, room, demand, per_edge, clients=(1 << n) - 1)

    network = nx.DiGraph()
    network.add_edges_from(("source", v, {"capacity": demand}) for v in range(n))
    for u in range(m):
        network.add_edge(n + u, "sink", capacity=room[u])
        network.add_edges_from((v, n + u, {"capacity": per_edge[u]}) for v in members(reach[u]))
        assert sum(found.shares[u].values()) <= room[u]
        assert all(reach[u] >> v & 1 and 0 < x <= per_edge[u] for v, x in found.shares[u].items())
    served = [sum(shares.get(v, 0) for shares in found.shares) for v in range(n)]
    assert max(served) <= demand
    assert sum(served) == nx.maximum_flow_value(network, "source", "sink")
    assert (found.starved == 0) == (sum(served) == n * demand)
    assert sum(found.pieces) == found.starved
    for piece in found.pieces:
        offered = (min(room[u], per_edge[u] * (reach[u] & piece).bit_count()) for u in range(m))
        assert sum(offered) < demand * piece.bit_count()


def test_a_link_joins_every_piece_that_it_meets():
    assert connected_pieces(0b111111, [0b000011, 0b001100, 0b1000110]) == [
        0b1111,
        0b10000,
        0b100000,
    ]


@pytest.mark.parametrize("seed", range(100))
def test_whole_clients_in_bulk_give_the_same_cut(seed):
    random = np.random.default_rng(seed)
    n, m = random.integers(1, 90), random.integers(1, 12)
    reach = bitset.from_rows(random.random((m, n)) < random.random())
    room, everyone = random.integers(0, 2 * n // m + 3, m).tolist(), (1 << int(n)) - 1
    served, pieces = match(reach, room, everyone)
    one_by_one = transport(reach, room, clients=everyone)
    assert pieces == one_by_one.pieces
    assert sum(served).bit_count() == sum(map(len, one_by_one.shares))
    assert sum(served).bit_count() == sum(map(int.bit_count, served))
    for clients, near, most in zip(served, reach, room, strict=True):
        assert clients & ~near == 0
        assert clients.bit_count() <= most
