"""An answer and the claims made about it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal, Self, TypeAlias

from capcenter.model.frozen import FrozenDict, frozen_document

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]

_CENTERS_SHOWN = 10


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """Centers, an assignment and a proved lower bound. `capcenter.verify` rechecks all of it.

    Attributes:
        status: `optimal` only when `lower_bound == radius`.
        method: the method that ran.
        k: the most centers allowed.
        radius: the longest distance in `assignment`; `None` without a solution.
        lower_bound: no solution has a smaller radius; `None` exactly when infeasible.
        guarantee: a factor promised by a theorem, with `radius <= guarantee * lower_bound`.
        centers: site ids, one entry a copy.
        assignment: client id to site id; with `split`, to a mapping from site id to units.
        certificate: the proof of `lower_bound`, shaped as in a result file but with the
            instance's own ids. It may be `None` when `lower_bound` is 0.
        unserved: client id to the units of its demand that are left out.
        fewest: from `fewest_centers`, the `radius` asked for, and a `certificate` that it takes
            `at_least` so many centers.
        format: the oldest result format in which `write_result` may save it.
    """

    status: Status
    method: str
    k: int
    radius: float | None
    lower_bound: float | None
    guarantee: int | None
    centers: tuple[Hashable, ...]
    assignment: Mapping[Hashable, Hashable | Mapping[Hashable, int]] = field(repr=False)
    certificate: Mapping[str, object] | None = field(repr=False)
    unserved: Mapping[Hashable, int] = field(default_factory=FrozenDict, repr=False)
    fewest: Mapping[str, object] | None = field(default=None, repr=False)
    format: int = field(default=1, repr=False, compare=False)

    def __post_init__(self) -> None:
        if isinstance(self.centers, list):
            object.__setattr__(self, "centers", tuple(self.centers))
        for name in ("assignment", "certificate", "unserved", "fewest"):
            object.__setattr__(self, name, frozen_document(getattr(self, name)))

    def __hash__(self) -> int:
        return hash((self.status, self.k, self.radius, self.lower_bound, self.centers))

    def _repr_html_(self) -> str:
        """For notebooks. The figures are exact, and ids stay text."""
        from html import escape

        names = ", ".join(str(site)[:40] for site in self.centers[:_CENTERS_SHOWN])
        more = ", …" * (len(self.centers) > _CENTERS_SHOWN)
        facts = {
            "status": self.status,
            "radius": self.radius,
            "lower bound": self.lower_bound,
            "centers": f"{len(self.centers)} of {self.k}: {names}{more}" if names else None,
            "unserved": sum(self.unserved.values()) or None,
            "fewest centers, at least": None if self.fewest is None else self.fewest["at_least"],
            "method": self.method,
        }
        rows = (
            f"<tr><th>{name}</th><td>{escape(str(value))}</td></tr>"
            for name, value in facts.items()
            if value is not None
        )
        # Notebooks typeset what stands between dollar signs, unless the class says not to.
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        return self
