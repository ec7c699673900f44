"""Chooses the lattice on which the ground under a window is surveyed."""

import math
from dataclasses import replace

import numpy as np
from rasterio.transform import Affine
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Flags
from tacitsar_ros.core.terrain.frame import Frame

FINEST_M = 2.5  # no hazard is measured over less
_MOST_CELLS, _MOST_IF_SPLIT = 2**24, 2**21


def survey_frame(pixel: Frame, window: Frame, water_m: float = math.inf) -> Frame:
    """Cells on the data's own lattice, since resampling smears a wall into a slope.

    Of very fine data every few pixels are taken, and none averaged. Coarse pixels are split
    where the water is known more finely, to `water_m`.

    >>> survey_frame(Frame(1, 1, 1.0), Frame(2, 2, 30.0)).resolution
    3.0
    >>> survey_frame(Frame(1, 1, 30.0), Frame(2, 2, 30.0), water_m=10).resolution
    10.0
    """
    across, up = np.array([0, 0, 1, 1]) * window.columns, np.array([0, 1, 0, 1]) * window.rows
    corners = np.array(pixel.to_grid(*window.to_map(across, up)))
    count, side_m = np.ptp(corners, axis=1).prod(), pixel.resolution
    stride = math.ceil(max(FINEST_M / side_m - 0.01, math.sqrt(count / _MOST_CELLS)))
    parts = min(
        math.ceil(side_m / max(water_m, FINEST_M) - 0.01), int(math.sqrt(_MOST_IF_SPLIT / count))
    )
    step = stride / max(parts, 1)
    # With an even stride, a cell's centre would lie between two pixels.
    shift = 0.0 if stride % 2 else 0.5
    first = np.floor((corners.min(axis=1) - shift) / step + 0.01)
    columns, rows = np.ceil((corners.max(axis=1) - shift) / step - 0.01) - first
    origin = pixel.to_map(*(first * step + shift))
    return Frame(max(int(rows), 1), max(int(columns), 1), side_m * step, origin, pixel.yaw)


def rows_of(frame: Frame, first: int, stop: int) -> Frame:
    return replace(frame, rows=min(stop, frame.rows) - first, origin=frame.to_map(0, first))


def pose_of(frame: Frame) -> Affine:
    """As GDAL has it, with the northern row first."""
    cos, sin = (frame.resolution * each(frame.yaw) for each in (math.cos, math.sin))
    x, y = frame.to_map(0, frame.rows)
    return Affine(cos, sin, x, sin, -cos, y)


def sampled(values: Array, frame: Frame, onto: Frame) -> Array:
    """The value under the centre of each of another frame's cells; off the edge, the nearest."""
    column, row = frame.to_grid(*onto.to_map(np.array([0.5, 0.5, 1.5]), np.array([0.5, 1.5, 0.5])))
    at = np.array([row, column]) - 0.5
    found: Array = ndimage.affine_transform(
        values, at[:, 1:] - at[:, :1], at[:, 0], (onto.rows, onto.columns), order=0, mode="nearest"
    )
    return found


def without_gaps(water: Flags) -> Flags:
    """Pixels that touch only at a corner are one stream, which she cannot slip through."""
    south_west, south_east = water[:-1, :-1], water[:-1, 1:]
    north_west, north_east = water[1:, :-1], water[1:, 1:]
    found = water.copy()
    found[:-1, 1:] |= south_west & north_east & ~north_west
    found[:-1, :-1] |= south_east & north_west & ~north_east
    return found
