"""Adds up, over weighted paths, the share that comes within the contact radius of each node."""

from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Array, Floats, Ints
from tacitsar_ros.core.search.discs import Discs, entries, member
from tacitsar_ros.core.search.jit import inline, kernel


class Shares(NamedTuple):
    """A value for each of a few nodes; it is 0 for all others."""

    nodes: Ints
    share: Floats


class Tally(NamedTuple):
    """Sums for the nodes touched so far. Only `slot` is as large as the terrain in memory."""

    slot: Ints
    nodes: Ints
    share: Floats
    last_path: Array
    counts: Array  # of nodes, then of paths

    @classmethod
    def empty(cls, size: int) -> "Tally":
        return cls(
            np.zeros(size, np.int32),
            np.empty(size + 1, np.int32),
            np.empty(size + 1),
            np.empty(size + 1, np.int64),
            np.zeros(2, np.int64),
        )

    def take(self) -> Shares:
        """Hand over the sums, and start again from nothing."""
        used = slice(1, self.counts[0] + 1)
        taken = Shares(self.nodes[used].copy(), self.share[used].copy())
        self.slot[taken.nodes] = 0
        self.counts[:] = 0
        return taken


@inline
def slot_of(tally: Tally, node: int) -> int:
    """Where a node's sum is kept."""
    if tally.slot[node] == 0:
        tally.counts[0] += 1
        slot = tally.slot[node] = tally.counts[0]
        tally.nodes[slot], tally.share[slot], tally.last_path[slot] = node, 0.0, 0
    return tally.slot[node]  # type: ignore[no-any-return]


@kernel
def add_path(tally: Tally, discs: Discs, path: Ints, weight: float) -> None:
    """Count a path once for each node whose disc it enters."""
    tally.counts[1] += 1
    number, previous = tally.counts[1], -1
    for node in path:
        begin, end, column = entries(discs, node, previous)
        for entry in range(begin, end):
            other = member(discs, node, column, entry)
            if other >= 0:
                slot = slot_of(tally, other)
                if tally.last_path[slot] != number:
                    tally.last_path[slot] = number
                    tally.share[slot] += weight
        previous = node


@kernel
def add_paths(tally: Tally, discs: Discs, steps: Ints, lengths: Ints, weights: Floats) -> None:
    """Likewise for paths that stand one after another."""
    begin = 0
    for index, length in enumerate(lengths):
        if weights[index] > 1e-12:
            add_path(tally, discs, steps[begin : begin + length], weights[index])
        begin += length


@kernel
def add_shares(tally: Tally, nodes: Ints, share: Floats) -> None:
    """Add sums that were made elsewhere."""
    for index, node in enumerate(nodes):
        tally.share[slot_of(tally, node)] += share[index]
