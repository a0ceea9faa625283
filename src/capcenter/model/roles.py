"""Telling what a column or an attribute holds from its name."""

import re
import unicodedata
from collections.abc import Collection, Sequence

_COSTS = "dist cost time traveltime duration minutes seconds km miles"

# The spellings of each role, in tiers. A name of an earlier tier wins over one of a later tier.
_SPELLINGS = {
    "id": ("id", "name", "site siteid client clientid node nodeid"),
    "x": ("x", "xcoord xcoordinate coordx pointx easting"),
    "y": ("y", "ycoord ycoordinate coordy pointy northing"),
    "z": ("z", "zcoord zcoordinate coordz pointz"),
    "lat": ("lat latitude",),
    "lon": ("lon long lng longitude",),
    "capacity": ("capacity capacities",),
    "copies": ("copies",),
    "source": ("source from",),
    "target": ("target to",),
    "weight": ("weight length", "distance", _COSTS),
    "client": ("client", "clientid customer origin originid"),
    "site": ("site", "siteid center centre facility destination destinationid"),
    "distance": ("distance", f"length {_COSTS}"),
}
ROLES = tuple(_SPELLINGS)
KNOWN_NAMES = frozenset(word for tiers in _SPELLINGS.values() for word in " ".join(tiers).split())

_UNIT = re.compile(
    r"(?<=\w)(?:\s*[(\[]\s*([^()\[\]]{1,20}?)\s*[)\]]"
    r"|(?:[ _]in)?[ _](km|m|mi|miles|ft|min|minutes|s|seconds|h|deg))$"
)
_LONGEST_NAME = 80


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name[:_LONGEST_NAME]).casefold().strip()


def plain_name(name: str) -> str:
    """A name without its letter case, spaces, punctuation and unit: "X-Coord (m)" is "xcoord"."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", _folded(name)))


def unit_in(name: str) -> str | None:
    """The unit of length or time that a name states, as "distance (km)" and "time_min" do."""
    match = _UNIT.search(_folded(name))
    unit = (match[1] or match[2]) if match else _folded(name)
    units = ("km", "m", "mi", "miles", "ft", "min", "minutes", "s", "seconds", "h")
    return unit if unit in units else None


def best_matches(role: str, plain_names: Sequence[str], taken: Collection[int] = ()) -> list[int]:
    """The positions of the names that fit a role best. More than one is a tie."""
    for tier in _SPELLINGS[role]:
        words = tier.split()
        found = [i for i, name in enumerate(plain_names) if name in words and i not in taken]
        if found:
            return found
    return []
