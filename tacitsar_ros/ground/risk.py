"""How likely each metre of a led walk is to take her onto steep ground, or to a drop.

She wobbles, and her position is known only to some metres, so a hazard counts for some way around
it. A coarse map also hides hazards. Their chance there is a logistic fit to 5 m lidar of one
Tyrolean site, from its 30 m average; docs/mountains.md has the method.
"""

from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy import ndimage, special

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.ground.hazards import CLIFF, FALL, STEEP, WATER, Hazards, hazards_of

_WOBBLE_M, _DRIFT_M = 4.0, 12.0
# From the edge of a drop: all of the risk within the first, and none beyond the second.
_BRINK_M, _MARGIN_M = 7.0, 20.0
_FOOT = 0.3  # below a cliff she cannot fall off it, but may be drawn into a dead end
_FALL = 0.3
# The weights of 1, the slope, the roughness around, and the steepest slope around.
_HIDDEN_STEEP = -10.17, 20.05, 10.51, -6.76
_HIDDEN_CLIFF = -10.66, 14.19, 11.78, -5.43
_FITTED_M = 30.0
# How many metres of plain ground are walked, to spare one of steep ground or one beside a drop.
_STEEP_PRICE, _DROP_PRICE = 25.0, 80.0
DEAREST = 1 + _STEEP_PRICE + _DROP_PRICE
_FIRST_STEPS_M = 3.0  # her position may be off by as much
_PARTS = 5  # of a cell's side, at the most, at which a finer survey is read


class Exposure(NamedTuple):
    """The metres of a walk that are to be expected on steep ground, and beside a drop."""

    steep_m: float = 0.0
    drop_m: float = 0.0


class Risk:
    """Two shares from 0 to 1, on the survey's cells."""

    def __init__(self, hazards: Hazards) -> None:
        self.hazards, self._cell_m = hazards, hazards.frame.resolution
        self._grids: WeakKeyDictionary[Grid, tuple[Floats, Floats]] = WeakKeyDictionary()

    @cached_property
    def _terms(self) -> list[Array]:
        cells = max(round(_FITTED_M / self._cell_m), 1)
        east, west, north, south = self.hazards.rises(cells)
        slope = np.nan_to_num(np.hypot(east - west, north - south) / 2)
        rough, side = np.nan_to_num(np.hypot(east + west, north + south)), 2 * cells + 1
        # The fit gives the steepest slope around a negative weight, which must not hide a wall's foot.
        around = np.minimum(ndimage.maximum_filter(slope, side), slope + 0.3)
        return [np.ones(1), slope, ndimage.uniform_filter(rough, side), around]

    def _hidden(self, weights: tuple[float, ...]) -> Array:
        odds = sum(weight * term for weight, term in zip(weights, self._terms, strict=True))
        found: Array = special.expit(odds) * ~self.hazards.survey.ways
        return found

    @cached_property
    def steep(self) -> Array:
        layers = self.hazards.layers
        known = (layers[STEEP] | layers[CLIFF]).astype(np.float32)
        if self.hazards.is_coarse:
            return np.maximum(known, self._hidden(_HIDDEN_STEEP))
        around: Array = ndimage.gaussian_filter(known, _WOBBLE_M / self._cell_m)
        return np.maximum(around * ~self.hazards.survey.ways, known)

    @cached_property
    def _near_steep(self) -> Array:
        """Likewise, for someone who drifts along a hillside."""
        if self.hazards.is_coarse:
            return self.steep
        around: Array = ndimage.gaussian_filter(self.steep, _DRIFT_M / self._cell_m)
        return np.where(self.hazards.survey.ways, 0, np.minimum(2 * around, 1))

    @cached_property
    def drop(self) -> Array:
        hazards, layers = self.hazards, self.hazards.layers
        near = ((_MARGIN_M - hazards.distances(CLIFF)) / (_MARGIN_M - _BRINK_M)).clip(0, 1)
        found: Array = near * np.where(hazards.above_a_drop | layers[CLIFF], 1, _FOOT)
        found = np.maximum(found, _FALL * layers[FALL]) * np.where(hazards.survey.ways, _FOOT, 1)
        return np.maximum(found, self._hidden(_HIDDEN_CLIFF)) if hazards.is_coarse else found

    @cached_property
    def _barred(self) -> Array:
        """What she cannot walk through at all."""
        return self.hazards.layers[CLIFF] | self.hazards.layers[WATER]

    def bars(self, start: tuple[float, float], ends: Floats) -> Flags:
        """Whether each straight walk meets a cliff or water, however small, beyond its first steps."""
        lengths = np.hypot(*(ends - start).T)
        shares = np.linspace(0, 1, 2 + int(2 * lengths.max(initial=0) / self._cell_m))
        points = start + shares[:, None, None] * (ends - start)
        met = self.hazards.read(self._barred, points).reshape(len(shares), -1)
        found: Flags = (met & (np.outer(shares, lengths) > _FIRST_STEPS_M)).any(axis=0)
        return found

    def exposure(self, points: Floats) -> Exposure:
        """Along a line of corners."""
        run = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]
        count = int(2 * run[-1] / self._cell_m) + 1
        marks = (np.arange(count) + 0.5) * run[-1] / count
        line = np.column_stack([np.interp(marks, run, axis) for axis in points.T])
        shares = (self.hazards.read(each, line).mean() for each in (self.steep, self.drop))
        return Exposure(*(float(share * run[-1]) for share in shares))

    def on_grid(self, grid: Grid) -> tuple[Floats, Floats]:
        """For each node, the share that is steep, and the factor on the cost of walking there."""
        if grid not in self._grids:
            steep, near, drop = (
                self._on_nodes(grid, each) for each in (self.steep, self._near_steep, self.drop)
            )
            self._grids[grid] = steep, 1 + _STEEP_PRICE * (steep + near) / 2 + _DROP_PRICE * drop
        return self._grids[grid]

    def _on_nodes(self, grid: Grid, values: Array) -> Floats:
        """A layer's mean in each cell of a grid."""
        parts = min(max(round(grid.frame.resolution / self._cell_m), 1), _PARTS)
        row, column = np.indices((grid.frame.rows, grid.frame.columns)).reshape(2, -1)
        found, offsets = np.zeros(grid.size), (np.arange(parts) + 0.5) / parts
        cells = grid.unflatten(found)
        for east in offsets:
            for north in offsets:
                points = np.column_stack(grid.frame.to_map(column + east, row + north))
                cells += self.hazards.read(values, points).reshape(cells.shape) / parts**2
        return found


_FOUND: WeakKeyDictionary[Grid, Risk] = WeakKeyDictionary()


def risk_of(grid: Grid) -> Risk | None:
    """None if the grid has no heights."""
    if grid not in _FOUND and (hazards := hazards_of(grid)):
        shared = (each for each in _FOUND.values() if each.hazards is hazards)
        _FOUND[grid] = next(shared, None) or Risk(hazards)
    return _FOUND.get(grid)


def is_barred(grid: Grid, start: tuple[float, float], ends: Floats) -> Flags:
    risk = risk_of(grid)
    return risk.bars(start, ends) if risk else np.zeros(len(ends), bool)
