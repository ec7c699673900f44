"""Where someone goes who is drawn towards a place, and takes the easy way across each slope.

On a hillside that is not the straight line: she keeps near the contour, and so drifts sideways.
"""

import math
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.search.adjacency import TOBLER_BEST_DESCENT, tobler
from tacitsar_ros.core.search.jit import kernel
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.lines import between, on_grid

_STEP_M = 5.0
_TURN_RAD, _TURNS = math.radians(20), 4  # to either side
# Drawn straight up or down, she may go either way, so both are tried.
_WOBBLES_RAD = np.radians([-12.0, 12.0])


class Walks(NamedTuple):
    """A row for each place, and a column for each way that she may wobble."""

    ends: Floats  # x and y
    spent: Floats
    marked_m: Floats


@kernel
def _drift(
    layers: tuple[Floats, Floats, Floats], stride: int, step: float, steps: int, walks: Floats
) -> None:
    """A row of `walks` comes with her cell, the place's and her wobble, and leaves with her cell,
    and then her cost and her marked share, summed over the steps. `step` is in cells."""
    height, cost, marked = layers
    for index in range(len(walks)):
        x, y, spent, on_marked = walks[index, 0], walks[index, 1], 0.0, 0.0
        for _ in range(steps):
            aim = math.atan2(walks[index, 3] - y, walks[index, 2] - x) + walks[index, 4]
            east = between(height, stride, x + step / 2, y) - between(
                height, stride, x - step / 2, y
            )
            north = between(height, stride, x, y + step / 2) - between(
                height, stride, x, y - step / 2
            )
            if math.isnan(east + north):
                east = north = 0.0
            best, heading, effort = -1.0, aim, 1.0
            for turn in range(-_TURNS, _TURNS + 1):
                way = aim + turn * _TURN_RAD
                slope = (east * math.cos(way) + north * math.sin(way)) / _STEP_M
                its = tobler(min(abs(slope + TOBLER_BEST_DESCENT), 2.0))
                if math.cos(turn * _TURN_RAD) / its > best:
                    best, heading, effort = math.cos(turn * _TURN_RAD) / its, way, its
            column, row = x + step * math.cos(heading), y + step * math.sin(heading)
            there = between(cost, stride, column, row)
            if math.isnan(there):  # closed ground stops her
                spent += effort
            else:
                x, y, spent = column, row, spent + there * effort
            on_marked += between(marked, stride, x, y)
        walks[index, 0], walks[index, 1], walks[index, 2], walks[index, 3] = x, y, spent, on_marked


def easy_walks(
    grid: Grid, cost: Floats, marked: Floats, start: object, places: Floats, steps: int
) -> Walks:
    """Her next steps of 5 m towards each place, on a grid with heights.

    `marked` is the share of each node that is of interest, such as its steep ground.

    >>> hillside = Grid(np.ones((9, 9)), resolution=10, elevation=np.tile(np.arange(9) * 5, (9, 1)))
    >>> walks = easy_walks(hillside, hillside.walking.low, np.zeros(hillside.size), (45, 15), [(65, 75)], 4)
    >>> bool(walks.ends[0, :, 0].mean() < 45 + 20 / 3), walks.ends.shape
    (True, (1, 2, 2))
    """
    lines = on_grid(grid, start, places)
    walks = np.column_stack(
        [lines.repeat(len(_WOBBLES_RAD), axis=0), np.tile(_WOBBLES_RAD, len(lines))]
    )
    _drift((grid.height, cost, marked), grid.stride, _STEP_M / grid.frame.resolution, steps, walks)
    x, y, spent, share = walks.T[:4].reshape(4, len(lines), len(_WOBBLES_RAD))
    return Walks(np.stack(grid.frame.to_map(x, y), axis=-1), _STEP_M * spent, _STEP_M * share)
