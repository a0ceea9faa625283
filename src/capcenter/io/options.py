"""How an instance is read. A result file saves this, so that `verify` reads it in the same way."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from capcenter.model.frozen import FrozenDict
from capcenter.model.numbers import Capacity


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """The keywords of `read`, with files by name."""

    capacity: Capacity | None = None
    soft: bool = False
    sites: str | None = None
    columns: Mapping[str, str] = field(default_factory=FrozenDict)
    kind: str | None = None
    zero_diagonal: bool = False
    demand: str | None = None
    split: bool = False
    open: tuple[str, ...] = ()
    unserved: int = 0
    clients: str | None = None

    @property
    def files(self) -> list[str]:
        """The inputs beside the main one."""
        return [path for path in (self.sites, self.clients) if path is not None]
