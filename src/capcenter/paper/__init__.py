"""Section 2 of Cygan, Hajiaghayi and Khuller, one step at a time. See docs/steps.md.

The values are immutable and use your graph's own nodes. The operations are those that
`capcenter.solve` runs for the method `caterpillar`, in exact fractions and with the same checks.
"""

from capcenter.paper._assignment import Assignment
from capcenter.paper._caterpillar import Caterpillar
from capcenter.paper._checks import (
    check_caterpillar,
    check_feasible,
    check_flow,
    gamma,
    is_safe,
    is_separable,
)
from capcenter.paper._errors import ConditionError
from capcenter.paper._flow import YFlow
from capcenter.paper._moves import chain_shift, group_shift, shift
from capcenter.paper._stages import assign, build_caterpillar, make_safe, rounding_flow, separate

__all__ = [
    "Assignment",
    "Caterpillar",
    "ConditionError",
    "YFlow",
    "assign",
    "build_caterpillar",
    "chain_shift",
    "check_caterpillar",
    "check_feasible",
    "check_flow",
    "gamma",
    "group_shift",
    "is_safe",
    "is_separable",
    "make_safe",
    "rounding_flow",
    "separate",
    "shift",
]
