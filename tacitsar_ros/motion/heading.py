"""Turns the nose towards her, so that a fixed camera sees her."""

import math

from tacitsar_ros.core.arrays import Floats

TURN_RATE_RAD_S = math.radians(45)
_OVERHEAD_M = 3.0  # nearer than this, her bearing is mostly noise


def turned_rad(yaw_rad: float, position: Floats, her: tuple[float, float], seconds: float) -> float:
    """The yaw after `seconds` of turning the shorter way, anticlockwise from the map's x axis."""
    east, north = her[0] - position[0], her[1] - position[1]
    if math.hypot(east, north) < _OVERHEAD_M:
        return yaw_rad
    turn = math.remainder(math.atan2(north, east) - yaw_rad, math.tau)
    most = TURN_RATE_RAD_S * seconds
    return math.remainder(yaw_rad + min(max(turn, -most), most), math.tau)
