"""Judges where she steps, on the true ground. It shares no code with the planner's hazards."""

import numpy as np

from tacitsar_ros.core.arrays import Array, Floats
from tacitsar_ros.sim.ground import TrueGround
from tacitsar_ros.sim.outcome import Moment, Walk

STEEP_DEG, CLIFF_DEG = 35.0, 45.0
_NEAR_M, _BEYOND_M, _DROP_M = 10.0, 15.0, 5.0
_AHEAD = np.linspace(0, _NEAR_M, 11)
_AROUND = np.outer(_AHEAD[::2], np.exp(2j * np.pi * np.arange(24) / 24))
_PARTS = np.array([1, 3, 5, 7]) / 8


def slope_of(height: Array, cell_m: float) -> Floats:
    """In degrees, over two cells. NaN in a void and beside it."""
    if min(height.shape) < 2:
        return np.zeros(height.shape)
    rise = np.hypot(*np.gradient(height, cell_m))
    return np.where(np.isnan(height), np.nan, np.degrees(np.arctan(rise)))


class Footing:
    def __init__(self, ground: TrueGround) -> None:
        self._ground, grid = ground, ground.grid
        height = grid.unflatten(grid.height) if len(grid.height) else np.zeros(ground.cost.shape)
        self.slope = slope_of(height, grid.frame.resolution)

    def _slope_at(self, points: Array) -> Array:
        return self._ground.read(self.slope, points, np.nan)

    def is_brink(self, her: complex, towards: complex) -> bool:
        """A cliff lies within 10 m on that line, and the ground 15 m along it is 5 m below her."""
        if towards == her:
            return False
        heading, height = (towards - her) / abs(towards - her), self._ground.height
        return (
            bool((self._slope_at(her + heading * _AHEAD) > CLIFF_DEG).any())
            and height(her) - height(her + heading * _BEYOND_M) >= _DROP_M
        )

    def steep_m(self, start: complex, end: complex) -> float:
        steep = self._slope_at(start + (end - start) * _PARTS) > STEEP_DEG
        return abs(end - start) * float(steep.mean())

    def is_safe(self, at: complex) -> bool:
        """Not steep, and with no cliff within 10 m."""
        slopes = self._slope_at(at + _AROUND)
        return not (slopes[0, 0] > STEEP_DEG or (slopes > CLIFF_DEG).any())

    def judge(self, walk: Walk, before: complex, now: Moment, towards: complex) -> None:
        """Add one step, on which she was drawn `towards` a place."""
        if now.at != before:
            walk.metres += abs(now.at - before)
            if metres := self.steep_m(before, now.at):
                walk.steep_m += metres
                walk.first_steep = walk.first_steep or now
        if not walk.first_brink and self.is_brink(now.at, towards):
            walk.first_brink = now
