"""Takes a mission's paths through the gate on distance from people."""

import math
from collections.abc import Iterable
from functools import partial
from itertools import pairwise

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.motion.airspace import preferring_margin
from tacitsar_ros.motion.gate import NEXT_STEPS_S, Gate, Person, short_of
from tacitsar_ros.motion.straighten import keeps_margin, leg_cost


def people(now: Situation, reckoned: Point | None = None) -> tuple[Person, ...]:
    """She may be where she was last seen, or where she is `reckoned` to be."""
    if not now.has_seen_her:
        return ()
    return (now.person._replace(at=reckoned, age_s=0.0), now.person) if reckoned else (now.person,)


def gate(now: Situation, reckoned: Point | None = None) -> Gate:
    """A contact radius under `gesture.min_distance` asks for a meeting that no gate would allow."""
    keep_m = now.briefing.gesture.min_distance
    applies = now.guides or now.briefing.scenario.settings.contact_radius >= keep_m
    return Gate(keep_m, people(now, reckoned) if applies else ())


def least_m(now: Situation) -> float:
    """How far to keep from a fresh position of hers, with room for her next steps."""
    return gate(now).keep_m(now.person._replace(age_s=0.0), NEXT_STEPS_S)


def _is_flyable(now: Situation, line: list[Point]) -> bool:
    chart, grid = now.chart, now.chart.grid
    if grid.flying is None and not len(grid.height) and not now.guides:
        return True  # it may fly anywhere, even off the map
    return all(map(chart.node, line)) and all(
        math.isfinite(leg_cost(grid, *leg)) for leg in pairwise(line)
    )


def _choose(now: Situation, lines: Iterable[Floats]) -> Floats | None:
    routes = ([(x, y) for x, y in line.tolist()] for line in lines)
    flyable = (each for each in routes if _is_flyable(now, each))
    best = preferring_margin(flyable, partial(keeps_margin, now.chart.grid))
    return None if best is None else np.array(best)


def kept_away(
    now: Situation,
    path: tuple[Point, ...],
    reckoned: Point | None = None,
    ahead_s: float = NEXT_STEPS_S,
    homeward: bool = False,
) -> tuple[Point, ...]:
    """The same path, going round her. With no room for that it stops short, unless `homeward`."""
    if len(path) < 2:
        return path
    choose = partial(_choose, now)
    found = gate(now, reckoned).route(np.array(path), choose, ahead_s, homeward=homeward)
    return tuple((x, y) for x, y in found.tolist())


def ending_clear(now: Situation, path: tuple[Point, ...]) -> tuple[Point, ...]:
    """A path that makes for her last place, ended where it comes too near."""
    rule = gate(now)
    if rule.clears(np.array(path[-1:])):
        return path
    keep_m, her = rule.keep_m(now.person), np.array(now.her)
    clear = [at for at, corner in enumerate(path) if math.dist(corner, now.her) > keep_m]
    if not clear:
        return path[:1]
    start, end = np.array(path[clear[-1] : clear[-1] + 2])
    x, y = short_of(start, end, her, keep_m).tolist()
    return (*path[: clear[-1] + 1], (x, y))
