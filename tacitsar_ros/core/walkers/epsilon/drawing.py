"""Draws simple paths within a budget, weighted so that each such path counts equally.

Nearly all of those paths spend nearly all of the budget, so they resemble paths weighted by
exp(-rate * cost), with the rate at which the mean cost is the budget. That weighting can be summed
over all steps that make progress. The sums guide the draws, and importance weights correct them.
"""

import math
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Array, Floats, Ints
from tacitsar_ros.core.search.jit import inline, kernel
from tacitsar_ros.core.search.lanes import LANES, least, load, most, prefetch, store
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.walkers.corridor import Corridor, Edges, step_cost, step_lanes
from tacitsar_ros.core.walkers.drawn_costs import key_of, uniform

_NONE = 1e300


class Progress(NamedTuple):
    """A corridor's nodes by falling progress, and in that order, the edges that make progress."""

    order: Ints
    edges: Edges

    @classmethod
    def of(cls, leaving: Edges, order: Ints) -> "Progress":
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order), dtype=np.int32)
        rank[0] = -1
        kept = Edges(*map(np.empty_like, leaving))
        count = _list_progress(leaving, order, rank, kept)
        return cls(order, kept.first_of(count))


@kernel
def _list_progress(leaving: Edges, order: Ints, rank: Ints, kept: Edges) -> int:
    count = 0
    for index, node in enumerate(order):
        kept.first[index] = count
        for edge in range(leaving.first[node], leaving.first[node + 1]):
            kept.heads[count], kept.factors[count] = leaving.heads[edge], leaving.factors[edge]
            if len(leaving.sites):
                kept.sites[count] = leaving.sites[edge]
            count += rank[leaving.heads[edge]] < rank[node]
    kept.first[len(order)] = count
    return count


@kernel
def soften(leaving: Edges, progress: Progress, costs: Floats, rates: Floats, soft: Floats) -> None:
    """Find -log(sum of exp(-rate * cost)) / rate over each node's paths that make progress."""
    order, edges, stuck = progress.order, progress.edges, False
    store(soft, 0, most(0.0, 0.0))
    # log(1 + exp(-x)) is close to log(2) * (1 - x / 5.8)^4, which is all that a guide needs.
    reach, height = load(rates, 0) * (1 / 5.8), load(rates, 1) * math.log(2)
    for index, node in enumerate(order):
        # This order leaps about in memory.
        prefetch(costs, order[min(index + 16, len(order) - 1)])
        prefetch(soft, order[min(index + 16, len(order) - 1)])
        if node == 0:
            continue
        begin, end, total = edges.first[index], edges.first[index + 1], most(_NONE, _NONE)
        stuck |= begin == end
        for edge in range(begin, end):
            other = edges.heads[np.uint64(edge)]
            via = load(soft, other) + step_lanes(edges, costs, node, other, edge)
            if edge == begin:
                total = via
                continue
            lower = least(total, via)
            close = most(1.0 - least(most(total, via) - lower, 1e200) * reach, 0.0)
            close = close * close
            total = lower - close * close * height
        store(soft, node, total)
    # A node from which no step makes progress is still worth its best way back.
    for node in range(1, len(soft) * stuck):
        if soft[node, 0] > _NONE / 2:
            for edge in range(leaving.first[node], leaving.first[node + 1]):
                other = leaving.heads[edge]
                via = load(soft, other) + step_lanes(leaving, costs, node, other, edge)
                store(soft, node, least(load(soft, node), via))


def rate_rows(rates: Floats | float) -> Floats:
    """Each lane's rate, and its reciprocal."""
    each = np.broadcast_to(rates, LANES)
    return np.array([each, 1 / each])


def tuned_rate(
    corridor: Corridor,
    progress: Progress,
    start: int,
    steps: int,
    epsilon: float,
    length_m: float,
    workers: Workers,
) -> float:
    """Find the rate at which the mean cost is the budget, in one drawn terrain."""
    costs, to_go = corridor.solve(key_of("tuning"), length_m, workers)
    best = float(to_go[start, 0])
    if best == 0:
        return 1.0
    costs[:] = costs[:, :1].copy()
    soft, rate = workers.lanes("soft", len(to_go)), 3 * steps / best
    for spacing in (2.5, 1.2):
        rates = rate * spacing ** (np.arange(LANES) - 3.5)
        soften(corridor.leaving, progress, costs, rate_rows(rates), soft)
        means = np.minimum.accumulate(np.diff(rates * soft[start]) / np.diff(rates))
        between = np.log(rates[1:] * rates[:-1]) / 2
        rate = math.exp(np.interp(-(1 + epsilon) * best, -means, between))
    # Steps that make no progress are not in the sums. At a lower rate they would swamp the draws.
    return max(rate, 1.4 * steps / best)


@inline
def _draw_path(
    leaving: Edges,
    costs: Floats,
    to_go: Floats,
    soft: Floats,
    lane: int,
    start: int,
    budget: float,
    rate: float,
    key: int,
    retreats: int,
    visited: Ints,
    mark: int,
    path: Ints,
    numbers: Floats,
) -> tuple[int, float]:
    """Return a path's length and log weight; the length is 0 if she walked into a dead end.

    She may step back out of `retreats` of those, which leaves the weight only approximate.
    """
    spent, log_weight, odds = numbers[0], numbers[1], numbers[2]
    allowance = budget / max(to_go[start, lane], 1e-300) - 1
    depth, draws = 0, 0
    path[0], spent[0], log_weight[0], visited[start] = start, 0.0, 0.0, mark
    while path[depth] != 0:
        node, first, total = path[depth], leaving.first[path[depth]], 0.0
        here = to_go[node, lane]
        # Grow thriftier when ahead of the budget's pace, and freer when behind it.
        left = max(budget - spent[depth] - here, 1e-300)
        thrift = rate * min(max(0.5 * math.log(max(allowance * here, 1e-300) / left), -0.5), 2.0)
        for edge in range(first, leaving.first[node + 1]):
            other, step = leaving.heads[edge], step_cost(leaving, costs, node, edge, lane)
            odds[edge - first] = 0.0
            if visited[other] != mark and spent[depth] + step + to_go[other, lane] <= budget:
                power = rate * (soft[node, lane] - soft[other, lane] - step)
                power -= thrift * (step + to_go[other, lane] - here)
                odds[edge - first] = math.exp(min(max(power, -30.0), 30.0))
                total += odds[edge - first]
        if total == 0:
            depth, retreats = depth - 1, retreats - 1
            if depth < 0 or retreats < 0:
                return 0, 0.0
            continue
        draws += 1
        target, chosen = uniform(key, draws) * total, first
        for edge in range(first, leaving.first[node + 1]):
            if odds[edge - first] > 0 and target >= 0:
                chosen = edge
                target -= odds[edge - first]
        depth += 1
        path[depth] = leaving.heads[chosen]
        visited[path[depth]] = mark
        spent[depth] = spent[depth - 1] + step_cost(leaving, costs, node, chosen, lane)
        log_weight[depth] = log_weight[depth - 1] + math.log(total / odds[chosen - first])
    return depth + 1, log_weight[depth]


@kernel
def draw_paths(
    leaving: Edges,
    costs: Floats,
    to_go: Floats,
    soft: Floats,
    lane: int,
    start: int,
    budget: float,
    rate: float,
    keys: Array,
    retreats: int,
    visited: Ints,
    mark: int,
    numbers: Floats,
    steps: Ints,
    lengths: Ints,
    log_weights: Floats,
) -> int:
    """Draw a path for each key, one after another into `steps`. Returns how many had room."""
    used = 0
    for draw, key in enumerate(keys):
        if len(steps) - used <= len(visited):
            return draw
        lengths[draw], log_weights[draw] = _draw_path(
            leaving,
            costs,
            to_go,
            soft,
            lane,
            start,
            budget,
            rate,
            key,
            retreats,
            visited,
            mark + draw,
            steps[used:],
            numbers,
        )
        used += lengths[draw]
    return len(keys)
