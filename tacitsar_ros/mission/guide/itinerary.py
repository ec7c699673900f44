"""This flight's leg, planned again as her pace is learnt, and the place at which it ends."""

import cmath
import math

import numpy as np

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.terrain.lines import walk_costs
from tacitsar_ros.ground.risk import is_barred
from tacitsar_ros.mission.decision import Point, Reasons
from tacitsar_ros.mission.guide import posts
from tacitsar_ros.mission.guide.lead import Lead
from tacitsar_ros.mission.guide.legs import HEADWAY_S, REST_S, Leg, Legs, Obstacle, plan_legs
from tacitsar_ros.mission.guide.waiting import slope_to_wait_on
from tacitsar_ros.mission.situation import Situation

_PLAN_EVERY_S = 10.0
# Times her pace: at which a walk is still tried, while there are places to stop along it; and at
# which it must fit, for her to be led past the last of them.
_HOPEFUL, _EVEN_ODDS = 1.4, 1.25
_CAREFUL = 0.8
_REACTS_S, _STOPS_SHORT_M = 20.0, 15.0
_COME_ON_M, _AS_LEVEL_DEG = 40.0, 3.0
_THERE_M, _TURNS_RAD = 4.0, math.radians(60)
_OBSTACLES = {
    Obstacle.NO_PLACE_TO_WAIT: Why.NO_PLACE_TO_WAIT,
    Obstacle.TOO_FAR: Why.TOO_FAR_TO_LEAD,
    Obstacle.TOO_MANY_FLIGHTS: Why.TOO_FAR_TO_LEAD,
}


def _warning(plan: Legs) -> Reasons:
    if plan.obstacle in _OBSTACLES:
        return (_OBSTACLES[plan.obstacle](),)
    return (Why.NEEDS_FLIGHTS(len(plan.legs)),) if len(plan.legs) > 1 else ()


def _arrives(plan: Legs) -> bool:
    """On this flight."""
    return len(plan.legs) == 1 and plan.obstacle is None


def _ends_safely(plan: Legs) -> bool:
    """Whether this flight ends at a place to wait."""
    return not _arrives(plan) and plan.legs[0].is_safe


class Itinerary:
    def __init__(self, now: Situation, lead: Lead) -> None:
        self._now, self._lead = now, lead
        self.warning: Reasons = ()
        self.goes_on = True  # a later flight can lead her farther
        self.is_stuck = False  # this one should lead her no farther
        self._leg: Leg | None = None  # if it ends at a place to wait
        self._post: Point | None = None  # that draws her to that
        self._planned: tuple[object, float] = None, -math.inf  # on which chart, and when
        self._began_at: Point | None = None  # where she was when this flight took her up
        self._is_first = True  # of the flights

    def end_flight(self) -> None:
        self._leg = self._post = self._began_at = None
        self._planned, self._is_first = (None, -math.inf), False

    def is_due(self) -> bool:
        chart, time = self._planned
        return chart is not self._now.chart or self._now.time >= time + _PLAN_EVERY_S

    def plan(self, following: bool, extra_s: float) -> None:
        """`extra_s` is what the last signal takes beyond "stay"."""
        now, lead = self._now, self._lead
        route = lead.way.route(lead.whereabouts)

        def at(share: float, extra_s: float = extra_s, farthest: bool = False) -> Legs:
            return plan_legs(now, route, share * lead.pace, following, extra_s, farthest)

        self._planned, self.is_stuck = (now.chart, now.time), False
        self._began_at = self._began_at or now.her
        likely = at(1.0)
        self.warning = _warning(likely)
        self.goes_on = likely.obstacle is None or len(likely.legs) > 1
        if not self.warning or _arrives(at(_EVEN_ODDS)):
            self._leg = self._post = None
            return
        if self._post:
            return
        hopeful = at(_HOPEFUL, -REST_S)
        has_come_on = math.dist(self._began_at, now.her) > _COME_ON_M
        if may_arrive := _arrives(hopeful):
            likely = at(1.0, farthest=True)
        # Once this flight has been of use, a stretch that is in doubt is left to the next.
        plans = [at(_CAREFUL)] * (has_come_on and not may_arrive) + [likely, hopeful]
        self._leg = next((each.legs[0] for each in plans if _ends_safely(each)), None)
        self.is_stuck = not (self._leg or may_arrive)
        short = self._leg and route[1][self._leg.turn_off] < HEADWAY_S * lead.pace
        stalls = short and not (following or self._is_first or may_arrive or has_come_on)
        if stalls and not likely.obstacle:
            self.warning = (Why.NO_PLACE_TO_WAIT(),)
        if stalls or (
            likely.obstacle and not (following or has_come_on)
        ):  # she would be moved, and not arrive
            self._leg, self.is_stuck, self.goes_on = None, True, False

    def post(self) -> Point | None:
        """Once the place is near: just beyond it, as she stops short of the UAV."""
        now, place = self._now, self._leg and self._leg.end
        if self._post and not self._draws_her_safely(self._post):
            self._post = None
        if place and not self._post and _THERE_M < math.dist(now.her, place) < posts.AHEAD_M:
            her, there = complex(*now.her), complex(*place)
            post = there + cmath.rect(_STOPS_SHORT_M, cmath.phase(there - her))
            if self._draws_her_safely((post.real, post.imag)):
                self._post = post.real, post.imag
        return self._post

    def _draws_her_safely(self, post: Point) -> bool:
        now = self._now
        return (
            posts.can_signal_from(now, post)
            and posts.draws_her_on(now, post, _TURNS_RAD)
            and math.isfinite(walk_costs(now.chart.grid, self._lead.way.cost, now.her, post)[0])
            and not is_barred(now.chart.grid, now.her, np.array([post]))[0]
        )

    def stops_at(self, post: Point) -> Point:
        """Where she will, if she is shown "stay" now and the UAV keeps to that post."""
        now, gap = self._now, max(math.dist(self._now.her, post), 1e-9)
        walks = _REACTS_S / max(self._lead.seconds(now.her, post), 1e-9)
        share = max(min(walks, 1 - _STOPS_SHORT_M / gap), 0)
        x, y = (hers + share * (its - hers) for hers, its in zip(now.her, post, strict=True))
        return x, y

    def is_there(self, stop: Point) -> bool:
        """Whether that is the place to wait, or is as good, with nothing to gain by going on."""
        if (leg := self._leg) is None:
            return False
        now, gap = self._now, math.dist(stop, leg.end)
        slope_deg = slope_to_wait_on(now.chart.grid, np.array([stop]))[0]
        as_level = bool(slope_deg <= leg.slope_deg + _AS_LEVEL_DEG)
        if self._post:
            return gap < (_STOPS_SHORT_M if as_level else _THERE_M)
        is_passing = gap >= math.dist(now.her, leg.end) and leg.turn_off == 0
        return (as_level and gap < _STOPS_SHORT_M) or (is_passing and math.isfinite(slope_deg))


def can_wait_at(now: Situation, place: Point) -> bool:
    return math.isfinite(slope_to_wait_on(now.chart.grid, np.array([place]))[0])
