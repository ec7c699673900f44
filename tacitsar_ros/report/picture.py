"""Draws a rescue."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.formats.files import replacing
from tacitsar_ros.report.backdrop import HALO, draw_compass, draw_ground, frame_view
from tacitsar_ros.report.fonts import fit_fonts
from tacitsar_ros.report.sketch import Sketch
from tacitsar_ros.settings.errors import InvalidInput

# Okabe and Ito's colours, which people with any common colour blindness can tell apart.
HERS, UAV, CANDIDATE, OTHER = "#D55E00", "#0072B2", "#F0E442", "0.55"
# A landmark's name is text, even if it holds dollar signs.
STYLE: Any = {"text.usetex": False, "font.size": 10}
_MOST_BARS = 10


def literal(name: str, most: int = 30) -> str:
    """Keep Matplotlib from reading a name as a formula, and the name from filling the page."""
    name = " ".join("".join(c if c.isprintable() else " " for c in name).split())
    return (name if len(name) <= most else name[: most - 1] + "…").replace("$", r"\$")


def save(figure: Figure, path: Path | str) -> None:
    """Write a figure in the format that the file's name asks for."""
    kind = Path(path).suffix[1:].lower() or "png"
    if kind not in ("png", "svg", "pdf", "jpg", "jpeg"):
        raise InvalidInput(f"Cannot draw {path}: end its name in .png, .svg, .pdf or .jpg.")
    fit_fonts(figure)
    with replacing(path) as draft, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(draft, format=kind, dpi=110)


def draw_landmarks(axes: Any, landmarks: Any, signal: str | None) -> None:
    for name, at in landmarks.items():
        chosen = name == signal
        fill = CANDIDATE if chosen else "white"
        axes.plot(*at, "^", markersize=13, color=fill, markeredgecolor="black", zorder=6)
        axes.annotate(
            literal(name),
            at,
            (0, 10),
            textcoords="offset points",
            ha="center",
            weight="bold" if chosen else "normal",
            path_effects=HALO,
            zorder=8,
        )


def _draw_map(axes: Any, sketch: Sketch) -> list[Any]:
    grid = sketch.terrain if isinstance(sketch.terrain, Grid) else None
    legend = draw_ground(axes, grid) if grid else []
    axes.add_collection(LineCollection(sketch.edges, colors="0.8", linewidths=1))
    for name, at in sketch.node_names.items():
        axes.annotate(literal(name), at, (8, -14), textcoords="offset points", color="0.35")

    def line(points: Any, label: str, **style: Any) -> None:
        legend.extend(axes.plot(*np.atleast_2d(points).T, label=label, **style))

    dots = {"linestyle": "", "markeredgecolor": "black"}
    if len(sketch.candidates):
        size = 9 if len(sketch.candidates) < 40 else 4
        style = {"linestyle": "", "markeredgecolor": "#8a7f00", "markeredgewidth": 0.3}
        line(sketch.candidates, "candidates", marker="s", markersize=size, color=CANDIDATE, **style)
    if sketch.walks:
        axes.add_collection(
            LineCollection(sketch.walks, colors=HERS, alpha=0.13, linewidths=1.2, zorder=2)
        )
        line(np.empty((0, 2)), "where she may walk", color=HERS, alpha=0.3, linewidth=5)
    line(sketch.rescuee_route, "her likely route", color=HERS, linestyle="--", path_effects=HALO)
    if sketch.walked is not None:
        line(sketch.walked, "she walked", color="#7a1f00", linewidth=2.5)
    line(sketch.uav_route, "the UAV's route", color=UAV, linewidth=2, path_effects=HALO)
    line(
        sketch.rescuee_route[0],
        "she starts",
        marker="o",
        markersize=9,
        color=HERS,
        zorder=7,
        **dots,
    )
    line(
        sketch.uav_route[0], "the UAV starts", marker="D", markersize=7, color=UAV, zorder=7, **dots
    )
    line(
        sketch.rendezvous, "the meeting", marker="*", markersize=17, color="white", zorder=7, **dots
    )
    axes.add_patch(Circle(tuple(sketch.rendezvous), sketch.radius_m, fill=False, zorder=5))
    draw_landmarks(axes, sketch.landmarks, sketch.signal)

    shown = [sketch.uav_route, sketch.rescuee_route, *sketch.landmarks.values(), *sketch.walks]
    frame_view(axes, grid, np.vstack([*shown, *sketch.node_names.values()]))
    if grid:
        draw_compass(axes)
    else:
        axes.set_axis_off()
    return legend


def _draw_reasons(axes: Any, sketch: Sketch) -> None:
    ranked = sorted(sketch.costs.items(), key=lambda item: item[1][0])[:_MOST_BARS]
    for row, (name, (cost, at_landmark)) in enumerate(ranked):
        axes.barh(row, cost, 0.3, color=UAV if name == sketch.signal else OTHER)
        where = "at the landmark" if at_landmark else "on her way"
        axes.text(0, row - 0.22, f"{literal(name, 18)}: {cost:.4g}, {where}", fontsize=9)
    axes.set_ylim(max(len(ranked), 4) - 0.5, -0.8)
    axes.set_title("Why this signal: the least cost", loc="left", weight="bold", fontsize=10)
    axes.set_axis_off()


def draw(sketch: Sketch, path: Path | str) -> None:
    """Draw the map, with the cost of each signal and a legend beside it."""
    with rc_context(STYLE):
        figure = Figure(figsize=(10.5, 7.6), constrained_layout=True)
        cells = figure.add_gridspec(2, 2, width_ratios=(2.6, 1))
        ground = figure.add_subplot(cells[:, 0])
        legend = _draw_map(ground, sketch)
        where = "at the landmark" if sketch.costs[sketch.signal][1] else "on her way"
        title = f"Signal “{literal(sketch.signal)}” and meet her {where}"
        figure.suptitle(title, x=0.01, ha="left", weight="bold", fontsize=14)
        ground.set_title(sketch.caption, loc="left", fontsize=10)
        _draw_reasons(figure.add_subplot(cells[0, 1]), sketch)
        key = figure.add_subplot(cells[1, 1])
        key.legend(handles=legend, loc="upper left", frameon=False, borderaxespad=0)
        key.set_axis_off()
        save(figure, path)
