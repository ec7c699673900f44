"""Someone who walks as people on real tracks do. docs/people.md says how she was fitted.

She holds a bearing to the landmark that is wrong by an angle, and that error changes only slowly.
At each step she weighs the bearing against what the step would waste of her best route.
"""

import math
import threading
from dataclasses import dataclass

import numpy as np

from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.search.adjacency import NO_HEADING, Adjacency, neighbour, price
from tacitsar_ros.core.search.discs import Discs
from tacitsar_ros.core.search.jit import inline, kernel
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.core.search.tally import Tally, add_path
from tacitsar_ros.core.walkers.drawn_costs import uniform

_PERSISTS_M = 150.0  # the error's correlation falls to 1/e over this
_UNEVEN = 0.6  # the standard deviation, between people, of the logarithm of its size
_THRIFT, _THRIFT_ON_TRAIL = 0.5, 3.0  # the weight of waste against that of the bearing
_HEEDLESS = 0.2  # the share of people who keep to a trail no more than to any good ground
_MOST_ERROR_RAD = 1.75
_PATIENCE_M = 150.0  # after this much without headway, she takes the best route for a while
_EAST, _NORTH = (1, 0, -1, 0, 1, -1, -1, 1), (0, 1, 0, -1, 1, 1, -1, -1)  # of `STEPS`


@inline
def _normal(key: int, counter: int) -> float:
    radius = math.sqrt(-2 * math.log(1 - uniform(key, 2 * counter)))
    return radius * math.cos(2 * math.pi * uniform(key, 2 * counter + 1))


@kernel
def _walk(
    net: Adjacency,
    cost: Floats,
    slowness: Floats,
    to_go: Floats,
    start: int,
    goal: int,
    wander: float,
    key: int,
    path: Ints,
) -> int:
    """Return the route's length, or 0 if `path` is too short for it."""
    cell_m, size = 2 * net.half_lengths[0], wander * math.exp(_UNEVEN * _normal(key, 0))
    east, north = goal % net.stride - start % net.stride, goal // net.stride - start // net.stride
    heeds = len(slowness) > 0 and uniform(key, -1) > _HEEDLESS
    node, error, aside = start, _normal(key, 1), 0.0
    best, idle_m, careful_m, next_careful_m = to_go[start], 0.0, 0.0, _PATIENCE_M
    for length in range(len(path)):
        path[length] = node
        if node == goal:
            return length + 1
        turn = min(max(size * error, -_MOST_ERROR_RAD), _MOST_ERROR_RAD)
        cos, sin, far = math.cos(turn), math.sin(turn), math.sqrt(east * east + north * north)
        x, y = (east * cos - north * sin) / far, (east * sin + north * cos) / far
        # Steps have eight directions. She makes up for how far they have put her off her line.
        aim_x, aim_y = x + aside * y, y - aside * x
        per_aim = 1 / math.sqrt(aim_x * aim_x + aim_y * aim_y)
        chosen, least = 0, np.inf
        weight = _THRIFT_ON_TRAIL if heeds and slowness[node] > 1 else _THRIFT
        for edge in range(8):
            other = neighbour(net, node, edge)
            if other < 0 or (careful_m > 0 and to_go[other] >= to_go[node]):
                continue
            along = (_EAST[edge] * aim_x + _NORTH[edge] * aim_y) * (1 if edge < 4 else 0.5**0.5)
            misfit = (1 - along * per_aim) * (1e-3 if careful_m > 0 else 1.0)
            if misfit < least:
                step = price(net, cost, NO_HEADING, node, other, edge)
                score = misfit + weight * (step + to_go[other] - to_go[node]) / step
                if score < least:
                    chosen, least = edge, score
        node += net.offsets[chosen]
        east, north = east - _EAST[chosen], north - _NORTH[chosen]
        aside = min(max(aside + _NORTH[chosen] * x - _EAST[chosen] * y, -1.0), 1.0)
        metres = 2 * net.half_lengths[chosen]
        kept = math.exp(-metres / _PERSISTS_M)
        error = kept * error + math.sqrt(1 - kept * kept) * _normal(key, length + 2)
        idle_m += metres
        if to_go[node] < best:
            best, idle_m, careful_m = to_go[node], 0.0, max(careful_m - metres, 0.0)
        elif careful_m == 0 and idle_m > min(_PATIENCE_M + 2 * cell_m, 3 * far * cell_m):
            careful_m, next_careful_m = next_careful_m, 2 * next_careful_m
    return 0


@dataclass(frozen=True, eq=False)
class HumanWays:
    """One batch of samples. It serves only the starts that it had."""

    starts: Ints
    routes: list[Ints]

    @property
    def size_bytes(self) -> int:
        return sum(route.nbytes + 200 for route in self.routes)

    def serves(self, starts: Ints) -> bool:
        return np.array_equal(starts, self.starts[: len(starts)])

    def add_to(self, tally: Tally, discs: Discs, starts: Ints, draws: int) -> int:
        for route in self.walks(starts):
            add_path(tally, discs, route, 1.0)
        return 0

    def walks(self, starts: Ints) -> list[Ints]:
        return self.routes[: len(starts)]


class Wanderers:
    """Draws such people on their way to one landmark. This serves any start, so it is kept."""

    def __init__(self, walking: Network, slowness: Floats, goal: int) -> None:
        self._slowness = slowness
        # Where all intervals are alike, low costs rank routes as middle ones do.
        self._likely = walking if isinstance(walking.upper, float) else walking.midpoint
        self._goal, self._lock = goal, threading.Lock()
        self._to_go: Floats | None = None
        self.size_bytes = 8 * walking.size

    def low_to_go(self, walking: Network) -> Floats | None:
        """Her low costs to the landmark, if they are at hand."""
        return self._to_go if self._likely is walking else None

    def prepare(self) -> Floats:
        with self._lock:
            if self._to_go is None:
                self._to_go = self._likely.field(
                    self._likely.low, self._goal, backward=True
                ).distance
            return self._to_go

    def solve(self, wander_deg: float, key: int, starts: Ints) -> HumanWays:
        ground = self._likely.forward, self._likely.low, self._slowness, self.prepare()
        wander = math.radians(wander_deg)
        routes, path = [], np.empty(4 * math.isqrt(self._likely.size), np.int32)
        for lane, start in enumerate(starts.tolist()):
            own = key ^ (lane + 1) << 40
            while not (length := _walk(*ground, start, self._goal, wander, own, path)):
                path = np.empty(4 * len(path), np.int32)
            routes.append(path[:length].copy())
        return HumanWays(starts, routes)
