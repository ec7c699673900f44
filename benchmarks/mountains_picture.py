"""Draws one rescue on the true ground."""

import textwrap

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from tacitsar_ros.mission.decision import FOLLOW
from tacitsar_ros.sim.footing import CLIFF_DEG, STEEP_DEG, slope_of
from tacitsar_ros.sim.lidar import Lidar
from tacitsar_ros.sim.world import World

_GROUND = {"meeting place": "#a6dba0", "steep": "#fdd49e", "cliff": "#d7604d", "void": "#bbbbbb"}
_MARGIN_M = 120.0


def draw(truth: Lidar, world: World, title: str, path: str) -> None:
    figure = Figure((10, 10))
    axes, slope = figure.subplots(), slope_of(truth.heights, truth.frame.resolution)
    kinds = [np.isnan(slope), slope > CLIFF_DEG, slope > STEEP_DEG, truth.places]
    centres, colours = truth.centres.reshape(slope.shape), ["white", *_GROUND.values()]
    x, y, ground = centres.real, centres.imag, np.select(kinds, [4, 3, 2, 1])
    axes.pcolormesh(x, y, ground, cmap=ListedColormap(colours), vmin=0, vmax=4, shading="nearest")
    levels = np.arange(np.nanmin(truth.heights) // 20 * 20, np.nanmax(truth.heights), 20)
    axes.clabel(axes.contour(x, y, truth.heights, levels, colors="0.6", linewidths=0.4), fontsize=7)
    her, uav = np.array([(each.her, each.uav) for each in world.trace]).T
    led = np.where([each.heeds == FOLLOW for each in world.trace], her, np.nan)
    axes.plot(uav.real, uav.imag, color="tab:blue", linewidth=0.8, label="UAV")
    axes.plot(her.real, her.imag, ":", color="black", label="she")
    axes.plot(led.real, led.imag, color="black", label="she, led")
    marks = [("found", her[0], "o"), ("her last place", her[-1], "s")]
    for walk in (world.outcome.led, world.outcome.sent):
        firsts = ("first brink", walk.first_brink, "X"), ("first steep", walk.first_steep, "^")
        marks += [(name, moment.at, shape) for name, moment, shape in firsts if moment]
    if world.decision and world.decision.ground_team:
        marks.append(("ground team", complex(*world.decision.ground_team), "P"))
    for name, at, shape in marks:
        axes.plot(at.real, at.imag, shape, markersize=9, markeredgecolor="white", label=name)
    middle = complex(her.real.min() + her.real.max(), her.imag.min() + her.imag.max()) / 2
    half = np.abs(her - middle).max() + _MARGIN_M
    axes.set_xlim(middle.real - half, middle.real + half)
    axes.set_ylim(middle.imag - half, middle.imag + half)
    axes.set(aspect=1, xlabel="east (m)", ylabel="north (m)")
    axes.set_title(textwrap.fill(title, 130), fontsize=9)
    patches = [Patch(color=colour, label=name) for name, colour in _GROUND.items()]
    axes.legend(handles=[*axes.get_legend_handles_labels()[0], *patches], fontsize=8)
    figure.savefig(path, dpi=90, bbox_inches="tight")
