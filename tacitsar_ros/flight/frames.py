"""Conversions between ROS's ENU and the autopilot's NED. No other module converts."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.frame import Georeference


class Origin(Protocol):
    """The autopilot's local frame as a place on the Earth, in its own projection: x east, y north."""

    @property
    def alt_m(self) -> float:
        """Above sea level."""

    def to_xy(self, lat: float, lon: float) -> tuple[float, float]: ...

    def to_lat_lon(self, x: float, y: float) -> tuple[float, float]: ...


def swap_enu_ned(vector: Floats) -> Floats:
    """Either way: the conversion is its own inverse."""
    return np.array([vector[1], vector[0], -vector[2]])


def swap_yaw_rad(yaw_rad: float) -> float:
    """Anticlockwise from east to clockwise from north, or back."""
    return math.remainder(math.pi / 2 - yaw_rad, math.tau)


@dataclass(frozen=True)
class LocalAnchor:
    """The map's origin is the autopilot's, as it was before resets moved it by `shift_ned`."""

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
    origin: Origin

    def to_ned(self, map_xyz: Floats) -> Floats:
        east, north = self.origin.to_xy(*self.map_frame.to_lat_lon(*map_xyz[:2]))
        return np.array([north, east, self.origin.alt_m - self.map_alt_m - map_xyz[2]])

    def to_map(self, ned: Floats) -> Floats:
        xy = self.map_frame.to_xy(*self.origin.to_lat_lon(ned[1], ned[0]))
        return np.array([*xy, self.origin.alt_m - self.map_alt_m - ned[2]])
