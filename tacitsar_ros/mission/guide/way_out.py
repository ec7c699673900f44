"""Her best way, from anywhere, to a place where they can meet, if the UAV is to lead her."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Flags, Floats, Ints
from tacitsar_ros.core.terrain.lines import interpolated
from tacitsar_ros.ground.risk import risk_of
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import Point

# How much costlier ground counts where the UAV would lose sight of her, where a stumble would take
# her onto closed ground, and where the UAV cannot go with her.
_CANOPY, _EDGE, _NO_FLY = 1.9, 2.0, 10.0
_EDGE_M = 20.0  # the price of an edge falls to nothing over this
_ACROSS_M = 25.0  # this far into no-fly ground, it can still lead her from the other side
# Of the contact radius. Where she cannot walk on, the rest must allow for the noise.
_WITHIN_REACH, _ACROSS_CLOSED = 0.9, 0.7
_FIRST_STEPS_M = 3.0  # her position may be off by as much


# How many metres of plain ground she is led, to spare her one of steep ground or one beside a drop.
_STEEP, _DROP = 25.0, 80.0
# A way is safe with no more metres of each than this. Once she is on it, more is borne: she has to
# come back to it from wherever she strays.
_MOST_STEEP_M, _MOST_DROP_M, _UNDER_WAY = 22.0, 8.0, 1.5


class Exposure(NamedTuple):
    """The metres of a walk that are to be expected on steep ground, and beside a drop."""

    steep_m: float = 0.0
    drop_m: float = 0.0


class WayOut:
    """One search, backwards from all such places."""

    def __init__(self, chart: Chart, reach_m: float, allow_steep: bool = False) -> None:
        self.chart, self.reach_m, self.allow_steep = chart, reach_m, allow_steep
        self.under_way = False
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
        self.plain_cost, self.risk = self.cost, risk_of(grid)
        if risk := self.risk:
            self.steep, self.drop = (risk.on_nodes(grid, each) for each in (risk.steep, risk.drop))
            self.cost = self.cost * (
                1
                + _STEEP * (self.steep + risk.on_nodes(grid, risk.near_steep)) / 2
                + _DROP * self.drop
            )
        # A wider range of costs than the network's own, which its queue must allow for.
        costliest = min(
            walking.costliest_step
            * _CANOPY
            * _EDGE
            * _NO_FLY
            * (1 + (_STEEP + _DROP) * bool(risk)),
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

    def _nodes(self, at: Point) -> Ints:
        node = self.chart.foothold(at)
        if math.isinf(self._to_go[node]):
            return np.empty(0, np.int32)
        return self._network.path(self.cost, self._to_go, node, backward=True)

    def _exposure(self, nodes: Ints) -> Exposure:
        if self.risk is None or len(nodes) < 2:
            return Exposure()
        metres = np.hypot(*np.diff(self.chart.grid.xy(nodes)))
        steep, drop = self.steep[nodes], self.drop[nodes]
        return Exposure(*(float(metres @ (each[1:] + each[:-1]) / 2) for each in (steep, drop)))

    def exposure(self, at: Point) -> Exposure:
        """Of her best way, whether that is safe or not."""
        return self._exposure(self._nodes(at))

    def route(self, at: Point) -> tuple[Floats, Floats]:
        """The cells' centres, and her true cost up to each. Empty if no way is safe."""
        nodes = self._nodes(at)
        (steep_m, drop_m), borne = self._exposure(nodes), _UNDER_WAY if self.under_way else 1
        too_steep = steep_m > borne * _MOST_STEEP_M and not self.allow_steep
        if len(nodes) == 0 or too_steep or drop_m > borne * _MOST_DROP_M:
            return np.empty((0, 2)), np.empty(0)
        return np.column_stack(self.chart.grid.xy(nodes)), self._network.along(
            self.true_cost, nodes
        )

    def is_safe(self, at: Point) -> bool:
        return len(self.route(at)[0]) > 0

    def is_barred(self, start: Point, ends: Floats) -> Flags:
        """Whether each straight walk meets a cliff or water, however small, beyond her first steps."""
        if self.risk is None or not self.risk.barred.any():
            return np.zeros(len(ends), bool)
        hazards, lengths = self.risk.hazards, np.hypot(*(ends - start).T)
        shares = np.linspace(0, 1, 2 + int(2 * lengths.max(initial=0) / hazards.frame.resolution))
        points = start + shares[:, None, None] * (ends - start)
        met = hazards.read(self.risk.barred, points).reshape(len(shares), -1)
        found: Flags = (met & (np.outer(shares, lengths) > _FIRST_STEPS_M)).any(axis=0)
        return found
