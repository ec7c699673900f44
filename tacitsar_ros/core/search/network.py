"""Where one mover can go, at what cost, and the searches over that."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import NO_FLOATS, TOLERANCE, Floats, Ints
from tacitsar_ros.core.search import dijkstra
from tacitsar_ros.core.search.adjacency import NO_HEADING, Adjacency, Heading
from tacitsar_ros.settings.errors import InvalidInput

# Beyond this, a cheap step could vanish in rounding when added to a long, costly path.
MAX_COST_RATIO = 1e9
_MAX_BUCKETS = 2**17


class Field(NamedTuple):
    """A distance for each node: exact for the nodes in `order`, and too high or infinite elsewhere."""

    distance: Floats
    order: Ints


@dataclass(frozen=True, eq=False)
class Network:
    """Edges with cost intervals. `upper` holds the high costs, or their ratio to the low ones."""

    forward: Adjacency
    backward: Adjacency
    size: int
    low: Floats
    upper: Floats | float
    cheapest_step: float
    costliest_step: float

    def __post_init__(self) -> None:
        if self.costliest_step > MAX_COST_RATIO * self.cheapest_step:
            raise InvalidInput(
                f"terrain: the costliest step costs over {MAX_COST_RATIO:g} times the cheapest, too "
                "much to compare paths; block what cannot be crossed instead."
            )

    @cached_property
    def high(self) -> Floats:
        if isinstance(self.upper, float):
            return self.low if self.certain else self.low * self.upper
        return self.upper

    @property
    def certain(self) -> bool:
        """Whether every cost is known exactly."""
        return isinstance(self.upper, float) and self.upper == 1.0

    def high_at(self, sites: Ints) -> Floats:
        """The high costs of some sites, without building them for all."""
        return self.low[sites] * self.upper if isinstance(self.upper, float) else self.upper[sites]

    @cached_property
    def midpoint(self) -> "Network":
        """The same edges with each interval replaced by its midpoint."""
        return self if self.certain else replace(self, low=(self.low + self.high) / 2, upper=1.0)

    def scaled(self, factors: Floats) -> "Network":
        """The same edges, with each site's interval multiplied."""
        return replace(
            self,
            low=self.low * factors,
            upper=self.upper if isinstance(self.upper, float) else self.upper * factors,
            cheapest_step=self.cheapest_step * factors.min(),
            costliest_step=self.costliest_step * factors.max(),
        )

    def repriced(self, cost: Floats, field: Field, other: Floats) -> Floats:
        """What the shortest path to each node of a field costs under `other` costs."""
        found = np.full(self.size, np.inf)
        dijkstra.reprice(self.backward, cost, field.distance, field.order, other, found)
        return found

    def field(
        self,
        cost: Floats,
        source: int | Ints,
        *,
        backward: bool = False,
        ahead: Floats = NO_FLOATS,
        bound: float = math.inf,
        heading: Heading = NO_HEADING,
    ) -> Field:
        """Find distances from the nearest `source`, or to it, under costs within the intervals."""
        sources = np.unique(source).astype(np.int32)
        net = self.backward if backward else self.forward
        costliest = self.costliest_step
        cheapest = self.cheapest_step * (1 - 1e-6)
        if heading.goal >= 0:
            cheapest, costliest = 2 * cheapest, costliest * (1 + math.exp(heading.gain * math.pi))
        buckets = 1 << math.ceil(math.log2(costliest / cheapest + 3))
        use_buckets = net.stride > 0 and buckets <= _MAX_BUCKETS
        room = 64 * math.isqrt(self.size) + 64 * len(sources)
        order = np.empty(self.size + 1, np.int32)
        while True:
            distance = np.full(self.size, np.inf)
            task = (net, cost, heading, sources, ahead, float(bound * (1 + 2 * TOLERANCE)))
            if use_buckets:
                count = dijkstra.bucket_search(
                    *task,
                    distance,
                    order,
                    np.zeros(self.size, np.uint8),
                    cheapest,
                    np.full(buckets, -1, np.int32),
                    np.empty((4, room), np.int32),
                )
            else:
                count = dijkstra.heap_search(
                    *task, distance, order, np.empty(room), np.empty(room, np.int32)
                )
            if count >= 0:
                return Field(distance, order[:count])
            if count == dijkstra.TOO_SPARSE:
                use_buckets = False
            else:
                room *= 8

    def path(
        self,
        cost: Floats,
        distance: Floats,
        end: int,
        *,
        backward: bool = False,
        heading: Heading = NO_HEADING,
    ) -> Ints:
        """Read the shortest path between `end` and a field's source, in the order of travel."""
        nodes = np.empty(self.size, np.int32)
        net = self.forward if backward else self.backward
        length = dijkstra.descend(net, cost, heading, distance, int(end), nodes)
        if length == 0:
            raise InvalidInput("terrain: the costs span too wide a range to compare paths.")
        return (nodes[:length] if backward else nodes[length - 1 :: -1]).copy()

    def along(self, cost: Floats, path: Ints, heading: Heading = NO_HEADING) -> Floats:
        """The cost from a path's first node to each of its nodes."""
        total = np.zeros(len(path))
        dijkstra.step_costs(self.forward, cost, heading, path, total[1:])
        return np.cumsum(total)

    def span(self, path: Ints, heading: Heading = NO_HEADING) -> tuple[float, float]:
        """The low and high cost of a whole path."""
        low = float(self.along(self.low, path, heading)[-1])
        if isinstance(self.upper, float):
            return low, low * self.upper
        return low, float(self.along(self.upper, path, heading)[-1])


def upper_costs(low: Floats, high: Floats) -> Floats | float:
    """Reduce high costs to one ratio where they have one, which saves a search."""
    open_sites = np.isfinite(low)
    ratios = high[open_sites] / low[open_sites]
    if len(ratios) == 0:
        return 1.0
    return float(ratios.max()) if ratios.max() - ratios.min() < 1e-14 else high
