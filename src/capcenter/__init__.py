"""The capacitated k-center problem, solved with proofs that a small checker verifies.

The public interface is `__all__` here, and in `capcenter.paper`, `capcenter.testing` and
`capcenter.constructions`. Every other module is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"

if TYPE_CHECKING:
    from capcenter.io.plain import write_instance
    from capcenter.io.plans.files import write_assignments
    from capcenter.io.reading import read
    from capcenter.io.results import read_result, write_result
    from capcenter.model.errors import (
        CapcenterError,
        InputError,
        InvariantError,
        VerificationError,
    )
    from capcenter.model.instance import Instance
    from capcenter.model.result import Result
    from capcenter.proof.verify import verify
    from capcenter.report.summary import describe
    from capcenter.report.views import plot, trips
    from capcenter.rounding.caterpillar.interface.public import round_lp_point
    from capcenter.rounding.caterpillar.interface.steps import RoundedPoint
    from capcenter.solving.fewest import fewest_centers
    from capcenter.solving.solve import solve

__all__ = [
    "CapcenterError",
    "InputError",
    "Instance",
    "InvariantError",
    "Result",
    "RoundedPoint",
    "VerificationError",
    "describe",
    "fewest_centers",
    "plot",
    "read",
    "read_result",
    "round_lp_point",
    "solve",
    "trips",
    "verify",
    "write_assignments",
    "write_instance",
    "write_result",
]

# Names load on first use, so that `capcenter --help` does not wait for NumPy.
_HOMES = {
    "CapcenterError": "model.errors",
    "InputError": "model.errors",
    "Instance": "model.instance",
    "InvariantError": "model.errors",
    "Result": "model.result",
    "RoundedPoint": "rounding.caterpillar.interface.steps",
    "VerificationError": "model.errors",
    "describe": "report.summary",
    "fewest_centers": "solving.fewest",
    "plot": "report.views",
    "trips": "report.views",
    "write_assignments": "io.plans.files",
    "read": "io.reading",
    "read_result": "io.results",
    "round_lp_point": "rounding.caterpillar.interface.public",
    "solve": "solving.solve",
    "verify": "proof.verify",
    "write_instance": "io.plain",
    "write_result": "io.results",
}
_PACKAGES = ("constructions", "paper", "testing")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in _PACKAGES:
            return import_module(f"capcenter.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'capcenter' has no attribute {name!r}")
        return getattr(import_module(f"capcenter.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__", *_PACKAGES]
