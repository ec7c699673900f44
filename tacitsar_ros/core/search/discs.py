"""The nodes within the contact radius of each node."""

import math
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import NO_INTS, Bytes, Floats, Ints
from tacitsar_ros.core.search.jit import inline, kernel

_WHOLE = 4  # the entry for a step of (0, 0)
SLACK = 1 + 1e-6  # a map message's resolution is only a 32-bit float


class Discs(NamedTuple):
    """On a grid, offsets for each of nine steps; on a graph, each node's list. Empty: radius 0."""

    first: Ints = NO_INTS
    near: Ints = NO_INTS
    east: Ints = NO_INTS
    stride: int = 0
    size: int = 0

    @property
    def largest(self) -> int:
        return int(np.diff(self.first).max()) if len(self.first) else 1

    def around(self, node: int) -> Ints:
        """List one disc."""
        found = np.empty(self.largest, np.int32)
        return found[: _list(self, int(node), found)]

    def mark(self, nodes: Ints, marks: Bytes) -> None:
        """Set `marks` to 1 throughout the discs of some nodes."""
        _mark(self, nodes, marks)

    def least(self, values: Floats, nodes: Ints) -> Floats:
        """The smallest value in the disc of each of some nodes."""
        found = np.empty(len(nodes))
        _least(self, values, nodes, found)
        return found


def grid_discs(radius_cells: float, stride: int, size: int) -> Discs:
    """For each step, list the cells that come into reach with it: a path touches far fewer."""
    radius_cells *= SLACK
    if radius_cells < 1:
        return Discs()
    wide, tall = (min(math.floor(radius_cells), side) for side in (stride, size // stride))
    north, east = (axis.ravel() for axis in np.mgrid[-tall : tall + 1, -wide : wide + 1])
    inside = np.hypot(east, north) <= radius_cells
    groups = [
        np.flatnonzero(inside & ((np.hypot(east + x, north + y) > radius_cells) | (x == y == 0)))
        for y in (-1, 0, 1)
        for x in (-1, 0, 1)
    ]
    chosen = np.concatenate(groups)
    first = np.cumsum([0, *map(len, groups)]).astype(np.int32)
    offsets = (north * stride + east)[chosen].astype(np.int32)
    return Discs(first, offsets, east[chosen].astype(np.int32), stride, size)


@inline
def entries(discs: Discs, node: int, previous: int) -> tuple[int, int, int]:
    """A range of entries that covers what `node`'s disc adds to that of `previous` (or -1).

    The third value goes to `member` unchanged.
    """
    if len(discs.first) == 0:
        return 0, 1, 0
    if discs.stride == 0:
        return discs.first[node], discs.first[node + 1], 0
    group = _WHOLE
    if previous >= 0:
        north = (node - previous > 1) - (node - previous < -1)
        group += 3 * north + node - previous - north * discs.stride
    return discs.first[group], discs.first[group + 1], node % discs.stride


@inline
def member(discs: Discs, node: int, column: int, entry: int) -> int:
    """The node that an entry stands for, or -1 if it is off the grid."""
    if len(discs.first) == 0:
        return node
    if discs.stride == 0:
        return discs.near[entry]  # type: ignore[no-any-return]
    other = node + discs.near[entry]
    inside = 0 <= column + discs.east[entry] < discs.stride and 0 <= other < discs.size
    return other if inside else -1


@kernel
def _list(discs: Discs, node: int, found: Ints) -> int:
    count = 0
    begin, end, column = entries(discs, node, -1)
    for entry in range(begin, end):
        found[count] = member(discs, node, column, entry)
        count += found[count] >= 0
    return count


@kernel
def _least(discs: Discs, values: Floats, nodes: Ints, found: Floats) -> None:
    for index, node in enumerate(nodes):
        found[index] = np.inf
        begin, end, column = entries(discs, node, -1)
        for entry in range(begin, end):
            other = member(discs, node, column, entry)
            if other >= 0:
                found[index] = min(found[index], values[other])


@kernel
def _mark(discs: Discs, nodes: Ints, marks: Bytes) -> None:
    for node in nodes:
        begin, end, column = entries(discs, node, -1)
        for entry in range(begin, end):
            other = member(discs, node, column, entry)
            if other >= 0:
                marks[other] = 1
