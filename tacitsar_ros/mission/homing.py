"""How long the way home takes."""

import math
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.terrain.lines import interpolated
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.motion.timing import (
    HOME_ALLOWANCE,
    landing_seconds,
    seconds_home,
    speed_into_wind,
)

ROUND_HER_S = 15.0  # a guiding UAV may have to fly round her, on its way home
_KEPT_WITHIN_M = 10.0


def _headwind(wind: Point, east: Any, north: Any) -> Any:
    """On a flight that goes so far east and north."""
    return -(wind[0] * east + wind[1] * north) / np.maximum(np.hypot(east, north), 1)


def rough_seconds(
    briefing: Briefing, chart: Chart, home: Point, nodes: Ints, wind: Point
) -> Floats:
    """From many places at once, for choosing among them. It knows no hills in between."""
    grid, limits = chart.grid, briefing.motion
    x, y = grid.xy(nodes)
    speed = speed_into_wind(briefing.sorties, _headwind(wind, home[0] - x, home[1] - y))
    way = chart.flights_from(home).to(nodes) / speed
    if len(grid.height):
        rise = np.nan_to_num(interpolated(grid, grid.height, home) - grid.height[nodes])
        way = np.maximum(way, np.maximum(rise / limits.climb_rate, -rise / limits.descent_rate))
    seconds: Floats = HOME_ALLOWANCE * way + landing_seconds(limits)
    return seconds


def seconds_between(
    briefing: Briefing, chart: Chart, start: Point, end: Point, wind: Point, lands: bool = True
) -> float:
    """Over the ground as it lies. Searches from `end` are kept."""
    line = chart.flight(end, [start])[::-1]
    line = line if len(line) > 1 else (start, end)
    headwind = _rounded_headwind(wind, start, end)
    seconds = seconds_home(briefing.sorties, np.array(line), headwind)
    return seconds if lands else seconds - landing_seconds(briefing.motion)


def _rounded_headwind(wind: Point, start: Point, end: Point) -> float:
    return math.ceil(2 * float(_headwind(wind, end[0] - start[0], end[1] - start[1]))) / 2


class WayHome:
    """From where the UAV is, over the ground as it lies. Worked out again once it has moved."""

    def __init__(self) -> None:
        self._known: tuple[object, tuple[float, ...], float] | None = None

    def seconds(
        self,
        briefing: Briefing,
        chart: Chart,
        home: Point,
        uav: tuple[float, float, float],
        wind: Point,
    ) -> float:
        key = briefing, home, _rounded_headwind(wind, uav[:2], home)
        if not (
            self._known
            and self._known[0] == key
            and math.dist(self._known[1], uav) < _KEPT_WITHIN_M
        ):
            # Had it moved as far as it may before this is worked out again.
            slack = _KEPT_WITHIN_M / briefing.motion.descent_rate
            self._known = key, uav, seconds_between(briefing, chart, uav[:2], home, wind) + slack
        return self._known[2]
