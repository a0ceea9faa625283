"""The gap and hardness instances of the paper, as graphs whose edges all have length 1."""

from capcenter.constructions._exact_cover import Reduction, reduce_exact_cover
from capcenter.constructions._gaps import (
    GapExample,
    nonuniform_gap,
    unbounded_gap,
    uniform_hard_gap,
    uniform_soft_gap,
)

__all__ = [
    "GapExample",
    "Reduction",
    "nonuniform_gap",
    "reduce_exact_cover",
    "unbounded_gap",
    "uniform_hard_gap",
    "uniform_soft_gap",
]
