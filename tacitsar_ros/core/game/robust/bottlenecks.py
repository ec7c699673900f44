"""Finds the discs that cut her corridor in two, all at once: a maze has thousands of them.

Halving the list of discs again and again, and undoing unions on the way back, answers each for a
logarithmic share of one flood fill. Directions are ignored, which can only miss a bottleneck.
"""

import numpy as np

from tacitsar_ros.core.arrays import Flags, Ints
from tacitsar_ros.core.search.adjacency import Adjacency, edges_of, neighbour
from tacitsar_ros.core.search.discs import Discs, entries, member
from tacitsar_ros.core.search.jit import inline, kernel
from tacitsar_ros.core.search.network import Network


@inline
def _root(parent: Ints, node: int) -> int:
    while parent[node] >= 0:
        node = parent[node]
    return node


@inline
def _join(net: Adjacency, node: int, cover: Ints, parent: Ints, log: Ints, logged: int) -> int:
    """Unite a node with its uncovered neighbours. A root holds minus the size of its set."""
    begin, end = edges_of(net, node)
    for edge in range(begin, end):
        other = neighbour(net, node, edge)
        if other >= 0 and cover[other] == 0:
            large, small = _root(parent, node), _root(parent, other)
            if large != small:
                if parent[large] > parent[small]:
                    large, small = small, large
                log[logged, 0], log[logged, 1] = small, parent[small]
                logged += 1
                parent[large] += parent[small]
                parent[small] = large
    return logged


@kernel
def _shift(
    nets: tuple[Adjacency, Adjacency],
    discs: Discs,
    nodes: Ints,
    change: int,
    cover: Ints,
    parent: Ints,
    log: Ints,
    logged: int,
) -> int:
    """Lay down (+1) or lift (-1) the discs of some nodes, uniting whatever is uncovered."""
    for node in nodes:
        begin, end, column = entries(discs, node, -1)
        for entry in range(begin, end):
            other = member(discs, node, column, entry)
            if other >= 0:
                cover[other] += change
                if cover[other] == 0:
                    logged = _join(nets[0], other, cover, parent, log, logged)
                    if nets[0].stride == 0:
                        logged = _join(nets[1], other, cover, parent, log, logged)
    return logged


@kernel
def _undo(parent: Ints, log: Ints, logged: int, keep: int) -> None:
    for index in range(logged - 1, keep - 1, -1):
        small = log[index, 0]
        parent[parent[small]] -= log[index, 1]
        parent[small] = log[index, 1]


@kernel
def _joined(parent: Ints, start: int, goal: int) -> bool:
    return _root(parent, start) == _root(parent, goal)


def bottlenecks(
    network: Network, corridor: Ints, discs: Discs, nodes: Ints, start: int, goal: int
) -> Flags:
    """Tell for each node whether every path through the corridor enters its disc."""
    nets = (network.forward, network.backward)
    cover = np.ones(network.size, np.int32)
    parent = np.full(network.size, -1, np.int32)
    log = np.empty((len(corridor) + 1, 2), np.int32)
    found = np.zeros(len(nodes), bool)

    def decide(begin: int, end: int, logged: int) -> None:
        middle = (begin + end) // 2
        if end - begin == 1:
            found[begin] = start == goal or not _joined(parent, start, goal)
        elif start == goal or not _joined(parent, start, goal):
            for kept, lifted in (
                ((begin, middle), nodes[middle:end]),
                ((middle, end), nodes[begin:middle]),
            ):
                more = _shift(nets, discs, lifted, -1, cover, parent, log, logged)
                decide(*kept, more)
                _undo(parent, log, more, logged)
                _shift(nets, discs, lifted, 1, cover, parent, log, logged)

    if len(nodes):
        _shift(nets, discs, nodes, 1, cover, parent, log, 0)
        decide(0, len(nodes), _shift(nets, Discs(), corridor, -1, cover, parent, log, 0))
    return found
