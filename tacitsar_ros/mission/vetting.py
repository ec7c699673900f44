"""Checks a plan of one signal against the hazards that the game does not know."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.doubts import Doubt
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.ground.hazards import CLIFF, Hazards
from tacitsar_ros.ground.rock import part_around

_WAY_WITHIN = 1.5  # cells: a route along a way joins their centres, and so strays from it


def doubted(plan: Plan, doubts: Sequence[Alert]) -> Plan:
    if not doubts:
        return plan
    words = tuple(map(str, doubts))
    return replace(
        plan, guaranteed=False, doubts=plan.doubts + words, warnings=plan.warnings + words
    )


def _along(corners: Sequence[Sequence[float]], step_m: float) -> Floats:
    legs = [np.linspace(a, b, int(math.dist(a, b) / step_m) + 2) for a, b in pairwise(corners)]
    return np.vstack([corners[0], *legs])


def _is_by_a_way(hazards: Hazards, at: Floats, within_m: float) -> bool:
    column, row = map(int, hazards.frame.to_grid(*at))
    reach = int(within_m / hazards.frame.resolution)
    south, west = max(row - reach, 0), max(column - reach, 0)
    return bool(hazards.survey.ways[south : row + reach + 1, west : column + reach + 1].any())


def _touched(hazards: Hazards, points: Floats, way_m: float | None) -> list[tuple[str, Floats]]:
    """Each hazard, the worst first, with the first point in it that is not by a way."""
    found = []
    for name, layer in hazards.layers.items():
        inside = points[hazards.read(layer, points)]
        off = (at for at in inside if way_m is None or not _is_by_a_way(hazards, at, way_m))
        if (first := next(off, None)) is not None:
            found.append(("a cliff" if name == CLIFF else name, first))
    return found


def hazard_under(grid: Grid, at: Sequence[float]) -> str:
    """The worst that the survey has at a place; empty if there is none."""
    if not (grid.survey and grid.frame.covers(*at)):
        return ""
    point = np.array([at], float)
    found = _touched(Hazards(part_around(grid.survey, point, 0)), point, None)
    return found[0][0] if found else ""


def hazard_doubts(scenario: Scenario, plan: Plan) -> list[Alert]:
    """Of her way from where she really is to the landmark, on ground that has a survey."""
    grid = scenario.terrain
    if not (isinstance(grid, Grid) and grid.survey):
        return []
    her, step_m = tuple(scenario.rescuee.at), grid.survey.frame.resolution / 2
    route = [(each.x or 0.0, each.y or 0.0) for each in plan.rescuee_route]
    way_m, doubts = _WAY_WITHIN * grid.spacing, []
    hazards = Hazards(part_around(grid.survey, np.array([her, *route]), way_m))
    if np.isinf(grid.walking.low[grid.locate(her, "The rescuee")]):
        between = _touched(hazards, _along([her, route[0]], step_m), None)
        doubts += [Doubt.STARTS_AT_HAZARD(name) for name, _ in between[:1]]
    else:
        route.insert(0, her)
    touched = _touched(hazards, _along(route, step_m), way_m)
    return doubts + [
        Doubt.ROUTE_AT_HAZARD(name, grid.place(grid.locate(at, "Her route")))
        for name, at in touched[:1]
    ]
