"""The cliffs and steep ground of a whole survey, and whether its data could be hiding more."""

import math

import numpy as np

from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.core.terrain.survey import Survey
from tacitsar_ros.ground.hazards import CLIFF, COARSE_M, STEEP, STEEP_DEG, Hazards
from tacitsar_ros.ground.slope import slope_degrees
from tacitsar_ros.ground.surveying import rows_of

_CELLS_AT_ONCE = 2**20
_OVERLAP_M = 10.0
_AROUND_M = 250.0
# A coarse map is in doubt where this share of the ground is this steep.
_DOUBTFUL_SHARE, _DOUBTFUL_DEG = 0.01, 25.0


def rock_of(survey: Survey) -> tuple[Flags, Flags]:
    """Its cliffs and its steep ground, found a strip at a time to bound the memory."""
    frame, (cliff, steep) = survey.frame, np.zeros((2, *survey.height.shape), bool)
    rows, overlap = _CELLS_AT_ONCE // frame.columns + 1, math.ceil(_OVERLAP_M / frame.resolution)
    gentle_m = math.tan(math.radians(STEEP_DEG)) / math.sqrt(2) * frame.resolution
    for first in range(0, frame.rows, rows):
        low, high = max(first - overlap, 0), first + rows + overlap
        height, water, ways = (e[low:high] for e in (survey.height, survey.water, survey.ways))
        if any((np.abs(np.diff(height, axis=axis)) > gentle_m).any() for axis in (0, 1)):
            strip = Survey(rows_of(frame, low, high), survey.pixel_m, height, water, ways)
            layers = Hazards(strip).layers
            for found, name in ((cliff, CLIFF), (steep, STEEP)):
                found[first : first + rows] = layers[name][first - low :][:rows]
    return cliff, steep


def may_hide_cliffs(survey: Survey, places: Floats) -> bool:
    """Whether the data is coarse, and the ground between some places steep enough for it to matter."""
    if survey.pixel_m <= COARSE_M:
        return False
    frame = survey.frame
    at, around = np.array(frame.to_grid(*places.T)), max(_AROUND_M / frame.resolution, 2)
    west, south = (at.min(axis=1) - around).clip(0).astype(int)
    east, north = (at.max(axis=1) + around).astype(int)
    height = survey.height[south:north, west:east]
    if min(height.shape) < 2:
        return False
    return bool(np.mean(slope_degrees(height, frame.resolution) > _DOUBTFUL_DEG) > _DOUBTFUL_SHARE)
