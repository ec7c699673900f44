"""Turns the UAV's route through cells into a few straight legs."""

from collections.abc import Sequence

import numpy as np

from tacitsar_ros.core.arrays import TOLERANCE, Floats
from tacitsar_ros.core.terrain.base import Place
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.motion.airspace import brushed, crossed


def leg_cost(grid: Grid, start: Sequence[float], end: Sequence[float]) -> float:
    """The UAV's high cost along a straight leg; infinite if that touches a no-fly cell."""
    if grid.flying is None:
        return float(np.hypot(end[0] - start[0], end[1] - start[1]))
    cells, metres = crossed(grid.frame, start, end)
    costs = grid.flying.high_at(grid.nodes_at(*cells))
    return float(costs @ metres) if np.all(np.isfinite(costs)) else np.inf


def keeps_margin(grid: Grid, line: Sequence[Sequence[float]] | Floats) -> bool:
    """Whether a line of finite cost also keeps a margin from no-fly cells."""
    return grid.flying is None or bool(
        np.isfinite(grid.flying.high_at(grid.nodes_at(*brushed(grid.frame, line)))).all()
    )


def straighten(grid: Grid, route: Sequence[Place], start: Sequence[float] | None = None) -> Floats:
    """Keep the corners of a route, as rows of x and y, beginning at any exact `start`.

    A leg replaces part of the route only if it keeps away from closed cells and costs no more, so
    the planned arrival time still holds.
    """
    points = np.array([(place.x, place.y) for place in route])
    corners = points[[0, -1]] if grid.flying is None or len(points) == 1 else _corners(grid, points)
    if start is None:
        return corners
    first = np.array([start[:2], corners[1]])
    direct = np.isfinite(leg_cost(grid, *first)) and keeps_margin(grid, first)
    return np.vstack([start, corners[1:] if direct else corners])


def _corners(grid: Grid, points: Floats) -> Floats:
    assert grid.flying is not None
    nodes = grid.nodes_at(*grid.frame.to_grid(*points.T))
    spent = grid.flying.along(grid.flying.high, nodes)
    kept, last = [0], len(points) - 1
    while (here := kept[-1]) < last:
        good, bad, trial = here + 1, last + 1, last
        while good + 1 < bad:
            allowed = (spent[trial] - spent[here]) * (1 + 100 * TOLERANCE)
            leg = points[[here, trial]]
            if leg_cost(grid, *leg) <= allowed and keeps_margin(grid, leg):
                good = trial
            else:
                bad = trial
            trial = (good + bad) // 2
        kept.append(good)
    return points[kept]
