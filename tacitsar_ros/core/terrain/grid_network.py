"""Builds a mover's network from arrays of cell costs."""

import math
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import NO_FLOATS, Array, Bytes, Floats
from tacitsar_ros.core.search.adjacency import STEPS, TOBLER_BEST_DESCENT, TOBLER_RATE, Adjacency
from tacitsar_ros.core.search.jit import kernel
from tacitsar_ros.core.search.network import Network, upper_costs
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.settings.errors import InvalidInput


def stride_of(frame: Frame) -> int:
    """The length of a stored row: with a border, and never so round that columns share a cache set."""
    return (frame.columns + 2 + 7) // 16 * 16 + 8


def bordered(values: Any, frame: Frame, border: float | bool, what: str) -> Array:
    """Store a number or an array of the grid's shape flat, inside a border."""
    flat = np.full((frame.rows + 2, stride_of(frame)), border)
    if np.ndim(values) and np.shape(values) != (frame.rows, frame.columns):
        raise InvalidInput(
            f"{what} has shape {np.shape(values)}, but the grid has {(frame.rows, frame.columns)}."
        )
    flat[1:-1, 1 : frame.columns + 1] = values
    return flat.ravel()


@kernel
def _open_moves(cost: Floats, stride: int, diagonal: bool, moves: Bytes) -> None:
    """Set a bit for each of `STEPS` whose cells are open: all four of its square, if diagonal."""
    count = len(cost) - 2 * stride - 2
    here, east, west = cost[stride + 1 :], cost[stride + 2 :], cost[stride:]
    south, north = cost[1:], cost[2 * stride + 1 :]
    south_west, south_east = cost, cost[2:]
    north_west, north_east = cost[2 * stride :], cost[2 * stride + 2 :]
    found, allowed = moves[stride + 1 :], 255 if diagonal else 15
    for at in range(count):
        e, n = east[at] < np.inf, north[at] < np.inf
        w, s = west[at] < np.inf, south[at] < np.inf
        bits = e | n << 1 | w << 2 | s << 3
        bits |= (e & n & (north_east[at] < np.inf)) << 4 | (w & n & (north_west[at] < np.inf)) << 5
        bits |= (w & s & (south_west[at] < np.inf)) << 6 | (e & s & (south_east[at] < np.inf)) << 7
        found[at] = bits & allowed if here[at] < np.inf else 0


@kernel
def _close_steep_moves(net: Adjacency, limit: float) -> float:
    """Close each step that is steeper than `limit`, and return the steepest that remains."""
    steepest = 0.0
    for node in range(len(net.moves)):
        for edge in range(8):
            if net.moves[node] >> edge & 1:
                rise = abs(net.height[node + net.offsets[edge]] - net.height[node])
                slope = rise / (2 * net.half_lengths[edge])
                if slope <= limit:
                    steepest = max(steepest, slope)
                else:
                    net.moves[node] &= ~(1 << edge)
    return steepest


def grid_network(
    costs: Any,
    frame: Frame,
    neighbours: int,
    who: str,
    uncertainty: float = 0.0,
    height: Floats = NO_FLOATS,
    max_slope_deg: float = 90.0,
) -> Network:
    """Check costs, given as one array or a tuple of low and high, and build their network."""
    low_values, high_values = costs if isinstance(costs, tuple) else (costs, None)
    low = bordered(low_values, frame, np.inf, f"The {who} cost")
    upper: Floats | float = 1.0 + uncertainty
    lowest = float(low.min())
    if not lowest > 0:
        raise InvalidInput(f"Every {who} cost must be above 0, and none NaN; use inf to block.")
    if high_values is not None:
        high = bordered(high_values, frame, np.inf, f"The high {who} cost") * upper
        if not np.all(high >= low) or np.any(np.isinf(high) != np.isinf(low)):
            raise InvalidInput(
                f"Each high {who} cost must be at least the low one, and infinite only with it."
            )
        upper = upper_costs(low, high)
    ceiling, scale = (low, upper) if isinstance(upper, float) else (upper, 1.0)
    highest = float(ceiling.max(where=low < np.inf, initial=0.0)) * scale
    if highest == 0:
        lowest = highest = 1.0

    stride = stride_of(frame)
    moves = np.zeros(len(low), np.uint8)
    _open_moves(low, stride, neighbours == 8, moves)
    net = Adjacency(
        stride=stride,
        moves=moves,
        offsets=np.array([north * stride + east for east, north in STEPS], np.int32),
        half_lengths=np.array([math.hypot(*step) * frame.resolution / 2 for step in STEPS]),
        height=height,
    )
    cheapest, costliest = lowest * frame.resolution, highest * frame.resolution * math.sqrt(2)
    if len(height):
        steepest = _close_steep_moves(net, math.tan(math.radians(max_slope_deg)))
        cheapest *= math.exp(-TOBLER_RATE * TOBLER_BEST_DESCENT)
        costliest *= math.exp(TOBLER_RATE * steepest)
    return Network(net, net._replace(backward=True), len(low), low, upper, cheapest, costliest)
