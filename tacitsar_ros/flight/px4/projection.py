"""PX4's local frame: an azimuthal equidistant projection of a sphere."""

import math
from typing import NamedTuple

_EARTH_M = 6_371_000.0


class Px4Origin(NamedTuple):
    lat_deg: float
    lon_deg: float
    alt_m: float

    def to_xy(self, lat: float, lon: float) -> tuple[float, float]:
        lat0, lat, across = map(math.radians, (self.lat_deg, lat, lon - self.lon_deg))
        north = math.cos(lat0) * math.sin(lat) - math.sin(lat0) * math.cos(lat) * math.cos(across)
        east = math.cos(lat) * math.sin(across)
        sine = math.hypot(north, east)
        scale = _EARTH_M * (math.asin(sine) / sine if sine else 1)
        return east * scale, north * scale

    def to_lat_lon(self, x: float, y: float) -> tuple[float, float]:
        lat0, bearing, arc = (
            math.radians(self.lat_deg),
            math.atan2(x, y),
            math.hypot(x, y) / _EARTH_M,
        )
        sine = math.sin(lat0) * math.cos(arc) + math.cos(lat0) * math.sin(arc) * math.cos(bearing)
        across = math.atan2(
            math.sin(bearing) * math.sin(arc) * math.cos(lat0),
            math.cos(arc) - math.sin(lat0) * sine,
        )
        return math.degrees(math.asin(sine)), self.lon_deg + math.degrees(across)
