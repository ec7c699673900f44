"""Draws ground as a walker must know it: relief, contours, and each hazard with its own hatching."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import LightSource, to_rgba
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.ground.hazards import CLIFF, FALL, STEEP, WATER, hazards_of
from tacitsar_ros.mission.guide.passing import CANOPY, CLOSED, NO_FLY, layers_of
from tacitsar_ros.report.backdrop import HALO, draw_layer

_MEET = "they can meet"
_MOST_CELLS = 700  # along a side, for contours


class Look(NamedTuple):
    colour: str
    alpha: float
    hatch: str

    def patch(self, label: str) -> Patch:
        face = to_rgba(self.colour, self.alpha)
        return Patch(facecolor=face, edgecolor="0.2", hatch=self.hatch, linewidth=0.4, label=label)


LOOKS = {
    CLIFF: Look("#8b0f1f", 0.75, "xxxx"),
    WATER: Look("#56B4E9", 0.8, "---"),
    STEEP: Look("#E69F00", 0.5, "///"),
    FALL: Look("#F0E442", 0.5, "..."),
    CLOSED: Look("#22303c", 0.7, "++"),
    NO_FLY: Look("#CC79A7", 0.35, "||"),
    CANOPY: Look("#4d7f2a", 0.25, "o"),
    _MEET: Look("#009E73", 0.35, "\\\\"),
}


def _in_view(axes: Any, frame: Frame, values: Array) -> tuple[Frame, Array]:
    corners = np.meshgrid(axes.get_xlim(), axes.get_ylim())
    (west, east), (south, north) = (
        np.clip([axis.min() - 2, axis.max() + 3], 0, size).astype(int).tolist()
        for axis, size in zip(frame.to_grid(*corners), (frame.columns, frame.rows), strict=True)
    )
    origin = frame.to_map(west, south)
    part = Frame(north - south, east - west, frame.resolution, origin, frame.yaw)
    return part, values[south:north, west:east]


def _draw_relief(axes: Any, frame: Frame, height: Array) -> None:
    if min(height.shape) < 2 or np.isnan(height).all():
        return
    filled = np.where(np.isnan(height), np.nanmean(height), height)
    north, east = np.gradient(filled, frame.resolution)
    normals = np.dstack([-east, -north, np.ones_like(east)])
    shade = LightSource(315, 45).shade_normals(normals / np.linalg.norm(normals, axis=2)[..., None])
    draw_layer(axes, frame, shade, cmap="gray", vmin=-1.1, vmax=1.0, interpolation="bilinear")
    if np.ptp(filled) < 1:
        return
    every = max(height.shape) // _MOST_CELLS + 1
    row, column = np.indices(height.shape)[:, ::every, ::every] + 0.5
    levels = MaxNLocator(24, steps=[1, 2, 5, 10], integer=True).tick_values(
        filled.min(), filled.max()
    )
    bold = np.round(levels / (levels[1] - levels[0])) % 2 == 0
    lines = axes.contour(
        *frame.to_map(column, row),
        height[::every, ::every],
        levels,
        colors="#5b4326",
        linewidths=np.where(bold, 0.8, 0.35),
        linestyles="solid",
    )
    for label in axes.clabel(lines, levels[bold], fmt="%.0f", fontsize=8):
        label.set(path_effects=HALO, clip_on=True)


def _draw_hatched(axes: Any, frame: Frame, layer: Array, name: str) -> list[Patch]:
    if not layer.any():
        return []
    # Two points near each cell's edges keep its corners square.
    row, column = (
        (np.arange(-1, size + 1)[:, None] + (0.01, 0.99)).ravel() for size in layer.shape
    )
    values, look = np.pad(layer, 1).repeat(2, 0).repeat(2, 1), LOOKS[name]
    axes.contourf(
        *frame.to_map(*np.meshgrid(column, row)),
        values,
        [0.5, 1.5],
        colors=[to_rgba(look.colour, look.alpha)],
        hatches=[look.hatch],
    )
    return [look.patch(name)]


def draw_hazard_map(axes: Any, grid: Grid) -> list[Patch]:
    """Fill the view that the axes already have, and return entries for the legend."""
    axes.set_autoscale_on(False)
    if hazards := hazards_of(grid):
        _draw_relief(axes, *_in_view(axes, hazards.frame, hazards.survey.height))
    layers, meet = layers_of(grid), grid.unflatten(grid.meet)
    if not meet[np.isfinite(grid.unflatten(grid.walking.low))].all():
        layers[_MEET] = grid.frame, meet
    legend: list[Patch] = []
    for name in reversed(layers):
        legend = _draw_hatched(axes, *_in_view(axes, *layers[name]), name) + legend
    return legend
