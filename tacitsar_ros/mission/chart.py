"""The geometry that a mission asks of one terrain, each part worked out when first needed."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Floats, Ints, one
from tacitsar_ros.core.search.network import MAX_COST_RATIO, Network
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.uav_distances import ChartedSky, OpenSky, uav_distances
from tacitsar_ros.ground.risk import DEAREST, risk_of
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.motion.straighten import keeps_margin, leg_cost, straighten

_FIELD_BYTES = 2**29


class Chart:
    def __init__(self, grid: Grid, landmarks: dict[str, Point]) -> None:
        self.grid, self.landmarks, self.cell_m = grid, landmarks, grid.frame.resolution
        self.goals = {name: node for name, at in landmarks.items() if (node := self.node(at))}
        # Closures, so that the fields go with the chart and wait for no garbage collection.
        walking, goals = grid.walking, self.goals
        self.to_go = lru_cache(max(2, _FIELD_BYTES // (8 * grid.size)))(
            lambda name: walking.field(walking.low, goals[name], backward=True).distance
        )
        self._flights = lru_cache(2)(lambda node: uav_distances(grid, grid.flying, node))

    def node(self, at: Point) -> int:
        """0 if it is off the map."""
        column, row = self.grid.frame.to_grid(at[0], at[1])
        if not self.grid.frame.holds(column, row):
            return 0
        return (int(row) + 1) * self.grid.stride + int(column) + 1

    def point(self, node: int) -> Point:
        column, row = self.grid.cells(int(node))
        return self.grid.frame.to_map(column + 0.5, row + 0.5)

    def foothold(self, at: Point) -> int:
        """The open cell at a position or beside it; 0 if there is none."""
        node, stride = self.node(at), self.grid.stride
        if node == 0 or self.grid.walking.low[node] < math.inf:
            return node
        around = [node + north * stride + east for north in (-1, 0, 1) for east in (-1, 0, 1)]
        found = [each for each in around if self.grid.walking.low[each] < math.inf]
        return min(found, key=lambda each: math.dist(self.point(each), at), default=0)

    def on_foot(self, at: Point) -> Point:
        """A position, moved just into the nearest open cell if its own is closed."""
        node = self.foothold(at)
        if node in (0, self.node(at)):
            return at
        frame = self.grid.frame
        corner = np.array(self.grid.cells(node))
        return frame.to_map(*np.clip(frame.to_grid(*at), corner + 0.05, corner + 0.95).tolist())

    def can_meet(self, at: Point) -> bool:
        return bool(self.meeting_places[self.node(at)])

    @cached_property
    def _wary_walking(self) -> Network:
        """Her network, with steep ground and drops priced."""
        risk, walking = risk_of(self.grid), self.grid.walking
        if risk is None:
            return walking
        costliest = min(walking.costliest_step * DEAREST, walking.cheapest_step * MAX_COST_RATIO)
        low = walking.low * risk.on_grid(self.grid)[1]
        return replace(walking, low=low, upper=1.0, costliest_step=costliest)

    @cached_property
    def _from_meeting_places(self) -> Floats:
        walking = self._wary_walking
        starts = np.flatnonzero(self.grid.meet & np.isfinite(walking.low)).astype(np.int32)
        if len(starts) == 0:
            return np.full(self.grid.size, np.inf)
        return walking.field(walking.low, starts).distance

    def ground_route(self, to: Point) -> tuple[Point, ...]:
        """The best walk there from any place where they can meet; empty if there is none."""
        walking, end, spent = self._wary_walking, self.foothold(to), self._from_meeting_places
        if math.isinf(spent[end]):
            return ()
        nodes = walking.path(walking.low, spent, end)
        turns = np.r_[True, np.diff(nodes, 2) != 0][: len(nodes) - 1]
        return (*map(self.point, nodes[:-1][turns]), to)

    def remaining(self, at: Point, name: str) -> float:
        """Her low cost from a position to a landmark."""
        return float(self.to_go(name)[self.foothold(at)]) if name in self.goals else math.inf

    def route(self, at: Point, name: str) -> Ints:
        """A likely route of hers; empty if there is none."""
        if math.isinf(self.remaining(at, name)):
            return np.empty(0, np.int32)
        walking = self.grid.walking
        return walking.path(walking.low, self.to_go(name), self.foothold(at), backward=True)

    @cached_property
    def meeting_places(self) -> Array:
        places: Array = self.grid.meet & np.isfinite(self.grid.walking.low)
        places[list(self.goals.values())] = True
        if self.grid.flying is not None:
            places &= np.isfinite(self.grid.flying.low)
        return places

    @cached_property
    def _nearest_places(self) -> Array:
        closed = ~self.meeting_places.reshape(-1, self.grid.stride)
        rows, columns = ndimage.distance_transform_edt(
            closed, return_distances=False, return_indices=True
        )
        nodes: Array = (rows * self.grid.stride + columns).ravel()
        return nodes

    def nearest_meeting(self, at: Point) -> Point | None:
        """The centre of the nearest cell in which they can meet."""
        if not (node := self.node(at)):
            return None
        stride = self.grid.stride
        found = self._nearest_places[
            [node, node - 1, node + 1, node - stride, node + stride]
        ].tolist()
        places = [self.point(each) for each in found if each > 0 and self.meeting_places[each]]
        return min(places, key=lambda place: math.dist(place, at), default=None)

    def flights_from(self, at: Point) -> OpenSky | ChartedSky:
        return self._flights(self.node(at))

    def flight_cost(self, start: Point, end: Point) -> float:
        """Infinite if there is no way. Searches from `start` are kept, so pass the fixed end there."""
        if self.grid.flying is None or not (self.node(start) and self.node(end)):
            return math.dist(start, end)
        return float(self.flights_from(start).to(one(self.node(end)))[0])

    def flight(self, start: Point, stops: Iterable[Point]) -> tuple[Point, ...]:
        """Straight legs through each stop that can be reached, clear of no-fly cells."""
        path = [start]
        for stop in stops:
            clear = math.isfinite(leg_cost(self.grid, path[-1], stop))
            if (
                not (clear and keeps_margin(self.grid, [path[-1], stop]))
                and self.node(path[-1])
                and self.node(stop)
                and math.isfinite(self.flight_cost(path[-1], stop))
            ):
                route = self.grid.places(self.flights_from(path[-1]).route(self.node(stop)))
                corners: Floats = straighten(self.grid, route, path[-1])
                path += [(x, y) for x, y in corners[1:].tolist()]
                clear = clear and path[-1] != stop
            if clear:
                path.append(stop)
        return tuple(path)
