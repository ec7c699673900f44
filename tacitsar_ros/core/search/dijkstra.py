"""Dijkstra's algorithm, with a bucket queue on grids and a heap elsewhere.

Both kernels fill `distance`, list the nodes that they settle in `order`, nearest first, and return
how many. Given `ahead`, a lower bound on what remains from each node, they do not go on from a
node whose distance and remainder exceed `bound`.
"""

import numpy as np

from tacitsar_ros.core.arrays import TOLERANCE, Bytes, Floats, Ints
from tacitsar_ros.core.search.adjacency import (
    NO_HEADING,
    TOBLER_BEST_DESCENT,
    Adjacency,
    Heading,
    edges_of,
    neighbour,
    price,
    tobler,
)
from tacitsar_ros.core.search.heap import drop_top, push
from tacitsar_ros.core.search.jit import inline, kernel
from tacitsar_ros.core.search.lanes import below, gather, lane_of, load, most

OUT_OF_ROOM = -1
TOO_SPARSE = -2


@inline
def _relax_level(
    net: Adjacency, cost: Floats, node: int, distance: Floats, improved: Ints, count: int
) -> int:
    """Relax the steps from a cell without a branch: whether one helps cannot be predicted."""
    # Unsigned indices spare Numba's test for negative ones.
    at = np.uint64(node)
    here, own, moves = distance[at], cost[at], net.moves[at]
    for edge in range(8):
        other = np.uint64(node + net.offsets[edge])
        known = distance[other]
        found = here + net.half_lengths[edge] * (own + cost[other])
        better = (found < known) & (moves >> edge & 1 == 1)
        distance[other] = found if better else known
        improved[np.uint64(count)] = other
        count += better
    return count


@inline
def _relax_sloped(
    net: Adjacency, cost: Floats, node: int, distance: Floats, improved: Ints, count: int
) -> int:
    """Likewise, pricing all eight steps at once, exactly as `price` does."""
    at, half = np.uint64(node), load(net.half_lengths, 0)
    rise = (gather(net.height, node, net.offsets) - net.height[at]) * (
        -1.0 if net.backward else 1.0
    )
    off = rise / (half * 2.0) + TOBLER_BEST_DESCENT
    steps = half * tobler(most(off, 0.0 - off)) * (gather(cost, node, net.offsets) + cost[at])
    found, known = steps + distance[at], gather(distance, node, net.offsets)
    better = below(found, known) & net.moves[at]
    for edge in range(8):
        other, helps = np.uint64(node + net.offsets[edge]), better >> edge & 1
        distance[other] = lane_of(found, edge) if helps else lane_of(known, edge)
        improved[np.uint64(count)] = other
        count += helps
    return count


@inline
def _relax(
    net: Adjacency,
    cost: Floats,
    heading: Heading,
    node: int,
    distance: Floats,
    improved: Ints,
    count: int,
) -> int:
    here = distance[node]
    for edge in range(8):
        other = neighbour(net, node, edge)
        if other >= 0 and distance[other] > here:
            found = here + price(net, cost, heading, node, other, edge)
            improved[count] = other
            count += found < distance[other]
            distance[other] = min(found, distance[other])
    return count


@kernel
def bucket_search(
    net: Adjacency,
    cost: Floats,
    heading: Heading,
    sources: Ints,
    ahead: Floats,
    bound: float,
    distance: Floats,
    order: Ints,
    done: Bytes,
    width: float,
    buckets: Ints,
    work: Ints,
) -> int:
    """Search a grid. No step is cheaper than a bucket's `width`, so no bucket needs sorting."""
    improved, items, links, spare = work[0], work[1], work[2], work[3]
    room = len(spare)
    for entry in range(room):
        spare[entry] = entry
    level = len(net.height) == 0 and heading.goal < 0
    wrap, per_width = len(buckets) - 1, 1 / width
    for index, source in enumerate(sources):
        distance[source], improved[index] = 0.0, source
    count, queued, settled, bucket, idle = len(sources), 0, 0, 0, 0
    while True:
        if queued + count > room:
            return OUT_OF_ROOM
        for index in range(count):
            node = np.uint64(improved[index])
            slot = np.uint64(np.int64(distance[node] * per_width) & wrap)
            free = np.uint64(spare[np.uint64(queued + index)])
            items[free], links[free], buckets[slot] = node, buckets[slot], free
        queued += count
        if queued == 0:
            return settled
        while buckets[bucket] < 0:
            bucket = (bucket + 1) & wrap
            idle += 1
        if idle > 32 * len(distance):
            return TOO_SPARSE

        begin, entry = settled, buckets[bucket]
        buckets[bucket] = -1
        while entry >= 0:
            node = np.uint64(items[np.uint64(entry)])
            fresh = done[node] == 0
            if len(ahead):
                fresh &= distance[node] + ahead[node] <= bound
            done[node], order[np.uint64(settled)] = 1, node
            settled += fresh
            queued -= 1
            spare[np.uint64(queued)] = entry
            entry = links[np.uint64(entry)]

        if 8 * (settled - begin) > room:
            return OUT_OF_ROOM
        count = 0
        if level:
            for index in range(begin, settled):
                count = _relax_level(net, cost, order[index], distance, improved, count)
        elif heading.goal < 0:
            for index in range(begin, settled):
                count = _relax_sloped(net, cost, order[index], distance, improved, count)
        else:
            for index in range(begin, settled):
                count = _relax(net, cost, heading, order[index], distance, improved, count)


@kernel
def heap_search(
    net: Adjacency,
    cost: Floats,
    heading: Heading,
    sources: Ints,
    ahead: Floats,
    bound: float,
    distance: Floats,
    order: Ints,
    keys: Floats,
    items: Ints,
) -> int:
    """Search any net."""
    for index, source in enumerate(sources):
        distance[source], keys[index], items[index] = 0.0, 0.0, source
    size, settled = len(sources), 0
    while size:
        here, node = keys[0], items[0]
        drop_top(keys, items, size)
        size -= 1
        if here > distance[node] or (len(ahead) and here + ahead[node] > bound):
            continue
        order[settled] = node
        settled += 1
        begin, end = edges_of(net, node)
        if size + end - begin > len(keys):
            return OUT_OF_ROOM
        for edge in range(begin, end):
            other = neighbour(net, node, edge)
            if other >= 0 and distance[other] > here:
                found = here + price(net, cost, heading, node, other, edge)
                if found < distance[other]:
                    distance[other] = found
                    push(keys, items, size, found, other)
                    size += 1
    return settled


@inline
def step_down(
    net: Adjacency, cost: Floats, heading: Heading, distance: Floats, node: int, last: bool
) -> int:
    """The next node towards a field's source, by the first of tied edges or the `last`; or -1."""
    here, chosen = distance[node], -1
    begin, end = edges_of(net, node)
    for edge in range(begin, end):
        other = neighbour(net, node, edge)
        if other >= 0 and distance[other] < here and (last or chosen < 0):
            step = price(net, cost, heading, node, other, edge)
            # Tighter than a tie, so that the whole path still ties with the best.
            if distance[other] + step <= here * (1 + TOLERANCE * 1e-4):
                chosen = other
    return chosen


@kernel
def descend(
    net: Adjacency, cost: Floats, heading: Heading, distance: Floats, node: int, path: Ints
) -> int:
    """Follow a distance field down to its source. Returns the length, or 0 if it cannot."""
    path[0], length = node, 1
    while distance[node] > 0:
        node = step_down(net, cost, heading, distance, node, False)
        if node < 0:
            return 0
        path[length] = node
        length += 1
    return length


@kernel
def step_costs(net: Adjacency, cost: Floats, heading: Heading, path: Ints, steps: Floats) -> None:
    """Price each step of a path, by the cheapest of any parallel edges."""
    for index in range(len(steps)):
        node, other = path[index], path[index + 1]
        steps[index] = np.inf
        begin, end = edges_of(net, node)
        for edge in range(begin, end):
            if neighbour(net, node, edge) == other:
                steps[index] = min(steps[index], price(net, cost, heading, node, other, edge))


@kernel
def reprice(
    net: Adjacency, cost: Floats, distance: Floats, order: Ints, other_cost: Floats, found: Floats
) -> None:
    """Add up other costs along a field's shortest paths; of tied ones, along the costliest."""
    for node in order:
        here, total = distance[node], 0.0
        begin, end = edges_of(net, node)
        for edge in range(begin, end):
            other = neighbour(net, node, edge)
            if other >= 0 and distance[other] < here:
                step = price(net, cost, NO_HEADING, node, other, edge)
                if distance[other] + step <= here * (1 + TOLERANCE):
                    step = price(net, other_cost, NO_HEADING, node, other, edge)
                    total = max(total, found[other] + step)
        found[node] = total
