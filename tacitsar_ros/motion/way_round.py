"""Finds a way to one place round no-fly cells, quickly and with nothing to compile."""

from functools import cached_property

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.csgraph import dijkstra

from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.motion.airspace import Airspace, preferring_margin

_SIDE = 160
_MOST_MARKED = 200_000
_NEAR, _TOUCHED = 9.0, 1000.0  # costs of a cell beside a no-fly one, and of one that holds any


class WayRound:
    """One search from `end` on coarse cells, over the square within `reach_m` of it."""

    def __init__(self, airspace: Airspace, end: Floats, reach_m: float) -> None:
        self.airspace, self.end, self.reach_m = airspace, end[:2], reach_m
        self._frame = Frame(_SIDE, _SIDE, 2 * reach_m / _SIDE, tuple(self.end - reach_m))

    def _cell(self, at: Floats) -> int:
        column, row = np.clip(self._frame.to_grid(*at[:2]), 0, _SIDE - 1).astype(int)
        return int(row * _SIDE + column)

    def _costs(self) -> Floats:
        touched = np.zeros((_SIDE, _SIDE), bool)
        x, y = self._frame.to_map(*(np.indices(touched.shape)[::-1] + 0.5))
        for frame, closed in self.airspace.no_fly:
            column, row = frame.to_grid(x, y)
            inside = frame.holds(column, row)
            touched[inside] |= closed[row[inside].astype(int), column[inside].astype(int)]
            marked = np.flatnonzero(closed)
            row, column = np.divmod(marked[:: len(marked) // _MOST_MARKED + 1], frame.columns)
            column, row = self._frame.to_grid(*frame.to_map(column + 0.5, row + 0.5))
            inside = self._frame.holds(column, row)
            touched[row[inside].astype(int), column[inside].astype(int)] = True
        beside = ndimage.binary_dilation(touched, np.ones((3, 3)))
        costs: Floats = np.where(touched, _TOUCHED, np.where(beside, _NEAR, 1.0))
        if ground := self.airspace.ground:
            costs[~ground.frame.holds(*ground.frame.to_grid(x, y))] = _TOUCHED
        return costs.ravel()

    @cached_property
    def _onward(self) -> Ints:
        costs, number = self._costs(), np.arange(_SIDE**2).reshape(_SIDE, _SIDE)
        pairs: tuple[tuple[Ints, Ints, float], ...] = (
            (number[:, :-1], number[:, 1:], 1),
            (number[:-1], number[1:], 1),
            (number[:-1, :-1], number[1:, 1:], 2**0.5),
            (number[:-1, 1:], number[1:, :-1], 2**0.5),
        )
        tails = np.concatenate([pair[0].ravel() for pair in pairs])
        heads = np.concatenate([pair[1].ravel() for pair in pairs])
        lengths = np.concatenate([np.full(pair[0].size, pair[2]) for pair in pairs])
        steps = sparse.csr_matrix(
            (lengths * (costs[tails] + costs[heads]), (tails, heads)), (_SIDE**2,) * 2
        )
        onward: Ints = dijkstra(steps, False, self._cell(self.end), return_predecessors=True)[1]
        return onward

    def line_from(self, start: Floats) -> Floats | None:
        """Its corners as rows of x and y; None if no clear way is found."""
        if self.airspace.has_room(straight := np.array([start[:2], self.end])):
            return straight
        cells = [self._cell(start)]
        while (cell := self._onward[cells[-1]]) >= 0:
            cells.append(cell)
        row, column = np.divmod(cells, _SIDE)
        points = np.vstack(
            [start[:2], np.column_stack(self._frame.to_map(column + 0.5, row + 0.5)), self.end]
        )
        kept = [0]
        while (here := kept[-1]) < len(points) - 1:
            # Ever shorter leaps, so that a long way takes few tests.
            leaps = np.unique(np.geomspace(1, len(points) - 1 - here, 8).round().astype(int))[::-1]
            legs = ([here, here + leap] for leap in leaps)
            clear = (leg for leg in legs if self.airspace.is_clear(points[leg]))
            found = preferring_margin(clear, lambda leg: self.airspace.keeps_margin(points[leg]))
            if found is None:
                return straight if self.airspace.is_clear(straight) else None
            kept.append(found[1])
        return points[kept]
