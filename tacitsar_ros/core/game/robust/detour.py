"""The search for a way round a place. docs/model.md has the proof."""

import numpy as np

from tacitsar_ros.core.arrays import Bytes, Floats, Ints
from tacitsar_ros.core.search.adjacency import NO_HEADING, Adjacency, edges_of, neighbour, price
from tacitsar_ros.core.search.heap import drop_top, push
from tacitsar_ros.core.search.jit import kernel

AVOIDED, UNAVOIDABLE, OUT_OF_ROOM = 1, 0, -1


@kernel
def seek_detour(
    net: Adjacency,
    low: Floats,
    start: int,
    goal: int,
    to_place: Floats,
    from_place: Floats,
    to_goal: Floats,
    tie: float,
    closed: Bytes,
    slack: Floats,
    parent: Ints,
    keys: Floats,
    items: Ints,
) -> int:
    """Seek a path outside `closed`, no part of which is beaten by a way through the place.

    A path's slack is how much more it may spend before such a way wins. Nodes are settled in
    order of slack less the cheapest remainder, which never rises along a path.
    """
    slack[start], keys[0], items[0] = to_place[start], 0.0, start
    size = 1
    while size:
        node = items[0]
        drop_top(keys, items, size)
        size -= 1
        if node == goal:
            return AVOIDED
        if closed[node]:
            continue
        closed[node] = 1
        begin, end = edges_of(net, node)
        if size + end - begin > len(keys):
            return OUT_OF_ROOM
        for edge in range(begin, end):
            other = neighbour(net, node, edge)
            if other < 0 or closed[other] or to_goal[other] == np.inf:
                continue
            left = min(
                slack[node] - price(net, low, NO_HEADING, node, other, edge), to_place[other]
            )
            # A tie lets her avoid the place, so rounding must never decide against one.
            if (
                left > slack[other]
                and left + from_place[other] >= -tie
                and left - to_goal[other] + from_place[goal] >= -tie
            ):
                slack[other], parent[other] = left, node
                push(keys, items, size, to_goal[other] - left, other)
                size += 1
    return UNAVOIDABLE
