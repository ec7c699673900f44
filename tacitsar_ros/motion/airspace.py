"""What a flight must clear: no-fly cells, and the ground."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Flags, Floats, Ints
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.settings.errors import OutsideMap

Line = TypeVar("Line")

_GRAZE = 1e-6  # of a cell: a leg that touches a corner counts as entering each cell there
# A vehicle strays from its line. The margin is under half a cell, so a route through centres has it.
_MARGIN_M, _MARGIN_CELLS = 3.0, 0.4
_AROUND = np.exp(2j * np.pi * np.arange(32) / 32)
_OUT_M = np.geomspace(1, 3000, 120)


def crossed(frame: Frame, start: Any, end: Any) -> tuple[Floats, Floats]:
    """List a column and row in every cell that a straight leg touches, and the metres run there."""
    a, b = np.array(frame.to_grid(*start[:2])), np.array(frame.to_grid(*end[:2]))
    cuts = [np.array([0.0, 1.0])]
    for one, other, size in zip(a, b, (frame.columns, frame.rows), strict=True):
        lines = np.arange(np.ceil(max(min(one, other), 0)), min(max(one, other), size + 1))
        cuts.append((lines - one) / (other - one) if len(lines) else lines)
    parts = np.unique(np.concatenate(cuts))
    middles = a[:, None] + np.outer(b - a, (parts[1:] + parts[:-1]) / 2)
    edges = a[:, None] + np.outer(b - a, parts[1:-1])
    grazed = [edges + np.array([[x], [y]]) for x in (-_GRAZE, _GRAZE) for y in (-_GRAZE, _GRAZE)]
    cells = np.hstack([middles, *grazed])
    metres = np.zeros(cells.shape[1])
    metres[: len(parts) - 1] = np.diff(parts) * np.hypot(*(b - a)) * frame.resolution
    return cells, metres


def brushed(frame: Frame, points: Any) -> Ints:
    """The columns and rows within the margin of a line, but for those that its ends are near."""
    reach = min(_MARGIN_M / frame.resolution, _MARGIN_CELLS)
    line = np.array(frame.to_grid(*np.asarray(points, float)[:, :2].T)).T
    # A square smaller than a cell overlaps just the cells that hold one of its corners.
    sides = line + reach * np.array([[[-1, -1]], [[-1, 1]], [[1, -1]], [[1, 1]]])
    unit = Frame(frame.columns, frame.rows)
    ends = np.floor(sides[:, [0, -1]].reshape(-1, 2))
    cells = np.floor(
        np.hstack([crossed(unit, *leg)[0] for side in sides for leg in pairwise(side)])
    )
    at_an_end = (cells == ends[:, :, None]).all(axis=1).any(axis=0)
    found: Ints = cells[:, frame.holds(*cells) & ~at_an_end].astype(np.int32)
    return found


def preferring_margin(
    clear_lines: Iterable[Line], keeps_margin: Callable[[Line], bool]
) -> Line | None:
    """The first that keeps the margin, or else the first of all."""
    tight = None
    for line in clear_lines:
        if keeps_margin(line):
            return line
        if tight is None:
            tight = line
    return tight


class Ground:
    """Heights in the map frame. A void counts as the highest ground around it."""

    def __init__(self, frame: Frame, height: Array) -> None:
        self.frame, self._height = frame, height
        void = np.isnan(height)
        if void.any():
            patches, count = ndimage.label(void)
            rims = ndimage.maximum_filter(np.where(void, -np.inf, height), 3)
            highest = np.full(count + 1, -np.inf)
            np.maximum.at(highest, patches[void], rims[void])
            self._height = np.where(void, highest[patches], height)

    def highest_within(self, centre: Floats, radius_m: float) -> float:
        row, column = np.ogrid[: self.frame.rows, : self.frame.columns]
        own_column, own_row = self.frame.to_grid(*centre[:2])
        near = (column + 0.5 - own_column) ** 2 + (row + 0.5 - own_row) ** 2 <= (
            radius_m / self.frame.resolution + 1
        ) ** 2
        return float(self._height.max(where=near, initial=-np.inf))

    def at(self, points: Floats) -> Floats:
        column, row = self.frame.to_grid(points[:, 0], points[:, 1])
        height: Floats = ndimage.map_coordinates(
            self._height, [row - 0.5, column - 0.5], order=1, mode="nearest"
        )
        if not np.all(self.frame.holds(column, row) & np.isfinite(height)):
            raise OutsideMap("the route leaves the elevation model, so its height is unknown.")
        return height


@dataclass(frozen=True, eq=False)
class Airspace:
    """Without `ground`, the ground is level at z = 0."""

    no_fly: Sequence[tuple[Frame, Flags]] = ()
    ground: Ground | None = None

    def ground_at(self, points: Floats) -> Floats:
        return self.ground.at(points) if self.ground else np.zeros(len(points))

    def is_closed(self, points: Floats) -> Flags:
        """Whether each lies in a no-fly cell."""
        found = np.zeros(len(points), bool)
        for frame, closed in self.no_fly:
            column, row = frame.to_grid(points[:, 0], points[:, 1])
            on = frame.holds(column, row)
            found[on] |= closed[row[on].astype(int), column[on].astype(int)]
        return found

    def has_ground(self, points: Floats) -> Flags:
        """Whether each lies on the elevation model, if there is one."""
        if not self.ground:
            return np.ones(len(points), bool)
        frame = self.ground.frame
        found: Flags = frame.holds(*frame.to_grid(points[:, 0], points[:, 1]))
        return found

    def way_out(self, start: Floats, goal: Floats) -> Floats | None:
        """Where a straight line soon leaves the no-fly zone around `start`, with the margin if it can.

        A metre in the zone counts as three on the way to `goal`.
        """
        places = (complex(*start[:2]) + np.outer(_OUT_M, _AROUND)).ravel()
        costs = 3 * np.abs(places - complex(*start[:2])) + np.abs(places - complex(*goal[:2]))
        points = places.view(float).reshape(-1, 2)
        free = np.flatnonzero(self.has_ground(points) & ~self.is_closed(points))
        if not len(free):
            return None
        beside = (places[free, None] + 2**0.5 * _MARGIN_M * _AROUND[::4]).view(float)
        tight = self.is_closed(beside.reshape(-1, 2)).reshape(len(free), -1).any(axis=1)
        found: Floats = points[free[np.argmin(costs[free] + 20 * _MARGIN_M * tight)]]
        return found

    def is_clear(self, points: Floats) -> bool:
        """Whether a line of points touches no no-fly cell, other than one that it starts in."""
        for frame, closed in self.no_fly:
            first = np.floor(frame.to_grid(*points[0, :2]))
            for start, end in pairwise(points):
                cells = np.floor(crossed(frame, start, end)[0])
                cells = cells[
                    :, frame.holds(*cells) & np.any(cells != first[:, None], axis=0)
                ].astype(int)
                if closed[cells[1], cells[0]].any():
                    return False
        return True

    def keeps_margin(self, points: Floats) -> bool:
        """For a line that is clear."""
        return not any(
            closed[tuple(brushed(frame, points)[::-1])].any() for frame, closed in self.no_fly
        )

    def has_room(self, points: Floats) -> bool:
        return self.is_clear(points) and self.keeps_margin(points)

    def choose(self, lines: Iterable[Floats]) -> Floats | None:
        """The first that has room, or else the first that is clear."""
        return preferring_margin(filter(self.is_clear, lines), self.keeps_margin)


@lru_cache(maxsize=1)
def airspace_of(grid: Grid, origin_alt_m: float) -> Airspace:
    no_fly = (
        [] if grid.flying is None else [(grid.frame, np.isinf(grid.unflatten(grid.flying.low)))]
    )
    ground = (
        Ground(grid.frame, grid.unflatten(grid.height) - origin_alt_m) if len(grid.height) else None
    )
    return Airspace(no_fly, ground)
