"""A route as she will walk it: how far, how high and how steep, on the survey's own resolution."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.ground.hazards import Hazards
from tacitsar_ros.mission.decision import Point

_STEP_M, _MOST_STEPS = 2.0, 20_000
_CLIMB_OVER_M = 10.0  # over less, the sum of her climbs would be that of the survey's noise
AS_STEEP_DEG = 5.0


class Steepest(NamedTuple):
    """The stretch on which the ground is within `AS_STEEP_DEG` of its steepest."""

    from_m: float
    to_m: float
    slope_deg: float  # of the ground, which she may cross aslant
    at: Point


def runs(flags: Flags) -> list[slice]:
    """
    >>> runs(np.array([True, True, False, True]))
    [slice(0, 2, None), slice(3, 4, None)]
    """
    edges = np.flatnonzero(np.diff(np.r_[False, flags, False])).tolist()
    return list(map(slice, edges[::2], edges[1::2]))


@dataclass(frozen=True, eq=False)
class Profile:
    corners: Floats
    points: Floats  # evenly spaced
    along_m: Floats  # over the map
    height: Floats  # NaN where it is not known, as is the slope
    slope_deg: Floats

    @property
    def length_m(self) -> float:
        return float(self.along_m[-1])

    @property
    def step_m(self) -> float:
        return max(self.length_m / (len(self.along_m) - 1), 1e-6)

    @property
    def climb_m(self) -> tuple[float, float] | None:
        """Her ascent and her descent."""
        known = self.height[np.isfinite(self.height)]
        if len(known) == 0:
            return None
        rises = np.diff(np.r_[known[:: math.ceil(_CLIMB_OVER_M / self.step_m)], known[-1]])
        return float(rises.clip(0).sum()), float((-rises).clip(0).sum())

    @property
    def steepest(self) -> Steepest | None:
        if np.isnan(self.slope_deg).all():
            return None
        worst = int(np.nanargmax(self.slope_deg))
        slope = float(self.slope_deg[worst])
        run = next(
            each for each in runs(self.slope_deg >= slope - AS_STEEP_DEG) if each.stop > worst
        )
        return Steepest(*self.span(run), slope, self.point(worst))

    def point(self, index: int) -> Point:
        x, y = self.points[index].tolist()
        return x, y

    def span(self, run: slice) -> tuple[float, float]:
        """From and to how far along the route some of its points reach."""
        along, half = self.along_m[run], self.step_m / 2
        return max(float(along[0]) - half, 0.0), min(float(along[-1]) + half, self.length_m)

    def metres_along(self, place: Point) -> float:
        """To the route's nearest point to a place."""
        return float(self.along_m[np.hypot(*(self.points - place).T).argmin()])


def profile_of(corners: Floats, hazards: Hazards | None) -> Profile:
    reached = np.r_[0, np.hypot(*np.diff(corners, axis=0).T).cumsum()]
    along = np.linspace(0, reached[-1], min(int(reached[-1] / _STEP_M) + 2, _MOST_STEPS))
    points = np.column_stack([np.interp(along, reached, axis) for axis in corners.T])
    if hazards is None:
        unknown = np.full(len(along), np.nan)
        return Profile(corners, points, along, unknown, unknown)
    column, row = hazards.frame.to_grid(*points.T)
    height = ndimage.map_coordinates(
        hazards.survey.height, [row - 0.5, column - 0.5], output=float, order=1, mode="nearest"
    )
    return Profile(
        corners, points, along, height, hazards.read(hazards.slope, points).astype(float)
    )
