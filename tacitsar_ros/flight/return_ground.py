"""How far above home the ground rises under an autopilot's Return, which flies straight."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.spatial import ConvexHull

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.motion.airspace import Ground

MARGIN_M = 100.0  # neither she nor the UAV goes straight from place to place
_RINGS_M = 100, 150, 200, 300, 400, 500, 750, 1000, 1500, 2000, 3000, 5000, 10_000
_SIDES, _HOME_STEP_M = 32, 5


@lru_cache(maxsize=len(_RINGS_M))
def _highest_m(ground: Ground, x: float, y: float, radius_m: float) -> float:
    """Each reads the whole model, and the bridge asks every few seconds."""
    return ground.highest_within(np.array([x, y]), radius_m)


@dataclass(frozen=True)
class ReturnGround:
    ground: Ground
    home: Floats
    range_m: float
    places: Sequence[tuple[float, float]] = ()  # of the rescue, if there is one yet

    @property
    def farthest_m(self) -> float:
        return max(math.dist(each, self.home[:2]) for each in self.places)

    def rise_within(self, radius_m: float) -> float:
        x, y = (self.home[:2] / _HOME_STEP_M).round() * _HOME_STEP_M  # its estimate wanders
        return max(_highest_m(self.ground, x, y, radius_m + _HOME_STEP_M) - float(self.home[2]), 0)

    def reach_m(self, rise_m: float) -> tuple[float, float | None]:
        """A radius within which the ground rises no more than that, and a wider one where it does."""
        rings = [each for each in _RINGS_M if each < self.range_m] + [self.range_m]
        clear = bisect_right(rings, rise_m, key=self.rise_within)
        return rings[clear - 1] if clear else 0, rings[clear] if clear < len(rings) else None

    def rise_over_rescue(self) -> float:
        """Within `MARGIN_M` of the convex hull of home and the places: it holds each straight return."""
        frame = self.ground.frame
        radius_m = (MARGIN_M + frame.resolution) / math.cos(math.pi / _SIDES)
        turn = np.linspace(0, math.tau, _SIDES, endpoint=False)
        ring = radius_m * np.column_stack([np.cos(turn), np.sin(turn)])
        outline = (np.array([self.home[:2], *self.places])[:, None] + ring).reshape(-1, 2)
        columns, rows = (
            np.arange(max(math.floor(each.min()), 0), min(math.ceil(each.max()), size)) + 0.5
            for each, size in zip(
                frame.to_grid(*outline.T), (frame.columns, frame.rows), strict=True
            )
        )
        cells = np.column_stack(
            [each.ravel() for each in frame.to_map(*np.meshgrid(columns, rows))]
        )
        for *normal, offset in ConvexHull(outline).equations:
            cells = cells[cells @ normal + offset <= 0]
        return float((self.ground.at(cells) - self.home[2]).max(initial=0))
