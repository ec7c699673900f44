"""Cuts her walk into legs, one for each flight. Each but the last ends where she can wait."""

import math
from enum import Enum
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.mission import homing
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.guide.waiting import Places, places_along
from tacitsar_ros.mission.situation import Situation

STAY_SHOWN_S = 20.0
MOST_FLIGHTS = 8
_SETTING_OFF_S = 40.0  # for the UAV to get ahead of her, and for her to react
_LED, _LED_AT_WORST = 1.15, 1.3  # a led walk wobbles and rests
_LEVEL_S_PER_DEG = 15.0  # of her walk, left to the next flight for a more level place
REST_S = 45.0  # kept in hand, so that one more rest does not leave her short of the place
HEADWAY_S = 60.0  # of her walk; less is not worth a flight


class Leg(NamedTuple):
    end: Point  # where she waits or, after the last leg, is met
    turn_off: int  # the index on her route from which she walks straight there
    walk_s: tuple[float, float]  # at her fastest and her slowest
    flight_s: float  # until it has landed, at her likely pace; the first counts from now
    slope_deg: float = 0.0  # where she waits
    is_safe: bool = True  # to wait at. Only an empty first leg is not.


class Obstacle(Enum):
    NO_WAY = "no_way"
    NO_PLACE_TO_WAIT = "no_place_to_wait"  # within one battery
    TOO_FAR = "too_far"  # from home, to make headway
    TOO_MANY_FLIGHTS = "too_many_flights"


class Legs(NamedTuple):
    """With an `obstacle`, these are the legs before it, and she does not arrive."""

    legs: tuple[Leg, ...]
    obstacle: Obstacle | None = None


class _Cutter:
    def __init__(self, now: Situation, points: Floats, costs: Floats, pace: float) -> None:
        self.now, self.points, self.costs, self.pace = now, points, costs, pace
        self.home = now.home or now.uav

    def point(self, index: int) -> Point:
        x, y = self.points[index].tolist()
        return x, y

    def home_s(self, at: Point) -> float:
        now = self.now
        way = homing.seconds_between(now.briefing, now.chart, at, self.home, now.wind)
        return way + homing.ROUND_HER_S

    def leg(self, end: Point, index: int, cost: float, begun_s: float, slope_deg: float) -> Leg:
        """`begun_s` is what the flight has taken when she sets off."""
        slow, fast = self.now.briefing.scenario.rescuee.speed
        walk_s = cost / max(fast, self.pace), _LED_AT_WORST * cost / min(slow, self.pace)
        flight_s = begun_s + _LED * cost / self.pace + STAY_SHOWN_S + self.home_s(end)
        return Leg(end, index, walk_s, flight_s, slope_deg)

    def last(self, walked: float, begun_s: float) -> Leg:
        end = self.point(-1)
        end = self.now.chart.nearest_meeting(end) or end
        leg = self.leg(end, len(self.points) - 1, float(self.costs[-1]) - walked, begun_s, 0.0)
        return leg._replace(flight_s=leg.flight_s - STAY_SHOWN_S)

    def to_wait(
        self, places: Places, walked: float, begun_s: float, has_s: float, farthest: bool
    ) -> Leg | None:
        """To the best place within reach: far along, and level."""
        now, grid = self.now, self.now.chart.grid
        walk_s = _LED * (places.cost - walked) / self.pace
        gain_s = (self.costs[places.turn_off] - walked) / self.pace
        nodes = grid.nodes_at(*grid.frame.to_grid(*places.at.T))
        least_s = homing.rough_seconds(now.briefing, now.chart, self.home, nodes, now.wind)
        may_fit = np.flatnonzero((gain_s >= 0) & (begun_s + walk_s + least_s < has_s))
        worth = gain_s - _LEVEL_S_PER_DEG * places.slope_deg * (not farthest)
        worth[gain_s < HEADWAY_S] -= has_s
        for each in may_fit[np.argsort(-worth[may_fit], kind="stable")]:
            x, y = places.at[each].tolist()
            cost, slope = float(places.cost[each]) - walked, float(places.slope_deg[each])
            leg = self.leg((x, y), int(places.turn_off[each]), cost, begun_s, slope)
            if leg.flight_s <= has_s:
                return leg
        return None


def plan_legs(
    now: Situation,
    route: tuple[Floats, Floats],
    pace: float,
    following: bool = False,
    extra_s: float = 0.0,
    farthest: bool = False,
) -> Legs:
    """`route` is as `WayOut.route` gives it, and `pace` is her likely speed where the cost is 1.

    The first leg is this flight's, from where the UAV is; she may be `following` it already. If
    that flight can get her to no place to wait, its leg is empty: she stays where she is.
    Its last signal takes `extra_s` beyond "stay". With `farthest`, a more level place is no better.
    """
    points, costs = route
    if len(points) == 0:
        return Legs((), Obstacle.NO_WAY)
    cut, reserve = _Cutter(now, points, costs, pace), now.briefing.mission.reserve
    at, walked, begun_s = cut.point(0), 0.0, 0.0
    if not following:
        out_s = homing.seconds_between(now.briefing, now.chart, now.uav, at, now.wind, lands=False)
        begun_s = out_s + _SETTING_OFF_S
    has_s = (now.empty_at - now.time if math.isfinite(now.empty_at) else now.full_s) - reserve
    legs: list[Leg] = []
    places = None
    while len(legs) < MOST_FLIGHTS:
        if (last := cut.last(walked, begun_s)).flight_s <= has_s:
            return Legs((*legs, last))
        places = places or places_along(now.chart.grid, points, costs)
        until_s = has_s - REST_S - extra_s * (not legs)
        leg = cut.to_wait(places, walked, begun_s, until_s, farthest)
        if not legs:
            leg = leg or cut.leg(at, 0, 0.0, begun_s, 0.0)._replace(is_safe=False)
        elif not leg or costs[leg.turn_off] - walked < HEADWAY_S * pace:
            too_far = cut.leg(at, 0, 2 * HEADWAY_S * pace, begun_s, 0.0).flight_s > until_s
            return Legs(tuple(legs), Obstacle.TOO_FAR if too_far else Obstacle.NO_PLACE_TO_WAIT)
        legs.append(leg)
        at, walked, has_s = leg.end, float(costs[leg.turn_off]), now.full_s - reserve
        # The climb after take-off is reckoned as a landing.
        out_s = homing.seconds_between(now.briefing, now.chart, cut.home, at, now.wind)
        begun_s = out_s + _SETTING_OFF_S
    return Legs(tuple(legs), Obstacle.TOO_MANY_FLIGHTS)
