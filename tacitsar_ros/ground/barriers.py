"""Closes those cells and steps of a grid that would take her over a surveyed cliff or water."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Bytes, Flags, Floats
from tacitsar_ros.core.search.adjacency import STEPS
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.ground.features import lines_onto
from tacitsar_ros.ground.surveying import sampled

_SAMPLES = 2  # along the side of a survey's cell


class Closures(NamedTuple):
    closed: Flags
    crossing: Flags  # open whatever they hold, as a way crosses there
    steps: Bytes  # for each cell, a bit for each of `STEPS` that is closed


def _beside(values: Array, east: int, north: int) -> Array:
    """Each cell's neighbour's value; False off the edge."""
    rows, columns = values.shape
    return np.pad(values, 1)[1 + north : 1 + north + rows, 1 + east : 1 + east + columns]


class Barriers:
    """Cliffs and water, without the ways that are trusted over them, on a survey's frame."""

    def __init__(self, barred: Flags, frame: Frame) -> None:
        self._barred, self._frame = barred, frame

    def _touch(self, x: Floats, y: Floats, east: Array | float, north: Array | float) -> Flags:
        """Whether the line from each point, so far east and north, meets one."""
        frame, met = self._frame, np.zeros(len(x), bool)
        start, end = np.array(frame.to_grid(x, y)), np.array(frame.to_grid(x + east, y + north))
        last = np.array([[frame.columns - 1], [frame.rows - 1]])
        count = math.ceil(np.hypot(*(end - start)).max(initial=0) * _SAMPLES)
        for part in np.linspace(0, 1, count + 1):
            column, row = (start + part * (end - start)).astype(np.intp).clip(0, last)
            met |= self._barred[row, column]
        return met

    def _in_reach(self, cells: Frame, points: Floats, corner: Array) -> tuple[Floats, Flags]:
        """The centres of the cells at some corners, and whether she can walk there from the points."""
        centres = np.column_stack(cells.to_map(*(corner + 0.5).T))
        x, y = points.T
        return centres, ~self._touch(x, y, centres[:, 0] - x, centres[:, 1] - y)

    def _landing(self, cells: Frame, end: Floats) -> Floats:
        """The nearest centre of a cell on the side where a crossing ends; none if none is near."""
        around = np.floor(cells.to_grid(*end)) + np.array([(0, 0), *STEPS])
        centres, clear = self._in_reach(cells, np.tile(end, (len(around), 1)), around)
        found: Floats = centres[clear][np.hypot(*(centres[clear] - end).T).argsort()[:1]]
        return found

    def _crossed(self, cells: Frame, crossings: Sequence[Floats]) -> tuple[Flags, Flags]:
        """The cells of the crossings, and those of them at which she can step on or off."""
        lines = [
            np.vstack([self._landing(cells, each[0]), each, self._landing(cells, each[-1])])
            for each in crossings
        ]
        points, ashore = np.vstack([np.empty((0, 2)), *lines]), lines_onto([], cells)
        corner = np.floor(np.column_stack(cells.to_grid(*points.T))).astype(int)
        column, row = corner[self._in_reach(cells, points, corner)[1] & cells.holds(*corner.T)].T
        ashore[row, column] = True
        return lines_onto(lines, cells), ashore

    def _arms(self, cells: Frame) -> list[Flags]:
        """For each of `STEPS`, the cells whose own half of that step meets one."""
        reach = math.ceil(0.71 * cells.resolution / self._frame.resolution) + 1
        near = sampled(ndimage.maximum_filter(self._barred, 2 * reach + 1), self._frame, cells)
        (rows, columns), half_m = np.nonzero(near), cells.resolution / 2
        x, y = cells.to_map(columns + 0.5, rows + 0.5)
        arms = [np.zeros(near.shape, bool) for _ in STEPS]
        for arm, (east, north) in zip(arms, STEPS, strict=True):
            arm[rows, columns] = self._touch(x, y, east * half_m, north * half_m)
        return arms

    def closures(
        self, cells: Frame, is_open: Flags, trail: Flags, crossings: Sequence[Floats]
    ) -> Closures:
        """No more cells are closed than part the two sides, and those of a trail last.

        Closing steps alone would not do: she is also led in straight lines, from cell to cell.
        """
        crossing, ashore = self._crossed(cells, crossings)
        closed = ~is_open & ~crossing
        steps = np.zeros(closed.shape, np.uint8)
        if not self._barred.any():
            return Closures(closed, crossing, steps)
        closed |= sampled(self._barred, self._frame, cells) & ~crossing
        arms, plain, afloat = self._arms(cells), ~closed & ~crossing, crossing & ~ashore
        for bit, (east, north) in enumerate(STEPS):
            met = arms[bit] | _beside(arms[STEPS.index((-east, -north))], east, north)
            leaves = afloat | _beside(afloat, east, north)
            along = crossing & _beside(crossing, east, north)
            steps[(met | leaves) & ~along] |= 1 << bit
            if not (east and north):
                gives_way = np.where(trail == _beside(trail, east, north), arms[bit], ~trail)
                closed |= met & plain & _beside(plain, east, north) & gives_way
        return Closures(closed, crossing, steps)
