"""Chooses how wide a corridor to cut, and widens it when a sample turns out to need more."""

import math
import threading
from dataclasses import replace

import numpy as np

from tacitsar_ros.core.arrays import Ints, one
from tacitsar_ros.core.search.adjacency import NO_HEADING, Heading
from tacitsar_ros.core.walkers.corridor import Corridor
from tacitsar_ros.core.walkers.epsilon.drawing import Progress, tuned_rate
from tacitsar_ros.core.walkers.epsilon.ways import EpsilonWays, Guide
from tacitsar_ros.core.walkers.shortest import ShortestWays
from tacitsar_ros.core.walkers.start import Start
from tacitsar_ros.core.walkers.ways import Ways

# Samples stay usable until she has moved about this share of her way to the landmark.
NEAR_SHARE = 0.06
_SPARE_SHARE = 0.04


class WideningCorridors:
    """Ever wider corridors for one landmark and walker, cut when first needed.

    A drawn terrain is far from the worst one, so the first is narrower than the worst case needs.
    Every sample is checked against its corridor's bound, so no route is ever missed.
    """

    def __init__(self, her: Start, goal: int, walker: str, lengths_m: list[float]) -> None:
        self._her, self._goal, self._walker = her, goal, walker
        self._lengths_m = lengths_m
        self._lock = threading.Lock()
        self._cut: dict[int, tuple[Corridor, dict[float, Guide]]] = {}
        self._alike: dict[int, ShortestWays] = {}

    def prepare(self, level: int = 0) -> tuple[Corridor, dict[float, Guide]]:
        with self._lock:
            if level not in self._cut:
                self._cut[level] = self._cut_level(level)
            return self._cut[level]

    def solve(self, key: int, length_m: float, starts: Ints, tallied: bool) -> Ways:
        """Solve one batch in the narrowest corridor that is wide enough for it."""
        her, level = self._her, 0
        while True:
            her.workers.check()
            corridor, guides = self.prepare(level)
            ways: Ways | None
            if self._walker == "epsilon":
                guide = guides[length_m]
                ways = EpsilonWays.solve(her, corridor, guide, key, length_m, starts, tallied)
            elif her.walking.certain:
                ways = replace(self._certain(level, corridor), key=key)
            else:
                ways = ShortestWays.solve(corridor, key, length_m, her.workers)
            if ways is not None and ways.serves(starts):
                return ways
            level += 1

    def _certain(self, level: int, corridor: Corridor) -> ShortestWays:
        """Where nothing is drawn, all batches have the same routes."""
        with self._lock:
            if level not in self._alike:
                ways = ShortestWays.solve(corridor, 0, 0.0, self._her.workers)
                self._alike[level] = replace(ways, counts={})
            return self._alike[level]

    def _bound(self, route: Ints, heading: Heading, level: int) -> tuple[float, float]:
        """The low cost of a route, and what the best route is unlikely to exceed in a sample."""
        low, high = self._her.walking.span(route, heading)
        independent = float(len(route))
        if max(self._lengths_m):
            independent *= self._her.terrain.spacing / (2 * max(self._lengths_m))
        # Three standard deviations above the mean of so many uniform draws.
        share = min(1.0, 0.5 + 0.87 / math.sqrt(max(independent, 1))) if level == 0 else 1.0
        spare = _SPARE_SHARE if high > low else 0.0
        spread = self._her.spread_cost * (2 if heading.goal >= 0 else 1)
        return low, (low * (1 + spare) + share * (high - low) + spread) * 1.25 ** max(level - 1, 0)

    def _in_likely_order(self, nodes: Ints, heading: Heading) -> Ints:
        """Where intervals differ in width, middle costs foretell a sample's order; low ones do not."""
        walking, barred = self._her.walking, np.full(self._her.walking.size, np.inf)
        barred[nodes] = 0
        middle = walking.midpoint.low
        order = walking.field(
            middle, self._goal, backward=True, ahead=barred, bound=1e300, heading=heading
        ).order
        return order if len(order) == len(nodes) else nodes

    def _cut_level(self, level: int) -> tuple[Corridor, dict[float, Guide]]:
        her, walking, goal = self._her, self._her.walking, self._goal
        route, heading, from_her = her.low_route(goal), NO_HEADING, her.walk_soonest.whole
        if self._walker == "vector":
            her.terrain.require_positions("The vector walker")
            heading = Heading(goal, her.settings.line_of_sight_gain)
            from_her = 2 * from_her  # no step costs her less than twice its plain cost
        low, bound = self._bound(route, heading, level)
        if self._walker == "epsilon":
            bound *= 1 + her.settings.epsilon
        to_goal, nodes = walking.field(
            walking.low, goal, backward=True, ahead=from_her, bound=bound, heading=heading
        )
        if self._walker == "vector":
            route = walking.path(walking.low, to_goal, her.start, backward=True, heading=heading)
            low, tighter = self._bound(route, heading, level)
            bound = min(bound, tighter)
            from_her, kept = walking.field(
                walking.low, her.starts, ahead=to_goal, bound=bound, heading=heading
            )
            inside = np.zeros(walking.size, bool)
            inside[kept] = True
            nodes = nodes[inside[nodes]]
        if not isinstance(walking.upper, float):
            nodes = self._in_likely_order(nodes, heading)
        terrain = her.terrain if max(self._lengths_m) else None
        corridor = Corridor.cut(
            walking, nodes.copy(), from_her, bound, heading, NEAR_SHARE * low, terrain
        )
        if self._walker != "epsilon":
            return corridor, {}

        # Progress rises along the long way round a ridge too, where the distance to go does not.
        progress = corridor.from_her / np.maximum(corridor.from_her + to_goal[nodes], 1e-300)
        order = Progress.of(corridor.leaving, np.argsort(-progress, kind="stable").astype(np.int32))
        start = corridor.find(one(her.start))
        assert start is not None
        task = corridor, order, int(start[0]), len(route), her.settings.epsilon
        return corridor, {
            length: Guide(order, tuned_rate(*task, length, her.workers))
            for length in self._lengths_m
        }
