"""The local map frame on the Earth: metres east and true north of an origin."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pyproj import CRS, Transformer


@dataclass(frozen=True)
class LocalFrame:
    """A transverse Mercator projection about the origin: true to 0.01% within 90 km of it."""

    origin: tuple[float, float]

    @cached_property
    def crs(self) -> CRS:
        lat, lon = self.origin
        return CRS(f"+proj=tmerc +lat_0={lat:.12f} +lon_0={lon:.12f} +k=1 +datum=WGS84 +units=m")

    @cached_property
    def _from_degrees(self) -> Transformer:
        return Transformer.from_pipeline(self.crs.srs.replace("+type=crs", ""))

    def to_xy(self, lat: Any, lon: Any) -> tuple[Any, Any]:
        x, y = self._from_degrees.transform(lon, lat)
        return x, y

    def to_lat_lon(self, x: Any, y: Any) -> tuple[Any, Any]:
        lon, lat = self._from_degrees.transform(x, y, direction="INVERSE")
        return lat, lon
