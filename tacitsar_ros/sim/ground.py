"""The ground as it truly is. This shares no search and no random draw with the planner."""

import math
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import ndimage, sparse, special
from scipy.sparse.csgraph import dijkstra

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.grid import Grid

EYE_M = 1.7
_STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1))


def slowness(slope: Any) -> Any:
    """Tobler's hiking function, as time over that on the level."""
    return np.exp(3.5 * (np.abs(slope + 0.05) - 0.05))


@lru_cache(512)
def _parts(count: int) -> Floats:
    return np.linspace(0, 1, count)


def smooth_shares(shape: tuple[int, ...], cells: float, random: np.random.Generator) -> Floats:
    """Uniform from 0 to 1, with a correlation of 1/e at that many cells."""
    normal = ndimage.gaussian_filter(
        random.normal(size=shape), min(cells, max(shape)) / 2, mode="wrap"
    )
    shares: Floats = special.ndtr(normal / max(np.sqrt(np.mean(normal**2)), 1e-12))
    return shares


class TrueGround:
    """One draw from a grid's cost intervals. Points are complex numbers: east + 1j * north."""

    def __init__(self, grid: Grid, length_m: float, random: np.random.Generator) -> None:
        self.grid, self.frame = grid, grid.frame
        timing = grid.timing or grid.walking
        low, high = grid.unflatten(timing.low), grid.unflatten(timing.high)
        # What each cell's time counts for when she picks her way.
        self.liking = 1 / grid.unflatten(grid.slowness) if grid.timing else np.ones(low.shape)
        shares = smooth_shares(low.shape, length_m / self.frame.resolution, random)
        self.cost = low + shares * np.subtract(
            high, low, out=np.zeros(low.shape), where=np.isfinite(low)
        )
        self._height = None
        if len(grid.height):
            height = grid.unflatten(grid.height)
            nearest = ndimage.distance_transform_edt(
                np.isnan(height), return_distances=False, return_indices=True
            )
            self._height = height[tuple(nearest)]

    def _cells(self, points: Any) -> tuple[Array, Array, Flags]:
        column, row = self.frame.to_grid(np.real(points), np.imag(points))
        inside = self.frame.holds(column, row)
        return (row * inside).astype(int), (column * inside).astype(int), inside

    def read(self, values: Array, points: Any, outside: float) -> Array:
        row, column, inside = self._cells(points)
        return np.where(inside, values[row, column], outside)

    def cost_at(self, points: Any) -> Array:
        return self.read(self.cost, points, np.inf)

    def height_at(self, points: Array) -> Array:
        if self._height is None:
            return np.zeros(points.shape)
        column, row = self.frame.to_grid(points.real, points.imag)
        found = np.empty(points.shape)
        ndimage.map_coordinates(self._height, [row - 0.5, column - 0.5], found, 1, "nearest")
        return found

    def height(self, at: complex) -> float:
        return float(self.height_at(np.array([at]))[0])

    def has_canopy(self, at: complex) -> bool:
        column, row = self.frame.to_grid(at.real, at.imag)
        canopy = self.grid.unflatten(self.grid.canopy)
        return bool(self.frame.holds(column, row) and canopy[int(row), int(column)])

    def _line(self, start: complex, end: complex) -> Array:
        return start + (end - start) * _parts(
            int(3 * abs(end - start) / self.frame.resolution) + 12
        )

    def in_view(self, her: complex, other: complex, z: float) -> bool:
        """Whether neither ground nor trees lie between her and a point `z` above sea level."""
        if self.has_canopy(her):
            return False
        ground = self.height_at(self._line(her, other))
        eye = ground[0] + EYE_M
        return bool((ground <= eye + (z - eye) * _parts(len(ground))).all())

    def is_open(self, start: complex, end: complex) -> bool:
        return bool(np.isfinite(self.cost_at(self._line(start, end))).all())

    @cached_property
    def centres(self) -> Array:
        rows, columns = np.indices(self.cost.shape).reshape(2, -1)
        x, y = self.frame.to_map(columns + 0.5, rows + 0.5)
        found: Array = x + 1j * y
        return found

    @cached_property
    def steps(self) -> Any:
        """The cost of each step between cells, as SciPy's sparse matrix."""
        rows, columns = self.cost.shape
        height = np.zeros((rows, columns)) if self._height is None else self._height
        costs, heights = np.pad(self.cost, 1, constant_values=np.inf), np.pad(height, 1)
        number, parts = np.arange(rows * columns).reshape(rows, columns), []

        def shifted(values: Array, east: int, north: int) -> Array:
            return values[1 + north : rows + 1 + north, 1 + east : columns + 1 + east]

        for east, north in _STEPS[: self.grid.neighbours]:
            metres, there = (
                math.hypot(east, north) * self.frame.resolution,
                shifted(costs, east, north),
            )
            slope = (shifted(heights, east, north) - height) / metres
            usable = np.isfinite(
                self.cost + there + shifted(costs, east, 0) + shifted(costs, 0, north)
            )
            usable &= np.abs(slope) <= math.tan(math.radians(self.grid.max_walking_slope))
            price = metres * (self.cost[usable] + there[usable]) / 2 * slowness(slope[usable])
            parts.append((price, number[usable], number[usable] + north * columns + east))
        price, tails, heads = map(np.concatenate, zip(*parts, strict=True))
        return sparse.csr_matrix((price, (tails, heads)), shape=(rows * columns,) * 2)

    def cell(self, at: complex) -> int:
        """The number of the nearest open cell."""
        return int(
            np.argmin(np.where(np.isinf(self.cost.ravel()), np.inf, np.abs(self.centres - at)))
        )

    def costs_from(self, at: complex) -> Floats:
        found: Floats = dijkstra(self.steps, indices=self.cell(at))
        return found

    def radio_limit(self, at: complex, meet: Flags, reach_m: float) -> float:
        """The cost of her best way to within reach of a place where they can meet."""
        if not meet.any():
            return math.inf
        rows, columns = ndimage.distance_transform_edt(
            ~meet, return_distances=False, return_indices=True
        )
        towards = self.centres[(rows * meet.shape[1] + columns).ravel()] - self.centres
        near = np.flatnonzero(np.abs(towards) < reach_m + self.frame.resolution)
        # The last part of her way is straight, from a cell's centre to the circle's very edge.
        starts, metres = self.centres[near], (np.abs(towards[near]) - reach_m).clip(1e-9)
        ends = starts + metres * np.exp(1j * np.angle(towards[near]))
        slope = (self.height_at(ends) - self.height_at(starts)) / metres
        last = metres * self.cost_at(ends) * slowness(slope.clip(-3, 3))
        return float((self.costs_from(at)[near] + last).min())
