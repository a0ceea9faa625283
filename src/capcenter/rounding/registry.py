"""Every rounding, with what it fits and the factor that it promises.

A rounding's module is imported only when it runs.
"""

from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from typing import TypeAlias

from capcenter.model.frozen import FrozenDict
from capcenter.model.instance import Instance, space_of
from capcenter.model.record import record
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding import fit
from capcenter.rounding.components import RoundPoint, round_by_components
from capcenter.rounding.lp2 import require_lp2
from capcenter.rounding.rounded import Rounded, Witness
from capcenter.rounding.twins import round_with_twins


@record()
class _Entry:
    name: str
    module: str  # within this package
    needs: tuple[Callable[[Instance], str | None], ...]

    def misfit(self, instance: Instance) -> str | None:
        """Why the rounding cannot run on this instance, if it cannot."""
        return next(filter(None, (need(instance) for need in (fit.classic, *self.needs))), None)


@record()
class LPRounding(_Entry):
    """Rounds a point of the relaxation, by its module's `round_connected(graph, point)`."""

    hops: int
    separate_hops: int | None = None  # with separate sites, if that differs
    twins: bool = True  # whether `round_connected` needs y ≤ 1

    def factor(self, instance: Instance) -> int:
        return self._factor(space_of(instance).layout == "separate")

    def round(self, graph: ThresholdGraph, point: LPPoint) -> Rounded:
        """Round a point of LP2 whose y has a whole sum on each component."""
        require_lp2(graph, point)
        connected: RoundPoint = import_module(f"{__package__}.{self.module}").round_connected
        if self.twins:
            connected = partial(round_with_twins, round_hard=connected)
        rounded = round_by_components(graph, point, connected)
        rounded.check(graph, self._factor(graph.separate_sites), f"Method {self.name}")
        return rounded

    def _factor(self, separate_sites: bool) -> int:
        return self.separate_hops if separate_sites and self.separate_hops else self.hops


@record()
class DirectRounding(_Entry):
    """Needs no LP: its module's `attempt(graph, k)` serves a threshold or refutes it."""

    hops: int
    soft_hops: int

    def factor(self, instance: Instance) -> int:
        return self.soft_hops if fit.soft(instance) is None else self.hops

    def attempt(self, graph: ThresholdGraph, k: int) -> Rounded | Witness:
        outcome: Rounded | Witness = import_module(f"{__package__}.{self.module}").attempt(graph, k)
        return outcome


Rounding: TypeAlias = LPRounding | DirectRounding

_UNIFORM = (fit.same_points, fit.equal_capacities, fit.hard_or_soft)
_ALL: tuple[Rounding, ...] = (
    LPRounding("caterpillar", "caterpillar.theorem_2", (fit.same_points,), hops=383),
    LPRounding("tree", "tree", (fit.two_way,), hops=9, separate_hops=11),
    LPRounding("soft", "soft", (fit.same_points, fit.soft), hops=9, twins=False),
    DirectRounding("uniform", "uniform.algorithm", _UNIFORM, hops=6, soft_hops=5),
)
ROUNDINGS: Mapping[str, Rounding] = FrozenDict({rounding.name: rounding for rounding in _ALL})


def best_for(instance: Instance) -> Rounding | None:
    """The fitting rounding of least factor; of two such, the one registered first."""
    fitting = [rounding for rounding in ROUNDINGS.values() if not rounding.misfit(instance)]
    return min(fitting, key=lambda rounding: rounding.factor(instance), default=None)
