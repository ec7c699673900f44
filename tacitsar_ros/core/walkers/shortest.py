"""All shortest routes in eight drawn terrains, each route equally likely.

Only the edges that lie on such routes are kept, from every start close to her. They are few, and
they serve the next plan too.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import TOLERANCE, Bytes, Floats, Ints
from tacitsar_ros.core.search.discs import Discs
from tacitsar_ros.core.search.jit import inline, kernel
from tacitsar_ros.core.search.lanes import ALL_LANES, below, load
from tacitsar_ros.core.search.tally import Tally, add_path, slot_of
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.walkers.corridor import Corridor, Edges, positions, step_lanes
from tacitsar_ros.core.walkers.drawn_costs import uniform


class _Routes(NamedTuple):
    """A small graph. A bit for each lane says where a node is solved, or an edge is used."""

    nodes: Ints
    solved: Bytes
    first: Ints
    heads: Ints
    used: Bytes


@dataclass(frozen=True, eq=False)
class ShortestWays:
    """One batch of samples for the `shortest` or the `vector` walker."""

    routes: _Routes
    key: int
    # If all lanes are alike: the logarithms of the route counts from the last start.
    counts: dict[int, Floats] | None = None

    @classmethod
    def solve(
        cls, corridor: Corridor, key: int, length_m: float, workers: Workers
    ) -> "ShortestWays":
        costs, to_go = corridor.solve(key, length_m, workers)
        count, edges = len(corridor.nodes), len(corridor.leaving.heads)
        found = _Routes(
            workers.buffer("nodes", count, np.int32),
            workers.buffer("solved", count, np.uint8),
            workers.buffer("first", count + 1, np.int32),
            workers.buffer("heads", edges, np.int32),
            workers.buffer("used", edges, np.uint8),
        )
        count = _keep_routes(
            corridor.leaving,
            costs,
            to_go,
            corridor.near,
            corridor.from_her,
            corridor.bound * (1 + TOLERANCE),
            found,
            np.zeros(count, np.int32),
            np.zeros(count, np.uint8),
            workers.buffer("queue", count + 1, np.int32),
        )
        edges = found.first[count]
        kept = _Routes(
            corridor.nodes[found.nodes[:count]],
            found.solved[:count].copy(),
            found.first[: count + 1].copy(),
            found.heads[:edges].copy(),
            found.used[:edges].copy(),
        )
        return cls(kept, key)

    @property
    def size_bytes(self) -> int:
        return sum(part.nbytes for part in self.routes)

    def serves(self, starts: Ints) -> bool:
        """Whether each lane is solved for its start."""
        at = positions(self.routes.nodes, starts)
        return at is not None and bool(np.all(self.routes.solved[at] >> np.arange(len(at)) & 1))

    def add_to(self, tally: Tally, discs: Discs, starts: Ints, draws: int) -> int:
        """Add one unit for each lane that has a start, and return how many were exact.

        Shares are exact, except with a radius and more than `draws` tied routes: then that many
        are drawn.
        """
        at = positions(self.routes.nodes, starts)
        assert at is not None
        count = len(self.routes.nodes)
        room = np.full((2, count), -1.0), np.empty((3, count), np.int32)
        return _add_routes(self.routes, at, self.key, draws, discs, tally, *room)

    def walks(self, starts: Ints) -> list[Ints]:
        """Draw one route for each lane that has a start."""
        at = positions(self.routes.nodes, starts)
        assert at is not None
        found, lists = [], np.empty((3, len(self.routes.nodes)), np.int32)
        for lane, start in enumerate(at.tolist()):
            known = {} if self.counts is None else self.counts
            if start not in known:
                known.clear()
                known[start] = np.full(len(self.routes.nodes), -1.0)
                _count_routes(self.routes, lane, start, known[start], lists)
            length = _one_route(self.routes, lane, start, self.key, known[start], lists[1])
            found.append(lists[1, :length].copy())
        return found


@kernel
def _keep_routes(
    leaving: Edges,
    costs: Floats,
    to_go: Floats,
    near: Ints,
    from_her: Floats,
    bound: float,
    found: _Routes,
    number: Ints,
    pending: Bytes,
    queue: Ints,
) -> int:
    """Copy out the edges of shortest routes from the `near` nodes, and return the node count.

    A route that left the corridor would cost more than `bound` less the way from her to its start,
    so a start whose best route inside costs no more than that is solved exactly.
    """
    count, edges, head, tail = 0, 0, 0, 0
    for node in near:
        pending[node] = ALL_LANES - below(bound - from_her[node], load(to_go, node))
        queue[tail] = node
        tail += pending[node] != 0
    while head != tail:
        node = queue[head]
        head = head + 1 if head < len(number) else 0
        if number[node] == 0:
            found.nodes[count], found.solved[count], found.first[count] = node, 0, edges
            count += 1
            number[node] = count
            here = load(to_go, node)
            for edge in range(leaving.first[node], leaving.first[node + 1]):
                other = leaving.heads[edge]
                there = load(to_go, other)
                via = there + step_lanes(leaving, costs, node, other, edge)
                found.heads[edges] = other
                found.used[edges] = below(via, here * (1 + TOLERANCE)) & below(there, here)
                edges += found.used[edges] != 0
            found.first[count] = edges
        own, lanes = number[node] - 1, pending[node]
        found.solved[own] |= lanes
        pending[node] = 0
        for edge in range(found.first[own], found.first[own + 1]):
            other = found.heads[edge]
            onward = lanes & found.used[edge]
            if number[other]:
                onward &= ~found.solved[number[other] - 1]
            if onward and not pending[other]:
                queue[tail] = other
                tail = tail + 1 if tail < len(number) else 0
            pending[other] |= onward
    found.first[count] = edges
    for edge in range(edges):
        found.heads[edge] = number[found.heads[edge]] - 1
    return count


@kernel
def _count_routes(routes: _Routes, lane: int, start: int, log_count: Floats, lists: Ints) -> int:
    """Find the logarithm of the number of routes from each node that `start` leads to.

    Those nodes are listed in `lists[0]`, each after all that it leads to. Returns their count.
    """
    finished, stack, cursor = lists[0], lists[1], lists[2]
    stack[0], cursor[0] = start, routes.first[start]
    depth, count = 0, 0
    while depth >= 0:
        node, edge = stack[depth], cursor[depth]
        if edge < routes.first[node + 1]:
            cursor[depth] += 1
            other = routes.heads[edge]
            if routes.used[edge] >> lane & 1 and log_count[other] < 0:
                depth += 1
                stack[depth], cursor[depth] = other, routes.first[other]
            continue
        total = -1.0
        for edge in range(routes.first[node], routes.first[node + 1]):
            if routes.used[edge] >> lane & 1:
                more = log_count[routes.heads[edge]]
                if total >= 0:
                    more = max(total, more) + math.log1p(math.exp(-abs(total - more)))
                total = more
        log_count[node], finished[count] = max(total, 0.0), node
        count += 1
        depth -= 1
    return count


@inline
def _odds(log_count: Floats, node: int, other: int) -> float:
    """The share of the routes from `node` that go on to `other`."""
    return (
        1.0 if log_count[other] == log_count[node] else math.exp(log_count[other] - log_count[node])
    )


@kernel
def _follow(
    routes: _Routes, lane: int, node: int, log_count: Floats, rank: float, key: int, path: Ints
) -> int:
    """Write out the route at `rank` in [0, 1) or, if that is negative, one drawn with `key`."""
    length = 0
    while node >= 0:
        path[length] = routes.nodes[node]
        length += 1
        left = rank if rank >= 0 else uniform(key, length)
        chosen, odds = -1, 1.0
        for edge in range(routes.first[node], routes.first[node + 1]):
            if routes.used[edge] >> lane & 1:
                if chosen >= 0:
                    if left < odds:
                        break
                    left -= odds
                chosen = routes.heads[edge]
                odds = _odds(log_count, node, chosen)
        if rank >= 0:
            rank = left / odds
        node = chosen
    return length


@inline
def _draw_key(key: int, lane: int, draw: int) -> int:
    return int(uniform(~key, draw * 8 + lane) * 2.0**62)


@kernel
def _one_route(
    routes: _Routes, lane: int, start: int, key: int, log_count: Floats, path: Ints
) -> int:
    return _follow(routes, lane, start, log_count, -1.0, _draw_key(key, lane, 0), path)


@kernel
def _add_routes(
    routes: _Routes,
    starts: Ints,
    key: int,
    draws: int,
    discs: Discs,
    tally: Tally,
    numbers: Floats,
    lists: Ints,
) -> int:
    exact = len(starts)
    log_count, share, finished, path = numbers[0], numbers[1], lists[0], lists[1]
    for lane in range(len(starts)):
        start: Any = np.int64(starts[lane])
        count = _count_routes(routes, lane, start, log_count, lists)
        if len(discs.first):
            listed = log_count[start] < math.log(draws + 0.5)
            paths = round(math.exp(log_count[start])) if listed else draws
            exact -= not listed
            for draw in range(paths):
                rank = (draw + 0.5) / paths if listed else -1.0
                length = _follow(
                    routes, lane, start, log_count, rank, _draw_key(key, lane, draw), path
                )
                add_path(tally, discs, path[:length], 1 / paths)
        else:
            for index in range(count):
                share[finished[index]] = finished[index] == start
            for index in range(count - 1, -1, -1):
                node = finished[index]
                tally.share[slot_of(tally, routes.nodes[node])] += share[node]
                for edge in range(routes.first[node], routes.first[node + 1]):
                    if routes.used[edge] >> lane & 1:
                        other = routes.heads[edge]
                        share[other] += share[node] * _odds(log_count, node, other)
        for index in range(count):
            log_count[finished[index]] = -1.0
    return exact
