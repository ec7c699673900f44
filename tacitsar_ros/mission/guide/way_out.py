"""Her best way, from anywhere, to a place where they can meet, if the UAV is to lead her."""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Floats
from tacitsar_ros.core.terrain.lines import interpolated
from tacitsar_ros.ground.risk import DEAREST, Exposure, is_barred, risk_of
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import Point

# How much costlier ground counts where the UAV would lose sight of her, where a stumble would take
# her onto closed ground, and where the UAV cannot go with her.
_CANOPY, _EDGE, _NO_FLY = 1.9, 2.0, 10.0
_EDGE_M = 20.0  # the price of an edge falls to nothing over this
_ACROSS_M = 25.0  # this far into no-fly ground, it can still lead her from the other side
# Of the contact radius. Where she cannot walk on, the rest must allow for the noise.
_WITHIN_REACH, _ACROSS_CLOSED = 0.9, 0.7


# A way is safe with no more metres than these to be expected beside a drop, and on steep ground.
# On a coarse map every hillside adds its small chance of that, so the limit is another.
_MOST_DROP_M, _MOST_STEEP_M, _MOST_HIDDEN_STEEP_M = 8.0, 10.0, 28.0
_UNDER_WAY_M = 10.0  # more of steep ground, once she is on it: she must come back when she strays


class WayOut:
    """One search, backwards from all such places."""

    def __init__(self, chart: Chart, reach_m: float, allow_steep: bool = False) -> None:
        self.chart, self.reach_m, self.allow_steep = chart, reach_m, allow_steep
        self.under_way = False
        self._routes: dict[int, tuple[Floats, Floats, Exposure]] = {}  # the last, by its first node
        grid, walking = chart.grid, chart.grid.walking

        def metres_to(cells: Array) -> Array:
            if not cells.any():
                return np.full(grid.size, np.inf)
            found: Array = ndimage.distance_transform_edt(~cells.reshape(-1, grid.stride)).ravel()
            return found * chart.cell_m

        closed = np.zeros(grid.size, bool)
        grid.unflatten(closed)[:] = np.isinf(grid.unflatten(walking.low))
        self.true_cost = (grid.timing or walking).midpoint.low
        self.cost: Floats = walking.midpoint.low * np.where(grid.canopy, _CANOPY, 1.0)
        room_m = metres_to(closed)
        self.cost *= 1 + (_EDGE - 1) * (1 - (room_m - chart.cell_m / 2) / _EDGE_M).clip(0, 1)
        if grid.flying is not None:
            depth_m = metres_to(np.isfinite(grid.flying.low))
            self.cost *= np.where(
                depth_m > max(_ACROSS_M, chart.cell_m), np.inf, np.where(depth_m, _NO_FLY, 1)
            )
        self.risk, self.steep = risk_of(grid), np.zeros(grid.size)
        if self.risk:
            self.steep, price = self.risk.on_grid(grid)
            self.cost = self.cost * price
        # A wider range of costs than the network's own, which its queue must allow for.
        costliest = min(
            walking.costliest_step * _CANOPY * _EDGE * _NO_FLY * (DEAREST if self.risk else 1),
            walking.cheapest_step * 1e9,
        )
        self._network = replace(walking, low=self.cost, upper=1.0, costliest_step=costliest)
        within_m = reach_m * np.where(room_m > reach_m, _WITHIN_REACH, _ACROSS_CLOSED)
        ends = (metres_to(chart.meeting_places) <= within_m) & np.isfinite(self.cost)
        self._to_go = np.full(grid.size, np.inf)
        if ends.any():
            sources = np.flatnonzero(ends).astype(np.int32)
            self._to_go = self._network.field(self.cost, sources, backward=True).distance

    def to_go(self, points: object) -> Floats:
        """Infinite where there is no way."""
        found = interpolated(self.chart.grid, self._to_go, points)
        found[np.isnan(found)] = np.inf
        return found

    def _best(self, at: Point) -> tuple[Floats, Floats, Exposure]:
        node = self.chart.foothold(at)
        if math.isinf(self._to_go[node]):
            return np.empty((0, 2)), np.empty(0), Exposure()
        if node not in self._routes:
            nodes = self._network.path(self.cost, self._to_go, node, backward=True)
            points = np.column_stack(self.chart.grid.xy(nodes))
            exposure = self.risk.exposure(points) if self.risk else Exposure()
            self._routes = {node: (points, self._network.along(self.true_cost, nodes), exposure)}
        return self._routes[node]

    def exposure(self, at: Point) -> Exposure:
        """Of her best way, whether that is safe or not."""
        return self._best(at)[2]

    def bears(self, exposure: Exposure) -> bool:
        is_coarse = self.risk is not None and self.risk.hazards.is_coarse
        most_m = (
            _MOST_HIDDEN_STEEP_M if is_coarse else _MOST_STEEP_M
        ) + _UNDER_WAY_M * self.under_way
        too_steep = exposure.steep_m > most_m and not self.allow_steep
        return not (too_steep or exposure.drop_m > _MOST_DROP_M * (1 + self.under_way / 2))

    def route(self, at: Point) -> tuple[Floats, Floats]:
        """The cells' centres, and her true cost up to each. Empty if no way is safe."""
        points, costs, exposure = self._best(at)
        safe = self.bears(exposure) and not self._is_cut_off(at)
        return (points, costs) if safe else (points[:0], costs[:0])

    def _is_cut_off(self, at: Point) -> bool:
        """Whether her own cell is closed, and a cliff or water lies before the nearest open one."""
        foot = self.chart.on_foot(at)
        return foot != at and bool(is_barred(self.chart.grid, at, np.array([foot]))[0])

    def is_safe(self, at: Point) -> bool:
        return len(self.route(at)[0]) > 0
