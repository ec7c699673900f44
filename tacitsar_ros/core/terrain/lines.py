"""Straight lines over a grid: what can be seen along them, and what walking them costs."""

import math

import numpy as np

from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.core.search.adjacency import TOBLER_BEST_DESCENT, tobler
from tacitsar_ros.core.search.jit import inline, kernel
from tacitsar_ros.core.terrain.grid import Grid

EYE_M = 1.6
# A hut or a cairn: anything taller is seen at least as well.
LANDMARK_M = 5.0
_SAMPLES = 4  # along a cell's side


@inline
def _cell(stride: int, size: int, column: float, row: float) -> int:
    """0, which is always closed, off the grid."""
    node = (math.floor(row) + 1) * stride + math.floor(column) + 1
    return node if 0 <= column < stride - 1 and 0 <= node < size else 0


@inline
def between(values: Floats, stride: int, column: float, row: float) -> float:
    """Interpolate among those of the four nearest cells that have a finite value; else NaN."""
    west, south = math.floor(column - 0.5), math.floor(row - 0.5)
    east, north, total, weights = column - 0.5 - west, row - 0.5 - south, 0.0, 0.0
    for corner in range(4):
        value = values[_cell(stride, len(values), west + corner % 2, south + corner // 2)]
        weight = (east if corner % 2 else 1 - east) * (north if corner // 2 else 1 - north)
        if math.isfinite(value):
            total, weights = total + weight * value, weights + weight
    return total / weights


@kernel
def _interpolate(values: Floats, stride: int, points: Floats, found: Floats) -> None:
    for index in range(len(found)):
        found[index] = between(values, stride, points[index, 0], points[index, 1])


@kernel
def _look(height: Floats, stride: int, lines: Floats, above: float, seen: Flags) -> None:
    for index in range(len(seen)):
        x0, y0, x1, y1 = lines[index, 0], lines[index, 1], lines[index, 2], lines[index, 3]
        eye, top = (
            between(height, stride, x0, y0) + EYE_M,
            between(height, stride, x1, y1) + above,
        )
        count = int(math.hypot(x1 - x0, y1 - y0) * _SAMPLES) + 1
        seen[index] = math.isfinite(eye + top)
        for sample in range(1, count):
            part = sample / count
            ground = between(height, stride, x0 + part * (x1 - x0), y0 + part * (y1 - y0))
            if ground > eye + part * (top - eye):
                seen[index] = False
                break


@kernel
def _walk(
    cost: Floats, height: Floats, stride: int, cell_m: float, lines: Floats, spent: Floats
) -> None:
    for index in range(len(spent)):
        x0, y0, x1, y1 = lines[index, 0], lines[index, 1], lines[index, 2], lines[index, 3]
        cells = math.hypot(x1 - x0, y1 - y0)
        count = int(cells * max(_SAMPLES, cell_m / 2)) + 1
        step_m, total, x, y = max(cells * cell_m / count, 1e-9), 0.0, x0, y0
        z = between(height, stride, x, y) if len(height) else 0.0
        for _ in range(count):
            east, north = x + (x1 - x0) / count, y + (y1 - y0) / count
            step = cost[_cell(stride, len(cost), east, north)] * step_m
            # As on the grid, she cannot slip through the corner of a closed cell.
            if math.isinf(
                cost[_cell(stride, len(cost), x, north)]
                + cost[_cell(stride, len(cost), east, y)]
                + step
            ):
                total = math.inf
                break
            if len(height):
                z, before = between(height, stride, east, north), z
                step *= tobler(min(abs((z - before) / step_m + TOBLER_BEST_DESCENT), 4.0))
            total, x, y = total + step, east, north
        spent[index] = total


def on_grid(grid: Grid, *ends: object) -> Floats:
    """Rows of a column and a row for each end. One point may stand for all rows."""
    arrays = [np.asarray(each, float).reshape(-1, 2) for each in ends]
    found = np.empty((max(map(len, arrays)) * all(map(len, arrays)), 2 * len(arrays)))
    for index, each in enumerate(arrays):
        found[:, 2 * index], found[:, 2 * index + 1] = grid.frame.to_grid(each[:, 0], each[:, 1])
    return found


def interpolated(grid: Grid, values: Floats, points: object) -> Floats:
    """One value a node, read between the cells' centres; NaN where none around is finite."""
    cells = on_grid(grid, points)
    _interpolate(values, grid.stride, cells, found := np.empty(len(cells)))
    return found


def visible(grid: Grid, eye: object, targets: object, above_m: float = LANDMARK_M) -> Flags:
    """Whether no ground hides each target, `above_m` up, from someone who stands at `eye`.

    Without an elevation, nothing is known to hide anything.

    >>> ridge = Grid(np.ones((1, 5)), resolution=100, elevation=[[0, 0, 20, 0, 0]])
    >>> visible(ridge, (50, 50), [(250, 50), (450, 50)]).tolist()
    [True, False]
    """
    lines = on_grid(grid, eye, targets)
    seen = np.ones(len(lines), bool)
    if len(grid.height):
        _look(grid.height, grid.stride, lines, float(above_m), seen)
    return seen


def walk_costs(grid: Grid, cost: Floats, starts: object, ends: object) -> Floats:
    """What each straight walk costs, slopes included; infinite if it touches a closed cell.

    >>> pond = Grid(np.array([[1, 1, np.inf, 1]]), resolution=10)
    >>> walk_costs(pond, pond.walking.low, (5, 5), [(15, 5), (35, 5)]).round().tolist()
    [10.0, inf]
    """
    lines = on_grid(grid, starts, ends)
    _walk(
        cost, grid.height, grid.stride, grid.frame.resolution, lines, spent := np.empty(len(lines))
    )
    return spent
