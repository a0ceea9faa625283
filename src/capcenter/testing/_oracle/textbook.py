"""One integer program for each radius, whose solutions are checked in whole numbers."""

from bisect import bisect_left

import numpy as np

from capcenter.model.instance import Instance
from capcenter.testing._extra import require_extra
from capcenter.testing._oracle.cbc import Program
from capcenter.testing._plain import Plain, plain

# CBC's tolerances would blur a capacity above this, so a larger one is counted in coarser units.
_FINEST = 10_000


def optimum(instance: Instance, k: int) -> float | None:
    """The least radius with at most k centers, or `None` if there is no solution.

    It honours demand, `split`, existing centers and outliers. It bisects over the distances, with
    one integer program for each. It shares only the distances with `capcenter.solve`, gives no
    certificate, and suits up to a few dozen points.

    >>> from capcenter import Instance
    >>> optimum(Instance.from_points([(0, 0), (1, 0), (9, 0)], capacity=[2, 2, 1]), k=2)
    1.0
    >>> optimum(Instance.from_points([(0, 0), (1, 0), (9, 0)], capacity=3, demand=[2, 2, 1]), k=2)
    8.0
    """
    require_extra("mip")
    problem = plain(instance, k)
    radii = problem.radii
    least = bisect_left(radii, True, key=lambda radius: _Textbook(problem, radius).is_feasible())
    return radii[least] if least < len(radii) else None


class _Textbook:
    """The outliers go to one more site, which reaches everyone and does not count towards k."""

    def __init__(self, problem: Plain, radius: float) -> None:
        self.demand, self.divisible = problem.demand, problem.divisible
        self.capacity = [*problem.capacity, problem.unserved]
        self.program, self.copies = Program(), [*problem.copies, 1]
        self.opened = list(map(self.program.variable, [*problem.existing, 1], self.copies))
        self.program.require(dict.fromkeys(self.opened[:-1], 1), "<=", problem.k)
        near = np.vstack([problem.distance <= radius, np.ones(len(self.demand), dtype=bool)])
        self.shares = [
            self._add_site(site, np.flatnonzero(row).tolist()) for site, row in enumerate(near)
        ]
        for client in range(len(self.demand)):
            self.program.require({at[client]: 1 for at in self.shares if client in at}, "==", 1)

    def _add_site(self, site: int, near: list[int]) -> dict[int, int]:
        """The variable for each client's share at this site."""
        room, opened = self.capacity[site], self.opened[site]
        # Whole capacities make whole units possible, so divisible shares need not be integers.
        shares = {
            client: self.program.variable(0, 1, whole=not self.divisible)
            for client in near
            if (1 if self.divisible else self.demand[client]) <= room * self.copies[site]
        }
        if shares:
            # Demand is rounded down and capacity up, so that no solution is lost.
            unit, heaviest = -(-room // _FINEST), 100 * _FINEST * self.copies[site]
            load = {x: min(self.demand[client] // unit, heaviest) for client, x in shares.items()}
            self.program.require({**load, opened: -room // unit}, "<=", 0)
        for share in shares.values():
            self.program.require({share: 1, opened: -1}, "<=", 0)
        return shares

    def is_feasible(self) -> bool:
        """A solution that holds only in the coarser units is cut off, and CBC tries again."""
        cut_off = self._cut_off_shortage if self.divisible else self._cut_off_overloads
        while (values := self.program.solve()) is not None:
            if not cut_off([round(value) for value in values]):
                return True
        return False

    def _cut_off_overloads(self, values: list[int]) -> bool:
        """A site that gets all the clients that overload it now needs more centers."""
        overloaded = False
        for room, opened, shares in zip(self.capacity, self.opened, self.shares, strict=True):
            served = [client for client, share in shares.items() if values[share]]
            if sum(self.demand[client] for client in served) > room * values[opened]:
                overloaded, needed = True, values[opened] + 1
                row = {shares[client]: needed for client in served}
                self.program.require({**row, opened: -1}, "<=", needed * (len(served) - 1))
        return overloaded

    def _cut_off_shortage(self, values: list[int]) -> bool:
        """If the demand cannot flow to these centers, one of the full sites needs another."""
        import networkx as nx

        network: nx.DiGraph[object] = nx.DiGraph()
        for client, units in enumerate(self.demand):
            network.add_edge("source", client, capacity=units)
        for site, shares in enumerate(self.shares):
            room = self.capacity[site] * values[self.opened[site]]
            network.add_edge(("site", site), "sink", capacity=room)
            network.add_edges_from((client, ("site", site)) for client in shares)
        served, (stuck, _) = nx.minimum_cut(network, "source", "sink")
        if served == sum(self.demand):
            return False
        grows = {}
        for site, opened in enumerate(self.opened):
            if ("site", site) in stuck:
                grows[flag := self.program.variable(0, 1)] = -1
                self.program.require({flag: values[opened] + 1, opened: -1}, "<=", 0)
        self.program.require(grows, "<=", -1)
        return True
