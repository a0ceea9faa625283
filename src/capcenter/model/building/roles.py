"""Telling what a column or an attribute holds from its name."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache

_DISTANCES = "distance distanz entfernung distancia distanza afstand"
_COSTS = (
    "dist cost totalcost time traveltime drivetime traveldistance duration "
    "minutes seconds hours km kilometres kilometers metres meters miles"
)

# The spellings of each role, in tiers. A name of an earlier tier wins over one of a later tier.
_SPELLINGS = {
    "id": ("id", "name", "site siteid client clientid node nodeid"),
    "x": ("x", "xcoord xcoordinate coordx pointx posx xpos easting eastings rechtswert"),
    "y": ("y", "ycoord ycoordinate coordy pointy posy ypos northing northings hochwert"),
    "z": ("z", "zcoord zcoordinate coordz pointz posz zpos"),
    "lat": ("lat latitude", "breitengrad latitud latitudine breedtegraad intptlat"),
    "lon": (
        "lon long lng longitude",
        "langengrad laengengrad longitud longitudine lengtegraad intptlon intptlong",
    ),
    "capacity": (
        "capacity capacities",
        "maxcapacity sitecapacity kapazitat kapazitaet capacite capacidad capacidade capacita",
    ),
    "copies": ("copies",),
    "demand": (),  # these two change the problem, so they are never guessed
    "open": (),
    "source": ("source from", "fromnode node1"),
    "target": ("target to", "tonode node2"),
    "weight": ("weight length", _DISTANCES, _COSTS),
    "client": ("client", "clientid clientname customer customerid origin originid inputid"),
    "site": (
        "site",
        "siteid sitename center centre facility facilityid destination destinationid targetid",
    ),
    "distance": (_DISTANCES, f"length {_COSTS}"),
}
_TIERS = {role: [frozenset(tier.split()) for tier in tiers] for role, tiers in _SPELLINGS.items()}
ROLES = tuple(_SPELLINGS)
KNOWN_NAMES = frozenset(word for tiers in _TIERS.values() for tier in tiers for word in tier)

# Names such as store_lat and LongitudeWGS84, as the last tier of their roles.
_ANGLE_WORDS = {"lat": {"lat", "latitude"}, "lon": {"lon", "long", "lng", "longitude"}}
_DEMAND = re.compile(
    r"demand|populat|poblaci|popolaz|einwohner|bevolkerung|bedarf|household|resident|inhabitant"
    r"|habitant|people|person|patient|pupil|student|customers|clients|orders|quantity"
    r"|^(?:tot|total)?pop(?:\d|$|tot|est)|^(?:weight|count|qty|volume)s?$"
)
_UNIT = re.compile(
    r"(?<=\S)(?:\s*[(\[]\s*([^()\[\]]{1,30}?)\s*[)\]]"
    r"|(?:[ _]in)?[ _.](km|m|mi|miles|ft|met(?:er|re)s|mins?|minutes|s|sec|seconds|h|hours|deg))$"
)
_UNITS = {
    word: words.split()[0]
    for words in (
        "km kilometres kilometers",
        "m metres meters",
        "mi miles",
        "ft feet",
        "min mins minutes",
        "s sec seconds",
        "h hours",
    )
    for word in words.split()
}
_LONGEST_NAME = 80


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKD", name[:_LONGEST_NAME]).casefold().strip()


@lru_cache(maxsize=16384)
def plain_name(name: str) -> str:
    """A name without case, accents, spaces, punctuation and unit: "X-Coord (m)" is "xcoord"."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", _folded(name)))


def words_in(name: str) -> list[str]:
    """The words of a name in lower case: "storeLat_2020" has store and lat."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:_LONGEST_NAME])
    return re.findall(r"[^\W\d_]+", spaced.casefold())


def unit_in(name: str) -> str | None:
    """The unit of length or time that a name states, as "distance (km)" and "time_min" do."""
    match = _UNIT.search(_folded(name))
    return _UNITS.get((match[1] or match[2]).removeprefix("in ") if match else _folded(name))


def looks_like_demand(name: str) -> bool:
    plain = plain_name(name)
    return not plain.endswith(("id", "name")) and bool(_DEMAND.search(plain))


def best_matches(role: str, names: Sequence[str], taken: Collection[int] = ()) -> list[int]:
    """The positions of the names that fit a role best. More than one is a tie."""
    free = [(i, name) for i, name in enumerate(names) if i not in taken and _is_wordy(name)]
    for tier in _TIERS[role]:
        if found := [i for i, name in free if plain_name(name) in tier]:
            return found
    if role in _ANGLE_WORDS:
        return [i for i, name in free if _names_angle(role, words_in(name))]
    return []


def _is_wordy(name: str) -> bool:
    return bool(name) and not name[0].isdigit()


def _names_angle(role: str, words: list[str]) -> bool:
    # "Long name" and "Long Beach" hold no longitude.
    is_adjective = words[:1] == ["long"] and not {"dd", "deg", "wgs"}.intersection(words)
    if is_adjective or len(words) > 4:
        return False
    return {name for name, own in _ANGLE_WORDS.items() if own.intersection(words)} == {role}
