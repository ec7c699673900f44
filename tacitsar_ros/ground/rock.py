"""The cliffs and steep ground of a whole survey, and whether its data could be hiding more."""

import math
from dataclasses import replace

import numpy as np

from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.core.terrain.survey import Survey
from tacitsar_ros.ground.hazards import CLIFF, COARSE_M, STEEP, STEEP_DEG, Hazards
from tacitsar_ros.ground.slope import slope_degrees

_CELLS_AT_ONCE = 2**20
_OVERLAP_M = 10.0
_AROUND_M = 250.0
# A coarse map is in doubt where this share of the ground is this steep.
_DOUBTFUL_SHARE, _DOUBTFUL_DEG = 0.01, 25.0


def _part(survey: Survey, rows: slice, columns: slice) -> Survey:
    height, water, ways = (e[rows, columns] for e in (survey.height, survey.water, survey.ways))
    origin = survey.frame.to_map(columns.start, rows.start)
    frame = replace(survey.frame, rows=len(height), columns=height.shape[1], origin=origin)
    return Survey(frame, survey.pixel_m, height, water, ways)


def part_around(survey: Survey, places: Floats, around_m: float) -> Survey:
    """Enough to find the hazards at some places, and so far round them."""
    frame = survey.frame
    at, around = np.array(frame.to_grid(*places.T)), (around_m + _OVERLAP_M) / frame.resolution + 2
    west, south = (at.min(axis=1) - around).clip(0, (frame.columns - 1, frame.rows - 1)).astype(int)
    east, north = (at.max(axis=1) + around).clip(1).astype(int)
    return _part(survey, slice(south, north), slice(west, east))


def rock_of(survey: Survey) -> tuple[Flags, Flags]:
    """Its cliffs and its steep ground, found a strip at a time to bound the memory."""
    frame, (cliff, steep) = survey.frame, np.zeros((2, *survey.height.shape), bool)
    rows, overlap = _CELLS_AT_ONCE // frame.columns + 1, math.ceil(_OVERLAP_M / frame.resolution)
    gentle_m = math.tan(math.radians(STEEP_DEG)) / math.sqrt(2) * frame.resolution
    for first in range(0, frame.rows, rows):
        low, high = max(first - overlap, 0), first + rows + overlap
        strip = _part(survey, slice(low, high), slice(0, None))
        if any((np.abs(np.diff(strip.height, axis=axis)) > gentle_m).any() for axis in (0, 1)):
            layers = Hazards(strip).layers
            for found, name in ((cliff, CLIFF), (steep, STEEP)):
                found[first : first + rows] = layers[name][first - low :][:rows]
    return cliff, steep


def may_hide_cliffs(survey: Survey, places: Floats) -> bool:
    """Whether the data is coarse, and the ground between some places steep enough for it to matter."""
    if survey.pixel_m <= COARSE_M:
        return False
    frame, height = survey.frame, part_around(survey, places, _AROUND_M).height
    if min(height.shape) < 2:
        return False
    return bool(np.mean(slope_degrees(height, frame.resolution) > _DOUBTFUL_DEG) > _DOUBTFUL_SHARE)
