"""Chooses how much of a landscape a mission needs, and how finely to read it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.survey import Survey
from tacitsar_ros.ground.landscape import Landscape
from tacitsar_ros.ground.layers import Layers
from tacitsar_ros.ground.rock import may_hide_cliffs
from tacitsar_ros.settings.errors import InvalidInput, OutsideMap

_LEAST_MARGIN_M = 1500
_WIDENINGS = 3
_TRUE_WITHIN_M = 150_000  # of the origin, lengths are true to 0.03%
_WALLS_SHOW_M = 5.0
_DETOUR = 1.2  # the default epsilon walker's


def _resolution(landscape: Landscape, side_m: float) -> float:
    """The raster's own; but no coarser than 30 m or finer than the planner can use in time."""
    usable = max(side_m / 1024, min(landscape.model.resolution, max(30, side_m / 512)))
    return landscape.settings.resolution or float(f"{usable:.3g}")


def _may_leave(grid: Grid, landscape: Landscape, her: Any, landmarks: Any) -> bool:
    """Whether a route worth taking might cross a side at which the raster was cut."""
    frame, walking = grid.frame, grid.walking
    box = np.array([*frame.to_map(0, 0), *frame.to_map(frame.columns, frame.rows)])
    nodes = grid.unflatten(np.arange(grid.size))
    sides = nodes[:, 0], nodes[0], nodes[:, -1], nodes[-1]
    cut = [
        side
        for side, gap in zip(sides, abs(box - landscape.model.bounds), strict=True)
        if gap > frame.resolution
    ]
    if not cut:
        return False
    rim = np.concatenate(cut).astype(np.int32)
    try:
        start, _ = grid.nearest_open(her, "", walking, 3 * frame.resolution)
    except OutsideMap:
        return False  # planning reports it
    goals = grid.nodes_at(*frame.to_grid(*np.transpose(landmarks)))
    out = walking.field(walking.low, start).distance[rim].min()
    back = walking.field(walking.low, rim).distance[goals]
    return bool(np.any(out + back < _DETOUR * walking.field(walking.high, start).distance[goals]))


def _doubts(landscape: Landscape, survey: Survey, walked: Any) -> list[str]:
    name, pixel_m = landscape.model.name, survey.pixel_m
    if pixel_m > max(landscape.model.pixel_m, _WALLS_SHOW_M) * 1.01:
        return [
            f"The mission is so large that {name} is searched for cliffs only every "
            f"{pixel_m:.0f} m, and a low one can be missed; leave out the farthest landmarks."
        ]
    if may_hide_cliffs(survey, walked):
        return [
            f"{name} has pixels of {pixel_m:.0f} m, and the ground is steep: it can hide cliffs. "
            "Give an elevation of 5 m or finer if there is one."
        ]
    return []


def mission_layers(
    landscape: Landscape, uav: Any, her: Any, landmarks: Sequence[Any], warnings: list[str]
) -> Layers:
    """Read the ground around the mission, widening until no good route of hers can leave it."""
    bounds = np.reshape(landscape.model.bounds, (2, 2))
    for who, at in (("The UAV", uav), ("The rescuee", her)):
        if not landscape.covers(*at):
            raise OutsideMap(
                f"{who} at ({at[0]:g}, {at[1]:g}) is off the map: {landscape.model.name} runs from "
                f"({bounds[0, 0]:.0f}, {bounds[0, 1]:.0f}) to ({bounds[1, 0]:.0f}, {bounds[1, 1]:.0f})."
            )
    if landscape.local and abs(her[0]) > _TRUE_WITHIN_M:
        raise InvalidInput(
            "The mission is over 150 km from the map's origin; set terrain.origin near it."
        )
    walked = np.array(
        [her, *(at for at in landmarks if landscape.covers(*at)), *landscape.nearest_area(her)]
    )
    margin = max(_LEAST_MARGIN_M, np.hypot(*(walked - her).T).max())
    for _ in range(_WIDENINGS + 1):
        low = np.maximum(
            np.minimum(walked.min(axis=0) - margin, np.subtract(uav, _LEAST_MARGIN_M)), bounds[0]
        )
        high = np.minimum(
            np.maximum(walked.max(axis=0) + margin, np.add(uav, _LEAST_MARGIN_M)), bounds[1]
        )
        frame = landscape.model.frame((*low, *high), _resolution(landscape, max(high - low)))
        layers = landscape.layers(frame, walked)
        is_cut = _may_leave(layers.grid(), landscape, her, walked)
        if not is_cut or frame.rows * frame.columns > 2**23:
            break
        margin *= 1.6
    if is_cut:
        warnings.append(
            f"A route of hers may leave the terrain that was read, {frame}; it is not planned for."
        )
    warnings += _doubts(landscape, layers.survey, walked)
    return layers
