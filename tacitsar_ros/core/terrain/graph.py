"""Terrain as a directed graph."""

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import NO_FLOATS, Floats, Ints
from tacitsar_ros.core.search.adjacency import Adjacency
from tacitsar_ros.core.search.discs import SLACK, Discs
from tacitsar_ros.core.search.network import Network, upper_costs
from tacitsar_ros.core.terrain.base import Place, Terrain
from tacitsar_ros.settings.errors import InvalidInput, OutsideMap
from tacitsar_ros.settings.values import Interval, Number, Range, shown, suggestion, to_numbers

COST = Range(Number(1e-9, 1e15))
_CLOSED = (math.inf, math.inf)


def _interval(cost: Any, who: str, tail: Hashable, head: Hashable) -> Interval:
    # Large graphs spend their time here, so plain, valid costs skip the general reader.
    low, high = cost if type(cost) in (tuple, list) and len(cost) == 2 else (cost, cost)
    if type(low) in (int, float) and type(high) in (int, float) and 1e-9 <= low <= high <= 1e15:
        return low, high
    if cost is None or (isinstance(cost, float) and cost == math.inf):
        return _CLOSED
    return COST.read(cost, f"The {who} cost of the edge from {tail} to {head}")


def edge_network(
    size: int, pairs: Ints, low: Floats, high: Floats, x: Floats = NO_FLOATS, y: Floats = NO_FLOATS
) -> Network:
    """Build a network from rows of (from, to), whose numbers become its sites."""
    nets = []
    for side in (0, 1):
        sites = np.argsort(pairs[:, side], kind="stable").astype(np.int32)
        first = np.searchsorted(pairs[sites, side], np.arange(size + 1)).astype(np.int32)
        nets.append(
            Adjacency(bool(side), first=first, heads=pairs[sites, 1 - side], sites=sites, x=x, y=y)
        )
    steps = (float(low.min()), float(high.max())) if len(low) else (1.0, 1.0)
    return Network(nets[0], nets[1], size, low, upper_costs(low, high), *steps)


class Graph(Terrain):
    """Named nodes joined by directed edges.

    Args:
        edges: Each is (from, to, her cost, the UAV's cost). A cost is a number, (low, high), or
            None where the edge is closed to that mover.
        no_meeting: Nodes where they cannot meet.
        positions: Node to (x, y). A contact radius, a correlation length and the `vector` walker
            need one for every node.

    >>> graph = Graph([("camp", "hut", (2, 3), None), ("base", "hut", None, 1)])
    >>> print(graph.place(graph.locate("hut", "She")))
    hut
    """

    def __init__(
        self,
        edges: Iterable[tuple[Hashable, Hashable, Any, Any]],
        *,
        no_meeting: Iterable[Hashable] = (),
        positions: Mapping[Hashable, Any] | None = None,
        nodes: Iterable[Hashable] = (),
    ) -> None:
        number = {name: index for index, name in enumerate(dict.fromkeys(nodes))}
        ends: list[int] = []
        costs: list[float] = []
        for tail, head, walk, flight in edges:
            ends += number.setdefault(tail, len(number)), number.setdefault(head, len(number))
            costs += _interval(walk, "rescuee", tail, head) + _interval(flight, "uav", tail, head)
        if not number:
            raise InvalidInput("terrain.graph has no edges.")
        self._number, self._names, self.size = number, list(number), len(number)
        self._x = self._y = NO_FLOATS
        if positions:
            self._x, self._y = self._read_positions(positions)
        self.has_positions = bool(positions)
        self.meet = np.ones(self.size, bool)
        self.meet[[self.locate(name, "A place with no meeting") for name in no_meeting]] = False
        pairs, table = np.array(ends, np.int32).reshape(-1, 2), np.array(costs).reshape(-1, 4)
        self.walking, self.walk_edges = self._network(pairs, table[:, :2])
        self.flying, self.flight_edges = self._network(pairs, table[:, 2:])

    @classmethod
    def from_networkx(cls, graph: Any) -> "Graph":
        """Read any kind of NetworkX graph; an undirected edge goes both ways.

        Costs come from the edge attributes `rescuee` and `uav` or, if no edge has either, from
        `weight` (default 1) for both. Nodes may have `pos` and `meet`.
        """
        edges = list(graph.edges(data=True))
        if any("rescuee" in data or "uav" in data for *_, data in edges):
            costed = [(a, b, data.get("rescuee"), data.get("uav")) for a, b, data in edges]
        else:
            costed = [(a, b, data.get("weight", 1), data.get("weight", 1)) for a, b, data in edges]
        if not graph.is_directed():
            costed += [(b, a, walk, flight) for a, b, walk, flight in costed]
        positions = dict(graph.nodes(data="pos"))
        return cls(
            costed,
            nodes=graph.nodes,
            no_meeting=[name for name, meet in graph.nodes(data="meet", default=True) if not meet],
            positions=None if any(at is None for at in positions.values()) else positions,
        )

    def _read_positions(self, positions: Mapping[Hashable, Any]) -> tuple[Floats, Floats]:
        table = np.full((2, self.size), np.nan)
        for name, position in positions.items():
            who = f"The position of {name}"
            table[:, self.locate(name, who)] = to_numbers(position, who, 2, "[x, y]")
        missing = np.flatnonzero(np.isnan(table[0]))
        if len(missing):
            raise InvalidInput(f"terrain.positions lacks the node {self._names[missing[0]]}.")
        return table[0], table[1]

    def _network(self, pairs: Ints, costs: Floats) -> tuple[Network, Ints]:
        usable = np.isfinite(costs[:, 0]) & (pairs[:, 0] != pairs[:, 1])
        pairs, low, high = pairs[usable], costs[usable, 0].copy(), costs[usable, 1].copy()
        return edge_network(self.size, pairs, low, high, self._x, self._y), pairs

    def locate(self, position: Any, who: str) -> int:
        if isinstance(position, Hashable) and position in self._number:
            return self._number[position]
        hint = suggestion(position, map(str, self._names[:1000]))
        raise OutsideMap(f"{who}: the graph has no node {shown(position)}; {hint}")

    def places(self, nodes: Ints) -> tuple[Place, ...]:
        if not self.has_positions:
            return tuple(Place(node=self._names[node]) for node in nodes)
        return tuple(Place(float(self._x[at]), float(self._y[at]), self._names[at]) for at in nodes)

    def xy(self, nodes: Ints) -> tuple[Floats, Floats]:
        return self._x[nodes], self._y[nodes]

    def site_xy(self, sites: Ints) -> tuple[Floats, Floats]:
        x, y = self.xy(self.walk_edges[sites])
        return x.mean(axis=1), y.mean(axis=1)

    @property
    def spacing(self) -> float:
        extent = max(np.ptp(self._x), np.ptp(self._y))
        return float(extent / max(300, math.sqrt(len(self.walk_edges))))

    def discs(self, radius_m: float) -> Discs:
        if radius_m == 0:
            return Discs()
        self.require_positions("planner.contact_radius")
        from scipy.spatial import KDTree  # slow to load, and only this needs it

        tree = KDTree(np.column_stack([self._x, self._y]))
        if tree.count_neighbors(tree, radius_m * SLACK) > 10**8:
            raise InvalidInput("planner.contact_radius takes in too many nodes; lower it.")
        near = tree.query_ball_tree(tree, radius_m * SLACK)
        first = np.cumsum([0, *map(len, near)]).astype(np.int32)
        return Discs(first, np.concatenate(near).astype(np.int32))
