"""Edges as kernels see them: implicit on a grid, listed on a graph, and read the same way.

Cost lives on *sites*: the cells of a grid, or the edges of a graph. A step costs
`factor * (cost[one site] + cost[other site])`; on a graph both sites are the edge itself.
"""

import math
from typing import Any, NamedTuple

from tacitsar_ros.core.arrays import NO_BYTES, NO_FLOATS, NO_INTS, Bytes, Floats, Ints
from tacitsar_ros.core.search.jit import inline

# (east, north) of each step on a grid, the four straight ones first.
STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1))

# Tobler's hiking function: speed is proportional to exp(-3.5 * |slope + 0.05|).
TOBLER_RATE = 3.5
TOBLER_BEST_DESCENT = 0.05


class Adjacency(NamedTuple):
    """The edges that leave each node or, if `backward`, those that enter it."""

    backward: bool = False
    # A grid: nodes are cells, row by row, inside a closed border.
    stride: int = 0
    moves: Bytes = NO_BYTES
    offsets: Ints = NO_INTS
    half_lengths: Floats = NO_FLOATS
    height: Floats = NO_FLOATS
    # A graph, in compressed rows.
    first: Ints = NO_INTS
    heads: Ints = NO_INTS
    sites: Ints = NO_INTS
    x: Floats = NO_FLOATS
    y: Floats = NO_FLOATS


class Heading(NamedTuple):
    """The vector walker's dislike of steps that point away from the node `goal`."""

    goal: int = -1
    gain: float = 0.0


NO_HEADING = Heading()


@inline
def edges_of(net: Adjacency, node: int) -> tuple[int, int]:
    """The range of edge numbers to pass to `neighbour` and `price`."""
    if net.stride:
        return 0, 8
    return net.first[node], net.first[node + 1]


@inline
def neighbour(net: Adjacency, node: int, edge: int) -> int:
    """The node at the other end of an edge, or -1 where the edge is closed."""
    if net.stride:
        return node + net.offsets[edge] if net.moves[node] >> edge & 1 else -1
    return net.heads[edge]  # type: ignore[no-any-return]


@inline
def _turn(net: Adjacency, tail: int, head: int, goal: int) -> float:
    """The angle between a step and the line from its midpoint to the goal."""
    if net.stride:
        x0, y0 = float(tail % net.stride), float(tail // net.stride)
        x1, y1 = float(head % net.stride), float(head // net.stride)
        x2, y2 = float(goal % net.stride), float(goal // net.stride)
    else:
        x0, y0, x1, y1 = net.x[tail], net.y[tail], net.x[head], net.y[head]
        x2, y2 = net.x[goal], net.y[goal]
    east, north = x2 - (x0 + x1) / 2, y2 - (y0 + y1) / 2
    across = (x1 - x0) * north - (y1 - y0) * east
    return math.atan2(abs(across), (x1 - x0) * east + (y1 - y0) * north + 0.0)


@inline
def tobler(off_best: Any) -> Any:
    """A step's time over a level one's, by how far its slope is from the best; in lanes too.

    This is exp to 11 digits at any walkable slope, and unlike exp it needs no call.
    """
    x = (off_best - TOBLER_BEST_DESCENT) * (TOBLER_RATE / 64)
    x2 = x * x
    x4 = x2 * x2
    late = (
        (1 / 24 + x * (1 / 120))
        + x2 * (1 / 720 + x * (1 / 5040))
        + x4 * (1 / 40320 + x * (1 / 362880))
    )
    power = 1.0 + (x + x2 * (0.5 + x * (1 / 6)) + x4 * late)
    for _ in range(6):
        power = power * power
    return power


@inline
def factor_of(net: Adjacency, heading: Heading, node: int, other: int, edge: int) -> float:
    """What multiplies the sum of an edge's two site costs."""
    tail, head = (other, node) if net.backward else (node, other)
    factor = net.half_lengths[edge] if net.stride else 0.5
    if len(net.height):
        slope = (net.height[head] - net.height[tail]) / (2 * factor)
        factor *= tobler(abs(slope + TOBLER_BEST_DESCENT))
    if heading.goal >= 0:
        factor *= 1 + math.exp(heading.gain * _turn(net, tail, head, heading.goal))
    return factor


@inline
def price(
    net: Adjacency, cost: Floats, heading: Heading, node: int, other: int, edge: int
) -> float:
    """The cost of an open edge."""
    both = cost[node] + cost[other] if net.stride else 2 * cost[net.sites[edge]]
    return factor_of(net, heading, node, other, edge) * both  # type: ignore[no-any-return]
