"""Plans one signal for a UAV that must first fly into her sight, and then get home."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tacitsar_ros.alerts.doubts import Doubt
from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.game.constraints import Constraints, NoMeetingFits
from tacitsar_ros.core.game.plan import Approach, Plan
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.terrain.lines import visible
from tacitsar_ros.mission import homing
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.vetting import doubted, hazard_doubts, hazard_under
from tacitsar_ros.settings.errors import LandmarkUnreachable, OutsideMap

Solve = Callable[[Scenario, Constraints], Plan]

_OF_SIGHT = np.array([0.5, 0.8])
_TURNS = np.radians([0, 30, -30, 60, -60, 90, -90, 120, -120, 150, -150, 180])
_CALM = 0.0, 0.0


def _approach(briefing: Briefing, chart: Chart, uav: Point, her: Point) -> Approach | None:
    """To a place well within her sight, on the UAV's side of her if it can be."""
    outward = complex(*uav) - complex(*her)
    ring = np.outer(_OF_SIGHT, np.exp(1j * _TURNS)).ravel() * briefing.mission.sight_range
    posts = complex(*her) + ring * outward / abs(outward)
    points = np.column_stack([posts.real, posts.imag])
    for x, y in points[visible(chart.grid, her, points, briefing.motion.altitude)].tolist():
        if chart.node((x, y)) and len(path := chart.flight(uav, [(x, y)])) > 1:
            seconds = homing.seconds_between(briefing, chart, uav, path[-1], _CALM, lands=False)
            return Approach(path, seconds)
    return None


def from_her_sight(
    briefing: Briefing,
    chart: Chart,
    scenario: Scenario,
    limits: Constraints,
    solve: Solve,
    *,
    is_lit: bool,
) -> Plan:
    """On real ground, a UAV that is too far off for her to read the signal flies to her first.

    If the signal `is_lit` all the way, times run from now, and she may set off at any moment.
    """
    uav, her, sight_m = scenario.uav, scenario.rescuee.at, briefing.mission.sight_range
    if chart.grid.survey is None or math.dist(uav.at, her) <= sight_m:
        return solve(scenario, limits)
    if (approach := _approach(briefing, chart, uav.at, her)) is None:
        return doubted(solve(scenario, limits), [Doubt.SIGNAL_UNSEEN(f"{sight_m:g}")])
    lit_s = approach.seconds * is_lit
    if latest := limits.latest:
        limits = replace(limits, latest=lambda nodes: latest(nodes) - approach.seconds)
    there = replace(uav, at=approach.path[-1], delay=uav.delay + lit_s)
    plan = solve(replace(scenario, uav=there), limits)
    return replace(plan, approach=approach, rescuee_latest=plan.rescuee_latest + lit_s)


def _within_the_battery(briefing: Briefing, chart: Chart, solve: Solve) -> Plan:
    """A meeting that surely fits if there is one; else the best, with a doubt."""
    scenario, mission = briefing.scenario, briefing.mission

    def plan_with(limits: Constraints) -> Plan:
        return from_her_sight(briefing, chart, scenario, limits, solve, is_lit=False)

    def latest(nodes: Ints) -> Floats:
        way_s = homing.rough_seconds(briefing, chart, scenario.uav.at, nodes, _CALM)
        return mission.flight_time - mission.reserve - way_s

    if not (mission.flight_time and chart.node(scenario.uav.at)):
        return plan_with(Constraints())
    try:
        plan = plan_with(Constraints(latest=latest))
    except NoMeetingFits:
        plan = plan_with(Constraints())
    meeting = plan.rendezvous.x or 0.0, plan.rendezvous.y or 0.0
    needed = max(plan.rescuee_latest, plan.uav_arrival) + mission.reserve
    needed += plan.approach.seconds if plan.approach else 0.0
    needed += homing.seconds_between(briefing, chart, meeting, scenario.uav.at, _CALM)
    short = Doubt.BATTERY_TOO_SHORT(math.ceil(needed), f"{mission.flight_time:g}")
    return doubted(plan, [short] * (needed > mission.flight_time))


def plan_before_launch(briefing: Briefing, solve: Solve) -> Plan:
    """From the scenario's two positions, with the UAV's as its home. Times run from the signal."""
    scenario = briefing.scenario
    try:
        plan = _within_the_battery(briefing, Chart(briefing.grid, {}), solve)
    except (OutsideMap, LandmarkUnreachable) as error:
        if not (hazard := hazard_under(briefing.grid, scenario.rescuee.at)):
            raise
        raise type(error)(
            f"She cannot be sent to a landmark: where she is, the map has {hazard}. If her "
            "position is right, tell her to stay and send a ground team."
        ) from error
    return doubted(plan, hazard_doubts(scenario, plan))
