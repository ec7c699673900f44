"""Tells lakes from heights alone, for when there is no land cover."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Flags
from tacitsar_ros.core.terrain.frame import Frame

_LAKE_M2, _LAKE_PIXELS = 10_000, 12
# The share of its rim that is higher. Rounded heights make terraces, with half their rim higher.
_SHORE, _SHORE_IF_ROUNDED = 0.25, 0.8


def level_hollows(height: Array, pixel_m: float) -> Flags:
    """Those that are exactly level, and large enough for a lake."""
    level = height[:-1, :-1]
    level = (level == height[1:, :-1]) & (level == height[:-1, 1:]) & (level == height[1:, 1:])
    found = np.zeros(height.shape, bool)
    patches, around = ndimage.label(level)[0], np.ones((3, 3), bool)
    sizes, least = np.bincount(patches.ravel()), max(_LAKE_PIXELS, _LAKE_M2 / pixel_m**2)
    for number, (rows, columns) in enumerate(ndimage.find_objects(patches), 1):
        if sizes[number] < least:
            continue
        box = np.s_[
            max(rows.start - 1, 0) : rows.stop + 2, max(columns.start - 1, 0) : columns.stop + 2
        ]
        near, core = height[box], np.zeros(height[box].shape, bool)
        squares = patches[box] == number
        core[: squares.shape[0], : squares.shape[1]] = squares
        surface = near == near[core][0]
        lake = ndimage.binary_dilation(core, around) & surface
        rim = near[ndimage.binary_dilation(lake, around) & ~surface & np.isfinite(near)]
        rise = rim - near[core][0] if len(rim) else np.zeros(1)
        rounded = np.median(np.abs(rise)) <= 1
        if np.mean(rise > 0) >= (_SHORE_IF_ROUNDED if rounded else _SHORE):
            found[box] |= lake
    return found


def without_dry(lakes: Flags, frame: Frame, stood_on: Iterable[Any], warnings: list[str]) -> Flags:
    """A level patch with her or a landmark well inside is no open water."""
    patches, deep = ndimage.label(lakes)[0], ndimage.binary_erosion(lakes, iterations=2)
    for at in stood_on:
        column, row = frame.to_grid(*at)
        if frame.holds(column, row) and deep[int(row), int(column)]:
            lakes = lakes & (patches != patches[int(row), int(column)])
            warnings.append(
                f"({at[0]:.0f}, {at[1]:.0f}) lies in an exactly level hollow, which is taken to "
                "be dry; check that it is no lake."
            )
    if lakes.any():
        warnings.append(
            "Exactly level hollows are taken for lakes: she does not cross them, and they do "
            "not meet there. Give terrain.land_cover, or set terrain.level_is_water."
        )
    return lakes
