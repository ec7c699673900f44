"""Draws the terrain under a picture: relief or costs, a scale bar and a north arrow."""

import math
from typing import Any

import numpy as np
from matplotlib.colors import LightSource, ListedColormap
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Affine2D

from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid

HALO = [withStroke(linewidth=3, foreground="white")]


def draw_layer(axes: Any, frame: Frame, values: Array, **style: Any) -> None:
    pose = Affine2D().scale(frame.resolution).rotate(frame.yaw).translate(*frame.origin)
    extent = (0, frame.columns, 0, frame.rows)
    axes.imshow(values, origin="lower", extent=extent, transform=pose + axes.transData, **style)


def _tint(axes: Any, grid: Grid, mask: Array, colour: str, alpha: float, label: str) -> list[Any]:
    if not mask.any():
        return []
    shown = np.ma.masked_where(~mask, mask)
    draw_layer(
        axes, grid.frame, shown, cmap=ListedColormap([colour]), alpha=alpha, interpolation="nearest"
    )
    return [Patch(color=colour, alpha=alpha, linewidth=0, label=label)]


def draw_ground(axes: Any, grid: Grid) -> list[Any]:
    """Draw a grid, and return entries for the legend."""
    cost = grid.unflatten(grid.walking.low)
    closed = np.isinf(cost)
    if len(grid.height):
        height = grid.unflatten(grid.height)
        height = np.where(np.isnan(height), np.nanmean(height), height)
        step = grid.frame.resolution
        shade = LightSource(315, 45).hillshade(height[::-1], dx=step, dy=step)[::-1]
        draw_layer(
            axes, grid.frame, shade, cmap="gray", vmin=-0.7, vmax=1.05, interpolation="bilinear"
        )
        legend = []
    else:
        shade = np.log(np.where(closed, 1, cost))
        top = shade.min() + 2.2 * max(np.ptp(shade), 1e-9)
        draw_layer(
            axes,
            grid.frame,
            shade,
            cmap="Greys",
            vmin=shade.min(),
            vmax=top,
            interpolation="nearest",
        )
        legend = [Patch(color="0.65", label="slow going")] if np.ptp(shade) else []
    meet = grid.unflatten(grid.meet)
    if not meet[~closed].all():
        legend += _tint(axes, grid, meet & ~closed, "#009E73", 0.22, "they can meet")
    legend += _tint(axes, grid, grid.unflatten(grid.canopy), "#5a4a1e", 0.25, "canopy")
    legend += _tint(axes, grid, closed, "#22303c", 0.8, "closed to her")
    if grid.flying is not None:
        flight = grid.unflatten(grid.flying.low)
        legend += _tint(axes, grid, np.isinf(flight), "#CC79A7", 0.5, "no flying")
    return legend


def frame_view(axes: Any, grid: Grid | None, points: Array) -> None:
    """Show the action with some ground around it, or all of a small map."""
    low, high = points.min(axis=0), points.max(axis=0)
    half = max((high - low).max() * 0.65, 1e-3)
    low, high = (low + high) / 2 - half, (low + high) / 2 + half
    if grid is not None:
        frame = grid.frame
        corners = np.array(
            [frame.to_map(x, y) for x in (0, frame.columns) for y in (0, frame.rows)]
        )
        if max(frame.rows, frame.columns) <= 64:
            low, high = corners.min(axis=0), corners.max(axis=0)
        else:
            low, high = np.maximum(low, corners.min(axis=0)), np.minimum(high, corners.max(axis=0))
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    axes.set_xlabel("metres east")
    axes.set_ylabel("metres north")


def draw_compass(axes: Any) -> None:
    """Add a scale bar and a north arrow."""
    width = np.ptp(axes.get_xlim())
    power = 10 ** math.floor(math.log10(width / 4))
    length = max(step * power for step in (1, 2, 5) if step * power <= width / 4)
    on_axes = {"transform": axes.transAxes, "color": "black", "path_effects": HALO, "zorder": 9}
    axes.plot([0.04, 0.04 + length / width], [0.04, 0.04], "|-", linewidth=2, **on_axes)
    label = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
    axes.text(0.04 + length / width / 2, 0.055, label, ha="center", **on_axes)
    axes.annotate(
        "N",
        (0.965, 0.105),
        (0, -36),
        xycoords="axes fraction",
        textcoords="offset points",
        ha="center",
        weight="bold",
        path_effects=HALO,
        arrowprops={"arrowstyle": "-|>", "color": "black", "linewidth": 1.5},
    )
