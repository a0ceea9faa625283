"""Maximum flow from clients to sites, in whole numbers of any size."""

from collections.abc import Sequence

from capcenter.model.deadline import checkpoint
from capcenter.model.record import record


@record()
class Transport:
    """A maximum flow, and the clients on the source side of the least minimum cut."""

    shares: list[dict[int, int]]  # shares[site][client]
    starved: int  # a bitset; 0 exactly when every client is served
    pieces: list[int]  # `starved` in parts that each lack capacity on their own


def transport(
    reach: Sequence[int],
    room: Sequence[int],
    demand: int | Sequence[int] = 1,
    per_edge: Sequence[int] | None = None,
    *,
    clients: int,
) -> Transport:
    """Send `demand` from each client: at most `room` to a site, and `per_edge` along one edge.

    `demand` is one number, or a positive one for each client. `clients` and each `reach[site]` are
    bitsets. This is Dinic's method with each layer of the search held as a bitset, which on small
    graphs is done before SciPy has been imported.
    """
    needs = [demand] * clients.bit_length() if isinstance(demand, int) else demand
    flow = _Flow(reach, room, needs, per_edge or [max(needs, default=0)] * len(reach), clients)
    return Transport(flow.shares, *flow.maximise())


def match(reach: Sequence[int], room: Sequence[int], clients: int) -> tuple[list[int], list[int]]:
    """Like `transport` for whole clients, but faster: each site's clients, and the pieces."""
    flow = _WholeFlow(reach, room, [1], [1] * len(reach), clients)
    _, pieces = flow.maximise()
    return flow.used, pieces


def connected_pieces(whole: int, links: Sequence[int]) -> list[int]:
    """Split a bitset into the finest parts such that no link meets two of them."""
    pieces: list[int] = []
    linked = 0
    for link in links:
        link &= whole
        if link & linked:
            for piece in pieces:
                if piece & link:
                    link |= piece
            pieces = [piece for piece in pieces if not piece & link]
        if link:
            pieces.append(link)
            linked |= link
    alone = whole & ~linked
    while alone:
        pieces.append(alone & -alone)
        alone &= alone - 1
    return sorted(pieces)


class _Flow:
    def __init__(
        self,
        reach: Sequence[int],
        room: Sequence[int],
        demand: Sequence[int],
        per_edge: Sequence[int],
        clients: int,
    ) -> None:
        self.per_edge = per_edge
        self.room = list(room)
        self.need = list(demand)
        self.needy = clients if any(demand) else 0
        self.unsaturated = [
            near & clients if most else 0 for near, most in zip(reach, per_edge, strict=True)
        ]
        self.used = [0] * len(reach)
        self.shares: list[dict[int, int]] = [{} for _ in reach]

    def maximise(self) -> tuple[int, list[int]]:
        """The starved clients, and their pieces."""
        while self.needy:
            checkpoint()
            layers, starved = self.layers()
            ends = [(depth, u) for depth, (_, us) in enumerate(layers) for u in us if self.room[u]]
            if not ends:
                sites = [u for _, us in layers for u in us]
                full = [self.unsaturated[u] & starved | self.used[u] for u in sites]
                return starved, connected_pieces(starved, full)
            for depth, site in ends:
                if depth == 0:
                    self.fill_directly(site)
                else:
                    self.fill_along(layers, depth, site)
        return 0, []

    def layers(self) -> tuple[list[tuple[int, list[int]]], int]:
        """Breadth first from the needy clients: each layer's clients and sites, and all seen."""
        found = []
        unsaturated, used = self.unsaturated, self.used
        unseen: Sequence[int] = range(len(used))
        seen = frontier = self.needy
        while frontier:
            sites = [u for u in unseen if unsaturated[u] & frontier]
            unseen = [u for u in unseen if not unsaturated[u] & frontier]
            found.append((frontier, sites))
            frontier = 0
            for u in sites:
                frontier |= used[u]
            frontier &= ~seen
            seen |= frontier
        return found, seen

    def fill_directly(self, site: int) -> None:
        shares, need, most = self.shares[site], self.need, self.per_edge[site]
        room, waiting = self.room[site], self.unsaturated[site] & self.needy
        touched = saturated = served = 0
        while waiting and room:
            bit = waiting & -waiting
            waiting ^= bit
            client = bit.bit_length() - 1
            held = shares.get(client, 0)
            amount = min(need[client], most - held, room)
            shares[client] = held + amount
            need[client] -= amount
            room -= amount
            touched |= bit
            if held + amount == most:
                saturated |= bit
            if not need[client]:
                served |= bit
        self.room[site] = room
        self.used[site] |= touched
        self.unsaturated[site] ^= saturated
        self.needy ^= served

    def fill_along(self, layers: list[tuple[int, list[int]]], depth: int, end: int) -> None:
        """Augment into `end` by paths that step back one layer at a time, dropping dead ends."""
        sites, movers = [end], list[int]()
        while sites and self.room[end]:
            level = depth - len(movers)
            wanted = self.unsaturated[sites[-1]] & (layers[level][0] if level else self.needy)
            if wanted and not level:
                self._augment(sites, [*movers, wanted.bit_length() - 1])
                sites, movers = [end], []
                continue
            for earlier in layers[level - 1][1] if wanted else ():
                if movable := wanted & self.used[earlier]:
                    sites.append(earlier)
                    movers.append(movable.bit_length() - 1)
                    break
            else:
                dead = sites.pop()
                if movers:
                    movers.pop()
                    layers[level][1].remove(dead)

    def _augment(self, sites: list[int], movers: list[int]) -> None:
        """Client i moves to site i from site i + 1, and the last client is needy."""
        shares, needy = self.shares, movers[-1]
        entering = list(zip(sites, movers, strict=True))
        leaving = list(zip(sites[1:], movers, strict=False))
        amount = min(
            self.room[sites[0]],
            self.need[needy],
            *[self.per_edge[u] - shares[u].get(v, 0) for u, v in entering],
            *[shares[u][v] for u, v in leaving],
        )
        for u, v in entering:
            shares[u][v] = shares[u].get(v, 0) + amount
            self.used[u] |= 1 << v
            if shares[u][v] == self.per_edge[u]:
                self.unsaturated[u] ^= 1 << v
        for u, v in leaving:
            shares[u][v] -= amount
            self.unsaturated[u] |= 1 << v
            if not shares[u][v]:
                del shares[u][v]
                self.used[u] ^= 1 << v
        self.room[sites[0]] -= amount
        self.need[needy] -= amount
        if not self.need[needy]:
            self.needy ^= 1 << needy


class _WholeFlow(_Flow):
    """Moves many clients at a time, and keeps no shares."""

    def fill_directly(self, site: int) -> None:
        taken = _lowest(self.unsaturated[site] & self.needy, self.room[site])
        self.used[site] |= taken
        self.needy ^= taken
        self.room[site] -= taken.bit_count()

    def _augment(self, sites: list[int], movers: list[int]) -> None:
        held = [*(self.used[u] for u in sites[1:]), self.needy]
        able = [self.unsaturated[u] & clients for u, clients in zip(sites, held, strict=True)]
        amount = min(self.room[sites[0]], *map(int.bit_count, able))
        leaving = 0
        for site, clients in zip(sites, able, strict=True):
            entering = _lowest(clients, amount)
            self.used[site] ^= entering | leaving
            leaving = entering
        self.needy ^= leaving
        self.room[sites[0]] -= amount


def _lowest(members: int, most: int) -> int:
    if members.bit_count() <= most:
        return members
    low, high = most, members.bit_length()
    while (count := (first := members & ((1 << (low + high) // 2) - 1)).bit_count()) != most:
        low, high = ((low + high) // 2 + 1, high) if count < most else (low, (low + high) // 2 - 1)
    return first
