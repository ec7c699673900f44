"""Makes a plan's timing true of a real flight, with its climb, gesture and accelerations."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.motion.sortie import SortiePlanner
from tacitsar_ros.motion.straighten import straighten
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.settings.errors import OutsideMap

# An autopilot lags its setpoints a little, and the bridge waits for it.
_LAG_SHARE, _LAG_S = 0.05, 3.0
# The way home gets this much more time than it should need.
HOME_ALLOWANCE = 1.2
_SAMPLE_M, _TOUCH_DOWN_S = 15.0, 10.0


def flight_line(scenario: Scenario, plan: Plan) -> Floats:
    """The corners of the UAV's route, as rows of x and y."""
    assert isinstance(scenario.terrain, Grid)
    *before, start = plan.approach.path if plan.approach else (scenario.uav.at,)
    return np.vstack([*before, straighten(scenario.terrain, plan.uav_route, start)])


def with_lag(seconds: float) -> float:
    return seconds * (1 + _LAG_SHARE) + _LAG_S


def timed_plan(
    scenario: Scenario, make: Callable[[Scenario], Plan], seconds_for: Callable[[Plan], float]
) -> Plan:
    """Plan again with a longer `uav.delay` until the flight fits the time that was allowed for it."""
    while True:
        plan = make(scenario)
        needed = seconds_for(plan)
        if needed <= plan.uav_arrival or plan.at_landmark:
            return replace(plan, uav_arrival=needed)
        delay = 1.05 * (scenario.uav.delay + needed - plan.uav_arrival) + 1
        scenario = replace(scenario, uav=replace(scenario.uav, delay=delay))


def speed_into_wind(sorties: SortiePlanner, headwind: Any = 0.0) -> Any:
    return np.maximum(
        sorties.speed - np.maximum(headwind, sorties.motion.headwind), sorties.speed / 4
    )


def landing_seconds(limits: MotionSettings) -> float:
    return limits.altitude / limits.descent_rate + _TOUCH_DOWN_S


def seconds_home(sorties: SortiePlanner, line: Floats, headwind: float = 0.0) -> float:
    """A quick reckoning of a flight along a line of x and y: its climbs, stops, wind and landing."""
    limits, run = sorties.motion, np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
    marks = np.linspace(0, run[-1], int(run[-1] / _SAMPLE_M) + 2)
    points = np.column_stack([np.interp(marks, run, axis) for axis in line.T])
    try:
        rise = np.diff(sorties.airspace.ground_at(points))
    except OutsideMap:
        rise = np.zeros(len(points) - 1)
    vertical = np.maximum(rise / limits.climb_rate, -rise / limits.descent_rate)
    stops = (len(line) - 1) * min(sorties.speed / limits.acceleration, run[-1])
    flight = np.maximum(np.diff(marks) / speed_into_wind(sorties, headwind), vertical).sum() + stops
    return HOME_ALLOWANCE * float(flight) + landing_seconds(limits)
