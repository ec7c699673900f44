"""Where someone goes who is drawn towards a place, and takes the easy way across each slope.

On a hillside that is not the straight line: she keeps near the contour, and so drifts sideways.
"""

from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Array, Floats
from tacitsar_ros.core.search.adjacency import TOBLER_BEST_DESCENT
from tacitsar_ros.core.terrain.lines import interpolated
from tacitsar_ros.mission.guide.way_out import WayOut

_TURNS = np.radians(np.linspace(-80, 80, 9))
# Drawn straight up or down, she may go either way, so both are tried.
_WOBBLES = np.exp(1j * np.radians([-12, 12]))
_STEP_M = 5.0
_TOBLER = 3.5


class Foreseen(NamedTuple):
    """For each place, the mean over her wobble."""

    spent: Floats
    gained: Floats
    steep_m: Floats


def foreseen(way: WayOut, her: complex, places: Array, steps: int) -> Foreseen:
    """Her next steps towards each place. Points are complex numbers: east + 1j * north."""
    grid, at = way.chart.grid, np.full((len(places), len(_WOBBLES)), her)
    spent, steep_m = np.zeros(at.shape), np.zeros(at.shape)

    def read(values: Floats, points: Array) -> Floats:
        return interpolated(grid, values, points.view(float).reshape(-1, 2)).reshape(points.shape)

    for _ in range(steps):
        aim = np.exp(1j * np.angle(places[:, None] - at)) * _WOBBLES
        around = read(grid.height, at[..., None] + _STEP_M / 2 * np.array([1, -1, 1j, -1j]))
        uphill = np.nan_to_num(around @ np.array([1, -1, 1j, -1j])) / _STEP_M
        slopes = ((aim * uphill.conj())[..., None] * np.exp(1j * _TURNS)).real
        effort = np.exp(
            _TOBLER * (np.abs(slopes.clip(-2, 2) + TOBLER_BEST_DESCENT) - TOBLER_BEST_DESCENT)
        )
        best = np.argmax(np.cos(_TURNS) / effort, axis=-1)
        ahead = at + _STEP_M * aim * np.exp(1j * _TURNS[best])
        cost = read(way.cost, ahead)
        # Closed ground stops her, and she has then gained nothing.
        at = np.where(np.isnan(cost), at, ahead)
        spent += (
            _STEP_M
            * np.nan_to_num(cost, nan=1)
            * np.take_along_axis(effort, best[..., None], -1)[..., 0]
        )
        steep_m += _STEP_M * np.nan_to_num(read(way.steep, at))
    to_go = way.to_go(np.r_[at.ravel(), her].view(float))
    gained = np.clip(to_go[-1] - to_go[:-1].reshape(at.shape), -2 * spent, spent)
    return Foreseen(spent.mean(axis=1), gained.mean(axis=1), steep_m.mean(axis=1))
