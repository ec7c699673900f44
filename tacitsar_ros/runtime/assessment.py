"""What a rescue leader must know before she takes a step, from a guide's real first decision."""

import math
from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from tacitsar_ros.alerts.alert import Alert, Severity, severity_of
from tacitsar_ros.alerts.briefing import Finding
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.ground.hazards import CLIFF, hazards_of
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import homing
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.blackboard import Blackboard
from tacitsar_ros.mission.decision import Decision, Point
from tacitsar_ros.mission.guide.cautions import cautions_around, cautions_on
from tacitsar_ros.mission.guide.lead import Lead
from tacitsar_ros.mission.guide.legs import MOST_FLIGHTS, Legs, Obstacle, plan_legs
from tacitsar_ros.mission.guide.passing import Passing, passed_by
from tacitsar_ros.mission.guide.profile import Profile, profile_of
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.situation import Situation

# Her time, beside her way's cost over her speeds: she may be faster or slower than is thought, and
# she wobbles, rests, and takes a while to set off. docs/briefing.md says how often that held.
_SOONEST, _LATEST, _SETTING_OFF_S = 0.85, 1.4, 90.0
_SLOW_PACE = 0.8  # of her slowest speed: the legs then allow for about the top of that range
_LEDGE_M = 10.0
_AROUND_HER = np.outer(np.arange(0, 301, 5), np.exp(1j * np.arange(48) * math.tau / 48)).ravel()
_OBSTACLES = {
    Obstacle.NO_WAY: Finding.NO_SAFE_WAY(),
    Obstacle.NO_PLACE_TO_WAIT: Finding.NOWHERE_TO_WAIT(),
    Obstacle.TOO_FAR: Finding.OUT_OF_RANGE(),
    Obstacle.TOO_MANY_FLIGHTS: Finding.TOO_MANY_LEGS(MOST_FLIGHTS),
}


class Action(Enum):
    LEAD, COME, SEND, STAY = "lead", "come", "send", "stay"


class Verdict(Enum):
    GO, CAUTION, DO_NOT_LEAD = "go", "go_with_cautions", "do_not_lead"


_VERDICTS = dict(zip(Severity, Verdict, strict=True))


class Route(NamedTuple):
    profile: Profile
    passed: tuple[Passing, ...]


class Times(NamedTuple):
    """Seconds."""

    out: float  # the flight to her
    walk: tuple[float, float]  # hers, with no wait for a battery
    home: float  # from the meeting, with the landing
    flight_time: float  # infinite if none is given
    reserve: float

    @property
    def for_her_walk(self) -> float:
        """What one flight leaves."""
        return self.flight_time - self.reserve - self.out - self.home


class Wait(NamedTuple):
    """Where she is left while the battery is changed."""

    at: Point
    along_m: float
    slope_deg: float  # NaN if it is not known
    alone_s: float  # while the UAV flies home and back; the change itself is more


@dataclass(frozen=True, kw_only=True)
class Assessment:
    grid: Grid
    landmarks: dict[str, Point]
    action: Action
    findings: tuple[Alert, ...]  # the gravest first
    her: Point
    launch: Point
    reach_m: float  # she is met this near the meeting place
    first_flight: tuple[Point, ...]  # empty if the UAV would not fly to her
    times: Times
    landmark: str = ""  # that she is sent to
    meeting: Point | None = None
    route: Route | None = None  # hers, if she is to walk
    waits: tuple[Wait, ...] = ()
    ground_route: Route | None = None  # the ground team's, if she is to stay

    @property
    def verdict(self) -> Verdict:
        return _VERDICTS[severity_of(self.findings)]

    @property
    def short_of_her_m(self) -> float:
        """From the end of the ground team's route."""
        route = self.ground_route
        return math.dist(route.profile.point(-1), self.her) if route else math.inf

    @property
    def flights(self) -> int:
        return len(self.waits) + 1


def _route(corners: Floats, grid: Grid) -> Route:
    profile = profile_of(corners, hazards_of(grid))
    return Route(profile, passed_by(profile, grid))


def _flight_s(now: Situation, start: Point, end: Point, lands: bool = True) -> float:
    return homing.seconds_between(now.briefing, now.chart, start, end, now.wind, lands)


def _times(now: Situation, meeting: Point) -> Times:
    out_s = _flight_s(now, now.uav, now.her, lands=False)
    home_s = _flight_s(now, meeting, now.home or now.uav)
    return Times(out_s, (0.0, 0.0), home_s, now.empty_at - now.time, now.briefing.mission.reserve)


def _legs(now: Situation, route: tuple[Floats, Floats]) -> Legs:
    return plan_legs(now, route, Lead(now).pace)


def _with_steep_ground(now: Situation) -> Alert:
    allowed = replace(now.briefing, mission=replace(now.briefing.mission, allow_steep=True))
    way = Blackboard(allowed, Adviser()).lead.way
    points, _ = way.route(now.her)
    if len(points) == 0:
        return Finding.STEEP_OPENS_NONE()
    length_m = np.hypot(*np.diff(points, axis=0).T).sum()
    return Finding.STEEP_WOULD_OPEN(round(length_m), round(way.exposure(now.her).steep_m))


def _why_she_stays(trial: StateMachine, decision: Decision) -> tuple[Alert, ...]:
    now, route = trial.now, trial.led_route()
    hazards, has_way = hazards_of(now.chart.grid), len(route[0]) > 0
    if has_way and (obstacle := _legs(now, route).obstacle):
        return (_OBSTACLES[obstacle],)
    if has_way and decision.task in d.HOMEWARD:
        return (Finding.NO_TIME_LEFT(),)
    cause = Finding.NO_POST() if has_way else Finding.NO_SAFE_WAY()
    if hazards and hazards.metres_to(CLIFF, now.her)[0] <= _LEDGE_M:
        cause = Finding.ON_A_LEDGE()
    if has_way or hazards is None:
        return (cause,)
    opening = () if now.briefing.mission.allow_steep else (_with_steep_ground(now),)
    return cause, *cautions_around(np.array([now.her]), hazards), *opening


def _stopped(found: Assessment, now: Situation, findings: tuple[Alert, ...]) -> Assessment:
    """Where nobody can walk to her, the ground team's route ends as near as it can."""
    ends = (complex(*now.her) + each for each in _AROUND_HER.tolist())
    way = next(filter(None, (now.chart.ground_route((at.real, at.imag)) for at in ends)), None)
    route = _route(np.array(way), found.grid) if way else None
    return replace(found, action=Action.STAY, findings=findings, meeting=None, ground_route=route)


def _walking(
    found: Assessment, corners: Floats, soonest_s: float, latest_s: float
) -> tuple[Assessment, Route]:
    route = _route(np.vstack([found.her, corners[1:]]), found.grid)
    times = found.times._replace(walk=(_SOONEST * soonest_s, _LATEST * latest_s + _SETTING_OFF_S))
    findings = tuple(cautions_on(route.profile, route.passed, hazards_of(found.grid)))
    return replace(found, route=route, times=times, findings=findings), route


def _sent(found: Assessment, plan: Plan) -> Assessment:
    corners = np.array([(at.x, at.y) for at in plan.rescuee_route])
    found, _ = _walking(found, corners, plan.rescuee_earliest, plan.rescuee_latest)
    findings = [*found.findings, Finding.WALKS_ALONE(plan.signal)]
    if found.times.walk[1] > found.times.for_her_walk:
        findings.append(Finding.MAY_NOT_ARRIVE())
    return replace(found, findings=tuple(findings))


def _led(found: Assessment, now: Situation, way: tuple[Floats, Floats]) -> Assessment:
    (points, costs), (slow, fast) = way, now.briefing.scenario.rescuee.speed
    legs, obstacle = _legs(now, way)
    if obstacle:
        return _stopped(found, now, (_OBSTACLES[obstacle],))
    found, route = _walking(found, points, costs[-1] / fast, costs[-1] / slow)
    findings = [*found.findings, *[Finding.SEVERAL_FLIGHTS(len(legs))] * (len(legs) > 1)]
    slowly = plan_legs(now, way, _SLOW_PACE * slow)
    if slowly.obstacle:
        findings.append(Finding.MAY_NOT_ARRIVE())
    elif len(slowly.legs) > len(legs):
        findings.append(Finding.MORE_FLIGHTS_IF_SLOW(len(slowly.legs)))
    hazards = hazards_of(found.grid)
    waits = tuple(
        Wait(
            leg.end,
            route.profile.metres_along(leg.end),
            float(hazards.read(hazards.slope, leg.end)[0]) if hazards else math.nan,
            _flight_s(now, leg.end, found.launch) + _flight_s(now, found.launch, leg.end),
        )
        for leg in legs[:-1]
    )
    return replace(found, findings=tuple(findings), waits=waits)


def _action(decision: Decision) -> Action:
    if decision.task in (d.APPROACHING, d.LEADING, d.RECKONING):
        return Action.LEAD
    if decision.task in (d.STAYING, d.MET):
        return Action.COME
    return Action.SEND if decision.plan and decision.expected else Action.STAY


def assess(trial: StateMachine, decision: Decision) -> Assessment:
    """`trial` is a mission in the mode `guide`, which has just made its first decision."""
    now, action, grid = trial.now, _action(decision), trial.now.chart.grid
    found = Assessment(
        grid=grid,
        landmarks=now.chart.landmarks,
        action=action,
        findings=(),
        her=now.her,
        reach_m=now.reach_m,
        launch=now.home or now.uav,
        first_flight=() if decision.task in d.HOMEWARD else decision.path,
        times=_times(now, now.her if action is Action.STAY else decision.rendezvous),
    )
    if action is Action.STAY:
        return _stopped(found, now, _why_she_stays(trial, decision))
    found = replace(found, meeting=decision.rendezvous, landmark=decision.expected)
    if action is Action.SEND and decision.plan:
        found = _sent(found, decision.plan)
    elif action is Action.LEAD:
        found = _led(found, now, trial.led_route())
    if math.isinf(now.empty_at):
        return replace(found, findings=(*found.findings, Finding.NO_FLIGHT_TIME()))
    return found
