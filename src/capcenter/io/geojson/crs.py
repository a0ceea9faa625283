"""What a GeoJSON file's coordinates are. RFC 7946 says degrees, but GDAL still writes a `crs`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from capcenter.model.errors import InputError
from capcenter.model.numbers import shown

_EPSG = re.compile(r"(?i).*EPSG(?::[\d.]*:|/[\d.]+/|\.xml#|:)(\d{1,6})")
_CRS84 = re.compile(r"(?i).*CRS:?(84h?|83)")
# EPSG's codes of the usual systems. pyproj knows the others.
DEGREES = frozenset({4326, 4979, 4258, 4269, 4283, 4617, 4674, 6318, 6668, 7844})
METRES = frozenset(
    {
        *range(32601, 32661),  # UTM on WGS 84, ETRS89, NAD83, GDA94 and GDA2020
        *range(32701, 32761),
        *range(25828, 25838),
        *range(26901, 26924),
        *range(28348, 28359),
        *range(7846, 7860),
        *range(31466, 31470),  # national and continental grids
        *(2056, 2154, 2157, 2180, 2193, 3006, 3035, 3067, 3347, 5070, 27700, 28992, 31370),
    }
)
_MERCATOR = frozenset({3857, 3395, 900913})
_UNITS = {"metre": "m", "kilometre": "km", "foot": "ft", "US survey foot": "ft"}
CONVERT = "save it in longitude and latitude (EPSG:4326), as GeoPandas does after .to_crs(4326)"


@dataclass(frozen=True, slots=True)
class FlatMap:
    name: str
    unit: str | None
    stretches: bool = False


def flat_map(name: str, members: Mapping[str, object]) -> FlatMap | None:
    """The projection that the file names; `None` for longitude and latitude."""
    if "crs" not in members:
        return None
    text = _crs_text(members["crs"])
    if _CRS84.fullmatch(text):
        return None
    if match := _EPSG.fullmatch(text):
        code = int(match[1])
        if code in DEGREES:
            return None
        if code in METRES or code in _MERCATOR:
            return FlatMap(f"EPSG:{code}", "m", stretches=code in _MERCATOR)
        return _looked_up(name, code)
    raise InputError(f"{name}: the CRS {shown(text or members['crs'])} is not known; {CONVERT}")


def _crs_text(crs: object) -> str:
    properties = crs.get("properties") if isinstance(crs, dict) else None
    if isinstance(crs, dict) and isinstance(properties, dict):
        crs = (
            f"EPSG:{properties.get('code')}"
            if crs.get("type") == "EPSG"
            else properties.get("name")
        )
    return crs.strip()[:200] if isinstance(crs, str) else ""


def _looked_up(name: str, code: int) -> FlatMap | None:
    unknown = f"{name}: the CRS EPSG:{code} is not known"
    try:
        from pyproj import CRS
        from pyproj.exceptions import CRSError
    except ImportError:
        raise InputError(f"{unknown} without pyproj; install that, or {CONVERT}") from None
    try:
        crs = CRS.from_epsg(code)
    except CRSError:
        raise InputError(f"{unknown}; {CONVERT}") from None
    unit = crs.axis_info[0].unit_name
    if crs.is_geographic and unit == "degree" and not getattr(crs.prime_meridian, "longitude", 0):
        return None
    if not crs.is_projected:
        raise InputError(f"{name}: EPSG:{code} is neither a flat map nor in degrees; {CONVERT}")
    method = "" if crs.coordinate_operation is None else crs.coordinate_operation.method_name
    stretches = method.startswith(("Mercator", "Popular", "Equidistant Cylindrical"))
    return FlatMap(f"EPSG:{code}", _UNITS.get(unit), stretches)
