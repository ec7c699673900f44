"""Keeps a guiding UAV's flights away from her."""

import math
from functools import partial
from itertools import pairwise

import numpy as np

from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.motion.airspace import preferring_margin
from tacitsar_ros.motion.gate import ways_round
from tacitsar_ros.motion.straighten import keeps_margin, leg_cost

_HER_STEPS_S, _PASSING_S = 5.0, 15.0


def least_m(now: Situation) -> float:
    """`gesture.min_distance`, with room for the sighting's noise and for her next steps."""
    steps = _HER_STEPS_S * now.briefing.scenario.rescuee.speed[1]
    return now.briefing.gesture.min_distance + min(2 * now.tracker.sigma, 15) + steps


def _is_flyable(now: Situation, line: list[Point]) -> bool:
    chart = now.chart
    return all(map(chart.node, line)) and all(
        math.isfinite(leg_cost(chart.grid, *leg)) for leg in pairwise(line)
    )


def kept_away(now: Situation, path: tuple[Point, ...], walks: bool = False) -> tuple[Point, ...]:
    """The same path, going round her wherever no-fly cells leave room; wider if she `walks` alone."""
    found = list(path[:1])
    keep_m = least_m(now) + walks * _PASSING_S * now.briefing.scenario.rescuee.speed[1]
    for start, end in pairwise(path):
        lines = ways_round(np.array(start), np.array(end), np.array(now.her), keep_m)
        routes = ([(x, y) for x, y in line.tolist()] for line in lines)
        flyable = (each for each in routes if _is_flyable(now, each))
        best = preferring_margin(flyable, partial(keeps_margin, now.chart.grid))
        found += (best or [start, end])[1:]
    return tuple(found)


def nearest_m(path: tuple[Point, ...], her: Point) -> float:
    """How near her a path comes."""
    ends = [complex(*at) - complex(*her) for at in path]
    feet = (a + min(max((-a / (b - a)).real, 0), 1) * (b - a) for a, b in pairwise(ends) if a != b)
    return min(map(abs, [ends[-1], *feet]))
