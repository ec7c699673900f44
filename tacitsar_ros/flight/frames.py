"""Conversions between ROS's ENU and PX4's NED. No other module converts."""

import math
from dataclasses import dataclass

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.frame import Georeference

# PX4's local frame is an azimuthal equidistant projection of a sphere of this radius.
_PX4_EARTH_M = 6_371_000.0

Origin = tuple[float, float, float]  # degrees of latitude and longitude; metres above sea level


def swap_enu_ned(vector: Floats) -> Floats:
    """Either way: the conversion is its own inverse."""
    return np.array([vector[1], vector[0], -vector[2]])


def swap_yaw_rad(yaw_rad: float) -> float:
    """Anticlockwise from east to clockwise from north, or back."""
    return math.remainder(math.pi / 2 - yaw_rad, math.tau)


def north_east_m(origin: Origin, lat_deg: float, lon_deg: float) -> tuple[float, float]:
    """Where PX4 puts a point in its local frame."""
    lat0, lat, across = map(math.radians, (origin[0], lat_deg, lon_deg - origin[1]))
    north = math.cos(lat0) * math.sin(lat) - math.sin(lat0) * math.cos(lat) * math.cos(across)
    east = math.cos(lat) * math.sin(across)
    sine = math.hypot(north, east)
    scale = _PX4_EARTH_M * (math.asin(sine) / sine if sine else 1)
    return north * scale, east * scale


def lat_lon_deg(origin: Origin, north_m: float, east_m: float) -> tuple[float, float]:
    """The inverse of `north_east_m`."""
    lat0, bearing = math.radians(origin[0]), math.atan2(east_m, north_m)
    arc = math.hypot(north_m, east_m) / _PX4_EARTH_M
    sine = math.sin(lat0) * math.cos(arc) + math.cos(lat0) * math.sin(arc) * math.cos(bearing)
    across = math.atan2(
        math.sin(bearing) * math.sin(arc) * math.cos(lat0), math.cos(arc) - math.sin(lat0) * sine
    )
    return math.degrees(math.asin(sine)), origin[1] + math.degrees(across)


@dataclass(frozen=True)
class LocalAnchor:
    """The map's origin is PX4's, as it was before the estimator's resets moved it by `shift_ned`."""

    shift_ned: Floats

    def to_ned(self, map_xyz: Floats) -> Floats:
        return swap_enu_ned(map_xyz) + self.shift_ned

    def to_map(self, ned: Floats) -> Floats:
        return swap_enu_ned(ned - self.shift_ned)


@dataclass(frozen=True)
class GlobalAnchor:
    """The map is fixed to the Earth, so a reset corrects the vehicle's place and no goal's."""

    map_frame: Georeference
    map_alt_m: float
    px4_origin: Origin

    def to_ned(self, map_xyz: Floats) -> Floats:
        north_east = north_east_m(self.px4_origin, *self.map_frame.to_lat_lon(*map_xyz[:2]))
        return np.array([*north_east, self.px4_origin[2] - self.map_alt_m - map_xyz[2]])

    def to_map(self, ned: Floats) -> Floats:
        xy = self.map_frame.to_xy(*lat_lon_deg(self.px4_origin, *ned[:2]))
        return np.array([*xy, self.px4_origin[2] - self.map_alt_m - ned[2]])
