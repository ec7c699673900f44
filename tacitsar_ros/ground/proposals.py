"""Proposes a start and landmarks on open, flat ground."""

import math
from typing import Any

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Ints
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.lines import visible
from tacitsar_ros.ground.slope import slope_degrees
from tacitsar_ros.settings.errors import InvalidInput

_MOST, _APART_RAD = 4, math.radians(60)
_SEEN_FROM_M = 1.0  # above the ground: less than a plan asks, as its cells will be others
_WINDS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")


def open_start(grid: Grid, near: Any) -> int:
    """The nearest cell of the largest stretch of open ground."""
    patches = ndimage.label(np.isfinite(grid.unflatten(grid.walking.low)))[0]
    if not patches.any():
        raise InvalidInput("all of its ground is too steep or void; check terrain.elevation_unit.")
    rows, columns = np.nonzero(patches == np.bincount(patches[patches > 0]).argmax())
    nodes = grid.nodes_at(columns, rows)
    x, y = grid.xy(nodes)
    return int(nodes[np.hypot(x - near[0], y - near[1]).argmin()])


def propose_landmarks(grid: Grid, start: int, her: tuple[float, float]) -> dict[str, int]:
    """The flattest places that she can see and reach, well apart as she sees them."""
    slope = np.nan_to_num(slope_degrees(grid.unflatten(grid.height), grid.frame.resolution), nan=90)
    rough = np.zeros(grid.size)
    grid.unflatten(rough)[:] = ndimage.maximum_filter(slope, 3) + 90 * ~grid.unflatten(grid.meet)
    if np.isinf(grid.walking.low[start]):
        return {}
    distance = grid.walking.field(grid.walking.low, start).distance
    nodes: Ints = np.flatnonzero(np.isfinite(distance) & (distance > 0)).astype(np.int32)
    nodes = nodes[visible(grid, her, np.column_stack(grid.xy(nodes)), _SEEN_FROM_M)]
    if len(nodes) == 0:
        return {}
    x, y = grid.xy(nodes)
    offsets = x + 1j * y - complex(*her)
    reach = np.abs(offsets) / min(np.abs(offsets).max(), grid.frame.extent / 2)
    score = rough[nodes] + 40 * np.maximum(np.abs(reach - 0.6) - 0.2, 0)
    found: dict[str, int] = {}
    while len(found) < _MOST and np.isfinite(score[best := score.argmin()]):
        if found and not grid.meet[nodes[best]]:
            break
        found[_WINDS[round(np.angle(offsets[best]) / (math.pi / 4)) % 8]] = int(nodes[best])
        score[np.abs(np.angle(offsets / offsets[best])) < _APART_RAD] = np.inf
    return found
