"""The ground that her routes to one landmark can cross, cut out as a compact graph."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import NO_INTS, Bytes, Floats, Ints
from tacitsar_ros.core.search.adjacency import Adjacency, Heading, edges_of, factor_of, neighbour
from tacitsar_ros.core.search.jit import inline, kernel
from tacitsar_ros.core.search.lanes import below, least, load, most, store
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.terrain.base import Terrain
from tacitsar_ros.core.walkers.drawn_costs import Sites


class Edges(NamedTuple):
    """Compressed rows, in the corridor's own numbers. `sites` is empty where nodes are sites."""

    first: Ints
    heads: Ints
    factors: Floats
    sites: Ints

    def first_of(self, count: int) -> "Edges":
        return Edges(self.first, self.heads[:count], self.factors[:count], self.sites[:count])


@inline
def step_lanes(edges: Edges, costs: Floats, node: int, other: int, edge: int) -> Floats:
    """An edge's cost in each lane."""
    if len(edges.sites):
        node = other = edges.sites[edge]
    return (load(costs, node) + load(costs, other)) * edges.factors[np.uint64(edge)]  # type: ignore[no-any-return]


@inline
def step_cost(edges: Edges, costs: Floats, node: int, edge: int, lane: int) -> float:
    """An edge's cost in one lane."""
    one, other = node, edges.heads[edge]
    if len(edges.sites):
        one = other = edges.sites[edge]
    return (costs[one, lane] + costs[other, lane]) * edges.factors[edge]  # type: ignore[no-any-return]


@dataclass(frozen=True, eq=False)
class Corridor:
    """Every node on a path from her to the landmark whose low cost is within `bound`.

    Node 0 is the landmark, and numbers rise with the distance to it.
    """

    nodes: Ints
    from_her: Floats  # under low costs
    bound: float
    leaving: Edges
    entering: Edges
    sites: Sites
    near: Ints  # the nodes close to her, where she may be when the next plan is made

    @classmethod
    def cut(
        cls,
        network: Network,
        nodes: Ints,
        from_her: Floats,
        bound: float,
        heading: Heading,
        near_cost: float,
        terrain: Terrain | None,
    ) -> "Corridor":
        number = np.zeros(network.size, np.int32)
        number[nodes] = np.arange(1, len(nodes) + 1, dtype=np.int32)
        net = network.forward
        leaving = entering = _edges(net, heading, nodes, number)
        if net.stride == 0 or len(net.height) or heading.goal >= 0:
            entering = _edges(network.backward, heading, nodes, number)
        ids = nodes
        if net.stride == 0:
            ids = leaving.sites
            position = np.empty(len(network.low), np.int32)
            position[ids] = np.arange(len(ids), dtype=np.int32)
            leaving = leaving._replace(sites=position[ids])
            entering = entering._replace(sites=position[entering.sites])
        from_her = from_her[nodes]
        near = np.flatnonzero(from_her <= near_cost).astype(np.int32)
        return cls(nodes, from_her, bound, leaving, entering, Sites.of(network, ids, terrain), near)

    def find(self, nodes: Ints) -> Ints | None:
        """The corridor's own numbers for nodes that are close to her; None if one is missing."""
        found = positions(self.nodes[self.near], nodes)
        return None if found is None else self.near[found]

    def solve(self, key: int, length_m: float, workers: Workers) -> tuple[Floats, Floats]:
        """Draw eight terrains. Return their site costs and distances to the landmark.

        Both live in this thread's buffers, until it next calls this.
        """
        count = len(self.nodes)
        costs = self.sites.draw(key, length_m, workers.lanes("costs", len(self.sites.ids)))
        to_go = workers.lanes("to_go", count)
        queue = workers.buffer("queue", count + 1, np.int32)
        _sweep(self.entering, costs, to_go, queue, np.zeros(count, np.uint8))
        return costs, to_go


def positions(listed: Ints, wanted: Ints) -> Ints | None:
    """Where each of a few nodes stands in a list; None if one is missing."""
    found = {node: int((listed == node).argmax()) for node in set(wanted.tolist()) if len(listed)}
    if not found or any(listed[at] != node for node, at in found.items()):
        return None
    return np.array([found[node] for node in wanted.tolist()], np.int32)


def _edges(net: Adjacency, heading: Heading, nodes: Ints, number: Ints) -> Edges:
    room = 8 * len(nodes) if net.stride else len(net.heads)
    edges = Edges(
        np.empty(len(nodes) + 1, np.int32),
        np.empty(room, np.int32),
        np.empty(room),
        NO_INTS if net.stride else np.empty(room, np.int32),
    )
    count = _list_edges(net, heading, nodes, number, edges)
    return edges.first_of(count)


@kernel
def _list_edges(net: Adjacency, heading: Heading, nodes: Ints, number: Ints, edges: Edges) -> int:
    count = 0
    for index, node in enumerate(nodes):
        edges.first[index] = count
        begin, end = edges_of(net, node)
        for edge in range(begin, end):
            other = neighbour(net, node, edge)
            if other >= 0 and number[other]:
                edges.heads[count] = number[other] - 1
                edges.factors[count] = factor_of(net, heading, node, other, edge)
                if net.stride == 0:
                    edges.sites[count] = net.sites[edge]
                count += 1
    edges.first[len(nodes)] = count
    return count


@kernel
def _sweep(entering: Edges, costs: Floats, to_go: Floats, queue: Ints, queued: Bytes) -> None:
    """Find exact distances to node 0 in all lanes at once.

    Each terrain would settle the nodes in nearly the corridor's own order, so one pass does most
    of the work. A node that improves after its turn is queued and mended before the pass goes on.
    """
    store(to_go, 0, most(0.0, 0.0))
    for node in range(1, len(to_go)):
        store(to_go, node, most(np.inf, np.inf))
    for turn in range(len(to_go)):
        node, head, tail = turn, 0, 0
        while True:
            here = load(to_go, node)
            for edge in range(entering.first[node], entering.first[node + 1]):
                other = entering.heads[np.uint64(edge)]
                known = load(to_go, other)
                found = here + step_lanes(entering, costs, node, other, edge)
                store(to_go, other, least(found, known))
                if below(found, known) & -(other <= turn) and not queued[other]:
                    queued[other], queue[tail] = 1, other
                    tail = tail + 1 if tail < len(to_go) else 0
            if head == tail:
                break
            node = queue[head]
            head = head + 1 if head < len(to_go) else 0
            queued[node] = 0
