"""Prices without an LP solver, by Barahona and Anbil's volume algorithm."""

from collections import deque
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from capcenter.model.arrays import Floats
from capcenter.relaxation import effort
from capcenter.search.demand.programs.valuation import Combination, Duals, Valuation
from capcenter.search.demand.reach import Reach


@dataclass(frozen=True, slots=True)
class AscentParams:
    first_step: float = 0.2  # of the way to the target
    memory: float = 0.9  # how much of the direction stays in each round
    patience: int = 8  # rounds without a gain, after which the step shrinks
    window: int = 40  # rounds over which progress is judged
    horizon: float = 6  # it stops unless so many more such windows would reach the budget


def even_prices(reach: Reach) -> Floats:
    """Each client's share of the fullest center that it can reach."""
    load = np.minimum(reach.capacity, reach.within)[reach.trip_site[reach.by_client]]
    return np.asarray(reach.demand / np.maximum.reduceat(load, reach.client_start[:-1]))


def ascend(
    valuation: Valuation, budget: int, prices: Floats, most_rounds: int
) -> Generator[float, None, list[Combination]]:
    """Yield the effort of each round. Return the last few combinations, and then the best."""
    reach, params = valuation.reach, AscentParams()
    most = np.minimum(reach.copies, reach.useful_copies + 1).astype(np.float64)
    metric = reach.demand / reach.demand.mean() + 0.5
    recent: deque[Combination] = deque(maxlen=6)

    def evaluate(prices: Floats) -> tuple[Combination, float, Floats]:
        found = valuation.at(Duals(prices))
        opened = np.where(found.gain > 1, most, reach.existing)
        served = np.bincount(reach.trip_client, found.share * opened[reach.trip_site], len(prices))
        return found, found.bound + float(opened @ (1 - found.gain)), 1 - served.astype(float)

    best, value, direction = evaluate(prices)
    step, failures, history = params.first_step, 0, [value]
    for turn in range(1, most_rounds):
        if value > budget and best.refutes(budget):
            break
        slope = np.where((best.duals.prices > 0) | (direction > 0), direction, 0)
        if (norm := float(slope**2 @ metric)) < 1e-12:
            break
        target = max(budget + 1, 1.02 * value)
        before = valuation.effort
        moved = best.duals.prices + step * (target - value) / norm * metric * slope
        found, reached, gradient = evaluate(np.maximum(moved, 0))
        yield effort.subgradient_steps(valuation.effort - before)
        if len(reach.length) < 100_000 and turn % 3 == 0:
            recent.append(found)
        direction = params.memory * direction + (1 - params.memory) * gradient
        if reached > value:
            best, value, failures = found, reached, 0
            step = min(2.0, step * 1.15) if gradient @ direction >= 0 else step
        elif (failures := failures + 1) == params.patience:
            step, failures = step * 0.6, 0
        history.append(value)
        if turn > 2 * params.window:
            rise = value - history[-params.window]
            if value + params.horizon * rise < budget:
                break
    return [*recent, best]
