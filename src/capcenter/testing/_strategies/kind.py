"""The options that choose a kind of instance."""

from dataclasses import asdict, dataclass
from typing import Literal, TypedDict, get_args

from capcenter.model.errors import InputError
from capcenter.testing._recipe import Shape

Limits = Literal["hard", "soft", "copies"]


class Options(TypedDict, total=False):
    shape: Shape | None
    limits: Limits
    uniform: bool
    zero_capacities: bool
    separate_sites: bool
    one_way: bool
    metric: bool
    unreachable: bool
    min_points: int
    max_points: int
    awkward: bool
    demand: bool
    split: bool
    open: bool
    unserved: bool
    infinite_capacities: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Kind:
    shape: Shape | None = None
    limits: Limits = "hard"
    uniform: bool = False
    zero_capacities: bool = True
    separate_sites: bool = False
    one_way: bool = False
    metric: bool = True
    unreachable: bool = False
    min_points: int = 1
    max_points: int = 8
    awkward: bool = False
    demand: bool = False
    split: bool = False
    open: bool = False
    unserved: bool = False
    infinite_capacities: bool = False

    @property
    def fewest(self) -> int:
        return max(self.min_points, 2 if self.separate_sites else 1)

    @property
    def has_demand(self) -> bool:
        return self.demand or self.split

    @property
    def has_conditions(self) -> bool:
        return self.has_demand or self.open or self.unserved or self.infinite_capacities


def check_options(options: Options) -> None:
    defaults = asdict(Kind())
    for name, value in options.items():
        if name not in defaults:
            raise InputError(f"there is no option {name!r}; the options are {', '.join(defaults)}")
        if name == "limits" and value not in get_args(Limits):
            raise InputError(f"limits must be 'hard', 'soft' or 'copies', not {value!r}")
        wanted = {bool: "True or False", int: "a whole number"}.get(type(defaults[name]))
        if wanted and type(value) is not type(defaults[name]):
            raise InputError(f"{name} must be {wanted}, not {value!r}")
