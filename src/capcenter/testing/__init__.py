"""A kit for testing solvers of the capacitated k-center problem. See docs/testing.md."""

from capcenter.testing._extra import require_extra

require_extra("hypothesis")

from capcenter.testing._check import check_solver  # noqa: E402
from capcenter.testing._command import CommandFailure, check_command  # noqa: E402
from capcenter.testing._oracle import optimum  # noqa: E402
from capcenter.testing._planted import caterpillars, lp_points  # noqa: E402
from capcenter.testing._rounding import check_rounding  # noqa: E402
from capcenter.testing._search import Report  # noqa: E402
from capcenter.testing._strategies import Options, instances  # noqa: E402

__all__ = [
    "CommandFailure",
    "Options",
    "Report",
    "caterpillars",
    "check_command",
    "check_rounding",
    "check_solver",
    "instances",
    "lp_points",
    "optimum",
]
