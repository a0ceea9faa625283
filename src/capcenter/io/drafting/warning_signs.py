"""Notices about input that can be read, but is probably not what its author meant."""

import re
from collections.abc import Callable, Sequence
from math import pi

import numpy as np

from capcenter.io.drafting.context import Context, counted, listing, naming
from capcenter.io.drafting.exports import word_set
from capcenter.io.drafting.values import mark_in
from capcenter.model.arrays import Floats
from capcenter.model.building.roles import words_in
from capcenter.model.numbers import Place, shown

_EXISTING = word_set("open opened existing exists exist built required fixed operating operational")
_AROUND_EXISTING = word_set(
    "is has already currently must be flag status site center centre facility store clinic"
)
_CATEGORIES = ("status", "type", "kind", "role", "state")
# The largest integers, also as routers scale them: from tenths, seconds or metres.
_LARGEST_INTEGERS = [
    (2**bits - 1) / scale for bits in (31, 32, 63, 64) for scale in (1, 10, 60, 600, 1000, 3600)
]
_ROUND_FIGURE = re.compile(r"9{3,}(\.9*)?|10{4,}|32767|65535")


def note_planar(name: str, axes: Sequence[str], points: Floats, context: Context) -> None:
    """Degrees under the headers x and y."""
    for lon, lat in ((0, 1), (1, 0)) if points.shape[1] == 2 else ():
        if may_be_degrees(points[:, [lon, lat]]):
            context.notice(
                f"{name}: {axes[0]} and {axes[1]} were read as a flat map; if they are degrees, "
                f"give {naming('lon', axes[lon])} {naming('lat', axes[lat])}"
            )
            return


def may_be_degrees(points: Floats) -> bool:
    """Rows of (longitude, latitude). Made-up maps begin near 0, and real ones seldom do."""
    points = points[points.any(axis=1)]
    if len(points) < 2 or (np.abs(points) > (180, 90)).any() or _are_rounded(points, 1):
        return False
    near, far, spread = np.abs(points).min(axis=0), np.abs(points).max(), np.ptp(points, axis=0)
    is_district = spread.max() * 4 < far
    is_country = len(points) > 4 and ((near > spread) & (near > 5)).any()
    is_continent = len(points) > 4 and points[:, 0].max() < -30
    is_world = points[:, 0].min() < -60 and points[:, 0].max() > 100 and spread[1] < 135
    return bool(is_district or is_country or is_continent or is_world)


def note_radians(name: str, points: Floats, context: Context) -> None:
    """Rows of (latitude, longitude). As degrees, these would all lie in the Gulf of Guinea."""
    if (np.abs(points) <= (pi / 2, 2 * pi)).all() and not _are_rounded(points, 2):
        context.notice(
            f"{name}: the latitudes and longitudes are so small that they look like radians; "
            "they were read as degrees. If they are radians, multiply them by 180/pi"
        )


def note_origin(points: Floats, place: Place, context: Context, *, on_earth: bool) -> None:
    """A geocoder puts what it cannot find at 0, 0."""
    at_origin = ~points[:, :2].any(axis=1)
    others = points[~at_origin, :2]
    if not at_origin.any() or not len(others):
        return
    nearest = np.abs(others).max(axis=1).min()
    is_apart = len(others) > 2 and nearest > 5 * np.ptp(others, axis=0).max()
    if nearest > 1 if on_earth else is_apart and (nearest > 10_000 or may_be_degrees(others)):
        context.notice(
            f"{place(int(at_origin.argmax()))}: {counted(int(at_origin.sum()), 'place')} at 0, 0, "
            "which often stands for an address that was not found; correct or remove any such"
        )


def note_stand_in(name: str, lengths: Floats, remedy: str, context: Context) -> None:
    """A router's number for no way: the largest length, if it is round or stands far apart."""
    largest = float(lengths.max(where=np.isfinite(lengths), initial=0))
    if largest < 999:
        return
    next_largest = float(lengths.max(where=lengths < largest, initial=0))
    text = repr(largest).removesuffix(".0")
    is_known = any(abs(largest / most - 1) < 1e-6 for most in _LARGEST_INTEGERS)
    gap = 3 if _ROUND_FIGURE.fullmatch(text) else 10_000
    if is_known or 0 < gap * next_largest < largest:
        context.notice(
            f"{name}: {text} looks like a router's stand-in for no way, but was read as a "
            f"distance; if there is no way, {remedy}"
        )


def note_existing(
    name: str, columns: Sequence[tuple[str, Callable[[], list[str]]]], context: Context
) -> None:
    """`columns` are those that were not used: each header, and a way to get its cells."""
    for header, cells in () if context.knows_existing else columns:
        words = words_in(header)
        if is_existing_name(header):
            marks = set(map(mark_in, set(cells())))
        elif words[-1:] and words[-1] in _CATEGORIES:
            texts = {text.strip().casefold() for text in cells()}
            marks = set(map(mark_in, texts)) if texts & {"existing", "required", "open"} else set()
        else:
            continue
        if True in marks:
            by_column = "" if None in marks else f"{naming('open', header)}, or "
            context.notice(
                f"{name}: {listing([header])} seems to mark existing centers, and is not used. "
                f"To keep them, give {by_column}--open ID for each"
            )


def is_existing_name(header: str) -> bool:
    words = set(words_in(header))
    return bool(words & _EXISTING) and words <= _EXISTING | _AROUND_EXISTING


def note_demand_aside(name: str, header: str, context: Context) -> None:
    if "demand" in context.named:
        context.notice(f"{name}: the column {shown(header)} was left out")
    context.note_demand(name, [header], "row", is_sure=True)


def _are_rounded(values: Floats, decimals: int) -> bool:
    return bool((values.round(decimals) == values).all())
