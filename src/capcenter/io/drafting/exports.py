"""What routers and GIS tools call the two ends of a trip and its length, and what else they save.

These names count only where none of the usual ones in `model/building/roles.py` is found.
"""

import re
from collections.abc import Collection, Sequence
from itertools import product

from capcenter.model.building.roles import plain_name, words_in


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_SIDES = {
    "source": "from source src origin orig start input",
    "target": "to target dst dest destination end",
}
# In tiers, since a table may name each end both by its id and by its name.
_STEMS = (
    "id node nodeid",
    "oid fid vid idx index code geoid zone zoneid tract zip taz stop stopid vertex osmid",
    "name point place city town station location address",
)
_WHOLE_NAMES = {
    "source": "src origin orig infid fnode anode initnode var1 level0",
    "target": "dst dest destination nearfid tnode bnode termnode var2 level1",
}
_ENDS = {
    role: [
        *({a + b for a, b in product(sides.split(), stems.split())} for stems in _STEMS),
        set(_WHOLE_NAMES[role].split()),
    ]
    for role, sides in _SIDES.items()
}
# These mean much else, so they count only in pairs.
_LETTERS = (("u", "v"), ("i", "j"), ("o", "d"), ("start", "end"), ("tail", "head"))

_MEASURE = re.compile(
    r"(total|travel|trip|drive|driving|walk|walking|bike|cycling|transit|car|truck|road|network"
    r"|route|path|edge|link|segment|agg|near|median|mean|avg)*"
    r"(distance|dist|length|len|cost|impedance|time|duration|minutes|mins|seconds|hours"
    r"|km|kilometres|kilometers|metres|meters|miles)"
    r"(in)?(km|kilometers|m|meters|miles|mins?|minutes|s|secs?|seconds|h|hours)?(p\d\d?|median)?"
)
_ID_WORDS = word_set(
    "parish municipality village town community neighborhood neighbourhood grid hex node msoa "
    "id ids oid fid gid uid objectid geoid osmid fips code zip zipcode postcode postal plz ags "
    "index idx rowid row no nr num number key zone tract block district ward cell taz lsoa "
    "client customer origin name label"
)
_DEMAND_WORDS = word_set(
    "children kids elderly seniors workers employees users visits calls cases deliveries load "
    "demand population pop totpop poptot inhabitants residents people persons households hh "
    "patients pupils students customers clients orders quantity qty volume weight weights count "
    "einwohner bevölkerung bedarf habitants habitantes población poblacion popolazione"
)
_QUALIFIERS = word_set(
    "total tot sum of n no num number est estimate estimated daily weekly annual per day week "
    "year client zone tract census adult in"
)


def export_matches(role: str, names: Sequence[str], taken: Collection[int] = ()) -> list[int]:
    """Like `best_matches`, for the ends and the length of a trip."""
    if role not in (*_ENDS, "weight", "distance"):
        return []
    free = {i: plain_name(name) for i, name in enumerate(names) if i not in taken}
    if role not in _ENDS:
        return [i for i, name in free.items() if _MEASURE.fullmatch(name)]
    for tier in _ENDS[role]:
        if found := [i for i, name in free.items() if name in tier]:
            return found
    present = set(map(plain_name, names))
    pairs = [pair for pair in _LETTERS if present.issuperset(pair)]
    return [i for i, name in free.items() if pairs and name == pairs[0][role == "target"]]


def is_mere_letter(name: str) -> bool:
    return any(plain_name(name) in pair for pair in _LETTERS)


def name_words(name: str) -> list[str]:
    """The words of a column's name. One like "Zone 3" names a place, and has none."""
    is_numbered = re.search(r"(?<!\d)\d{1,3}(?!\d)", re.sub(r"(?i)(km|m|mi|geoid)\d+", "", name))
    return [] if is_numbered else words_in(name)


def is_id_name(name: str) -> bool:
    """Such as zone, GEOID10 and store_id, but not Boise ID."""
    words = name_words(name)
    has_ending = len(words) > 1 and words[-1] in ("id", "code", "fid", "oid") and " " not in name
    return has_ending or (bool(words) and _ID_WORDS.issuperset(words))


def is_demand_name(name: str) -> bool:
    """Stricter than `looks_like_demand`, which "Student Center" passes."""
    words = set(name_words(name))
    return bool(words & _DEMAND_WORDS) and words <= _DEMAND_WORDS | _QUALIFIERS
