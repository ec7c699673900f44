"""Her shortest routes in one possible terrain, from every start close to her."""

from typing import Any, NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Floats, Ints, one
from tacitsar_ros.core.search.adjacency import NO_HEADING, Adjacency
from tacitsar_ros.core.search.dijkstra import step_down
from tacitsar_ros.core.search.jit import kernel
from tacitsar_ros.core.walkers.corridor import positions


@kernel
def _grow(
    net: Adjacency,
    cost: Floats,
    to_goal: Floats,
    starts: Ints,
    last: bool,
    number: Ints,
    tree: Ints,
) -> int:
    """Follow each start until it joins the tree. `number` is all zeros, before and after."""
    nodes, onward, count = tree[0], tree[1], 0
    for start in starts:
        node: Any = np.int64(start)
        while node >= 0 and number[node] == 0:
            nodes[count] = node
            number[node] = count + 1
            node = step_down(net, cost, NO_HEADING, to_goal, node, last)
            onward[count] = node
            count += 1
    for index in range(count):
        onward[index] = number[onward[index]] - 1 if onward[index] >= 0 else -1
    for index in range(count):
        number[nodes[index]] = 0
    return count


@kernel
def _follow(nodes: Ints, onward: Ints, start: int, path: Ints) -> int:
    at, length = np.int32(start), 0
    while at >= 0:
        path[length], at = nodes[at], onward[at]
        length += 1
    return length


class Witness(NamedTuple):
    """A tree. Each of its routes rules out every place whose disc it misses."""

    nodes: Ints
    onward: Ints  # where the next node stands in `nodes`

    @classmethod
    def grown(
        cls, net: Adjacency, cost: Floats, to_goal: Floats, starts: Ints, last: bool, room: Ints
    ) -> "Witness":
        """`to_goal` is exact at the starts. `room` has three rows as long as it, the first of zeros."""
        count = _grow(net, cost, to_goal, starts, last, room[0], room[1:])
        return cls(room[1, :count].copy(), room[2, :count].copy())

    def route(self, start: int, goal: int) -> Ints | None:
        at, path = positions(self.nodes, one(start)), np.empty(len(self.nodes), np.int32)
        length = 0 if at is None else _follow(self.nodes, self.onward, int(at[0]), path)
        return path[:length] if length and path[length - 1] == goal else None
