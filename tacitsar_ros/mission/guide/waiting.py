"""Where she can be left to wait: level, open ground near her way, well clear of hazards."""

import math
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Array, Flags, Floats, Ints
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.lines import walk_costs
from tacitsar_ros.ground.hazards import CLIFF, STEEP, WATER, hazards_of

_STEEPEST_DEG = 22.0  # there, and on average over the ground on which she may come to a stop
_CLEAR_M = {CLIFF: 30.0, WATER: 30.0, STEEP: 12.0}
_COARSE_CLEAR = 1.5
_AROUND = np.exp(2j * math.pi * np.arange(8) / 8)
_STOPS_WITHIN = np.r_[0, 12 * _AROUND]  # metres
_ASIDE = np.r_[0, 12 * _AROUND, 24 * _AROUND]  # metres from her route
_DEG_PER_M_ASIDE = 0.15
_APART_M, _SAMPLE_M = 10.0, 2.5


class Places(NamedTuple):
    """In the order of her route."""

    at: Floats  # rows of x and y
    turn_off: Ints  # the index on her route from which she walks straight there
    cost: Floats  # hers, from the route's start
    slope_deg: Floats


def _spread(points: Floats, offsets: Array) -> Floats:
    found: Floats = (points[:, None] + np.column_stack([offsets.real, offsets.imag])).reshape(-1, 2)
    return found


def slope_to_wait_on(grid: Grid, points: Floats) -> Floats:
    """In degrees, at each row of x and y; infinite where she should not be left."""
    around, each = _spread(points, _STOPS_WITHIN), (len(points), len(_STOPS_WITHIN))
    nodes = grid.nodes_at(*grid.frame.to_grid(*around.T))
    unfit = (nodes == 0) | grid.canopy[nodes] | np.isinf(grid.walking.low[nodes])
    if grid.flying is not None:
        unfit |= np.isinf(grid.flying.low[nodes])
    fit, slope = ~unfit.reshape(each).any(axis=1), np.zeros(len(points))
    if hazards := hazards_of(grid):
        slopes = hazards.read(hazards.slope, around).reshape(each)
        slope = np.maximum(slopes[:, 0], slopes.mean(axis=1))
        for name, clear_m in _CLEAR_M.items():
            fit &= hazards.metres_to(name, points) >= clear_m * _COARSE_CLEAR**hazards.is_coarse
    return np.where(fit & (slope <= _STEEPEST_DEG), slope, np.inf)


def passes_no_hazard(grid: Grid, starts: Floats, ends: Floats, clear_m: float = 0.0) -> Flags:
    """Whether each straight walk keeps off closed ground, and so far from every hazard."""
    fit: Flags = np.isfinite(walk_costs(grid, grid.walking.low, starts, ends))
    if len(starts) and (hazards := hazards_of(grid)):
        count = int(np.hypot(*(ends - starts).T).max() / _SAMPLE_M) + 2
        line = np.linspace(starts, ends, count, axis=1)
        for name in hazards.layers:
            fit &= hazards.metres_to(name, line).reshape(-1, count).min(axis=1) > clear_m
    return fit


def places_along(grid: Grid, points: Floats, costs: Floats) -> Places:
    """The best one beside each stretch of a route, where there is any."""
    marks = np.arange(0, len(points), math.ceil(_APART_M / grid.frame.resolution))
    near, starts = _spread(points[marks], _ASIDE), np.repeat(points[marks], len(_ASIDE), axis=0)
    slope = slope_to_wait_on(grid, near)
    fit = np.flatnonzero(np.isfinite(slope))
    slope[fit[~passes_no_hazard(grid, starts[fit], near[fit])]] = np.inf
    prices = slope.reshape(-1, len(_ASIDE)) + _DEG_PER_M_ASIDE * np.abs(_ASIDE)
    found = np.flatnonzero(np.isfinite(prices).any(axis=1))
    best = found * len(_ASIDE) + prices[found].argmin(axis=1)
    aside = walk_costs(grid, (grid.timing or grid.walking).midpoint.low, starts[best], near[best])
    turn_off = marks[found].astype(np.int32)
    return Places(near[best], turn_off, costs[turn_off] + aside, slope[best])
