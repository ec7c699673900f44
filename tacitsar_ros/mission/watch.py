"""Where a UAV with a short-sighted sensor waits, so as to keep her in view and meet her early."""

import math

import numpy as np

from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.situation import Situation

# Shares of the sensor's range: how far ahead a post is taken, and how far from her it may be.
_LEAD, _LEASH = 0.35, 0.7
_LEAVE_EARLY_S = 20.0
_ASIDE = 0.8  # of how far ahead it is
_DETOUR = 1.3  # an epsilon walker's route, and a little more


def _along(now: Situation, name: str, cost: float) -> Point:
    """Where her likely route is, that much cost after the last sighting."""
    route = now.chart.route(now.her, name)
    if len(route) == 0 or cost <= 0:
        return now.her
    to_go = now.chart.to_go(name)[route]
    return now.chart.point(route[min(int(np.searchsorted(to_go[0] - to_go, cost)), len(route) - 1)])


def reckoned(now: Situation, name: str) -> Point:
    """Where she probably is."""
    return now.her if now.in_sight else _along(now, name, now.unseen_s * now.belief.speed[1] / 1.2)


def post(now: Situation, name: str, present: Point | None) -> Point:
    """The nearest place to meet if she is in view from there, and else a point on her way."""
    chart, her, range_m = now.chart, reckoned(now, name), now.briefing.mission.sensor_range
    gap = math.dist(present, her) if present else math.inf
    useful = present is not None and gap < _LEASH * range_m
    place = chart.nearest_meeting(her)
    if place and (distance := math.dist(place, her)) < max(0.6 * range_m, now.reach_m):
        waiting = present is not None and useful and bool(chart.meeting_places[chart.node(present)])
        within = distance < now.reach_m - now.tracker.sigma < gap - 2 * now.tracker.sigma
        better = distance < gap - max(0.2 * gap, 4 * now.tracker.sigma) or within
        return present if present and waiting and not better else place
    if present and useful:
        return present
    ahead = (chart.point(node) for node in chart.route(her, name))
    x, y = next((at for at in ahead if math.dist(at, her) >= _LEAD * range_m), her)
    if now.guides:  # beside her way, or she would walk beneath it
        east, north = (her[1] - y) * _ASIDE, (x - her[0]) * _ASIDE
        sides = (x + east, y + north), (x - east, y - north)
        return next(
            (
                at
                for at in sides
                if chart.node(at) and math.isfinite(chart.flight_cost(now.uav, at))
            ),
            (x, y),
        )
    return x, y


def cost_between(now: Situation, name: str, rendezvous: Point) -> float:
    """Her low cost from the last sighting to the rendezvous; negative once she is past it."""
    gap = now.chart.remaining(now.her, name) - now.chart.remaining(rendezvous, name)
    return gap if math.isfinite(gap) else math.dist(now.her, rendezvous)


def time_to_leave(now: Situation, name: str, rendezvous: Point) -> bool:
    """Whether she, out of sight, could otherwise get to the rendezvous first."""
    way = (
        min(cost_between(now, name, rendezvous), 2 * math.dist(now.her, rendezvous))
        - 2 * now.reach_m
    )
    flight = 1.2 * now.flight_s(rendezvous, now.uav) + now.briefing.scenario.settings.margin
    return now.unseen_s + flight + _LEAVE_EARLY_S >= way / now.walk_speed[1]


def overdue_at(now: Situation, seen: float, slowest_s: float) -> float:
    return seen + _DETOUR * slowest_s + 3 * now.briefing.mission.sighting_timeout
