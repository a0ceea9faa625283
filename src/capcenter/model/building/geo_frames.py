"""The points of a GeoDataFrame or a GeoSeries, known by their shape so that none is imported."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol, cast

import numpy as np
from numpy.typing import ArrayLike

from capcenter.model import limits
from capcenter.model.arrays import Floats
from capcenter.model.errors import InputError

_WGS_84 = 4326
_UNITS = {"metre": "m", "kilometre": "km", "foot": "ft", "US survey foot": "ft"}


class _Axis(Protocol):
    unit_name: str


class _Operation(Protocol):
    method_name: str


class _CRS(Protocol):
    name: str
    is_geographic: bool
    is_projected: bool
    is_engineering: bool
    axis_info: Sequence[_Axis]
    coordinate_operation: _Operation | None


class _GeoSeries(Protocol):
    crs: _CRS | None
    geom_type: Iterable[object]
    is_empty: Iterable[bool]
    x: ArrayLike
    y: ArrayLike

    def to_crs(self, crs: _CRS | int) -> "_GeoSeries": ...


@dataclass(frozen=True, slots=True)
class Geometry:
    argument: str
    series: _GeoSeries

    @classmethod
    def of(cls, given: object, argument: str) -> "Geometry | None":
        """A plain frame may have a column of that name too, but its column has no `to_crs`."""
        series = getattr(given, "geometry", None)
        return cls(argument, cast("_GeoSeries", series)) if hasattr(series, "to_crs") else None

    def fault(self, *, needs_crs: bool) -> str | None:
        """Why these are no points with a known meaning, and what to do."""
        kinds = list(self.series.geom_type)
        for row, (kind, empty) in enumerate(zip(kinds, self.series.is_empty, strict=True)):
            if empty or not isinstance(kind, str):
                remedy = "give it a point, or drop such rows with .dropna(subset='geometry')"
                return f"{self.argument}, row {row}: the geometry is missing or empty; {remedy}"
            if kind != "Point":
                remedy = "take one for each with .set_geometry(frame.representative_point())"
                return f"{self.argument}, row {row}: a {kind} is not a point; {remedy}"
        crs = self.series.crs
        if crs is None and needs_crs:
            return (
                f"{self.argument} has no CRS, so its coordinates could be degrees or lengths; name "
                "it with .set_crs(4326) for longitude and latitude, or pass geographic=False"
            )
        if crs is not None and not (crs.is_geographic or crs.is_projected or crs.is_engineering):
            return f"{self.argument}: the CRS {crs.name} is no map; convert it with .to_crs(4326)"
        return None if kinds else f"{self.argument} is empty"

    @property
    def is_geographic(self) -> bool:
        return self.series.crs is not None and self.series.crs.is_geographic

    @property
    def unit(self) -> str | None:
        axes = () if self.series.crs is None else self.series.crs.axis_info
        return _UNITS.get(axes[0].unit_name) if axes else None

    @property
    def notices(self) -> list[str]:
        crs = self.series.crs
        operation = None if crs is None else crs.coordinate_operation
        method = "" if operation is None else operation.method_name
        if crs is None or not ("Pseudo Mercator" in method or method.startswith("Mercator")):
            return []
        return [
            f"{self.argument} is in {crs.name}, which stretches distances away from the equator; "
            "convert it with .to_crs(4326) for true kilometres"
        ]

    def planar(self) -> Floats:
        """Rows of (x, y)."""
        points = np.column_stack([self.series.x, self.series.y]).astype(np.float64)
        limits.POINTS.check(len(points), self.argument)
        return points

    def degrees(self) -> Floats | None:
        """Rows of (latitude, longitude), or `None` if the CRS does not say where on Earth."""
        on_earth = self._converted(_WGS_84)
        points = None if on_earth is None else on_earth.planar()[:, ::-1]
        return points if points is not None and np.isfinite(points).all() else None

    def in_the_crs_of(self, other: "Geometry") -> "Geometry":
        if other.series.crs is None or self.series.crs == other.series.crs:
            return self
        converted = self._converted(other.series.crs)
        if converted is None:
            raise InputError(f"{self.argument} cannot be put in the CRS of {other.argument}")
        return converted

    def _converted(self, crs: _CRS | int) -> "Geometry | None":
        if self.series.crs is None:
            return None
        try:
            return Geometry(self.argument, self.series.to_crs(crs))
        except RuntimeError:  # pyproj's errors, when no transformation is known
            return None
