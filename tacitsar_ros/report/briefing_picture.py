"""The briefing on one page: the verdict, a map, and the route's height profile."""

import cmath
import textwrap
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from tacitsar_ros.mission.guide.passing import LEFT, Passing
from tacitsar_ros.report import briefing
from tacitsar_ros.report.backdrop import HALO, draw_compass, frame_view
from tacitsar_ros.report.hazard_map import LOOKS, draw_hazard_map
from tacitsar_ros.report.picture import STYLE, UAV, draw_landmarks, literal, save
from tacitsar_ros.runtime.assessment import Assessment, Route, Verdict

_COLOURS = {Verdict.GO: "#00694d", Verdict.CAUTION: "#9a5b00", Verdict.DO_NOT_LEAD: "#a50f15"}
# For each role: the marker, its size, and where its name goes, so that neighbours' names differ.
_MARKS = {
    "rescuee": ("o", 10, (10, 8)),
    "uav": ("D", 11, (-8, -20)),
    "wait": ("s", 9, (10, 8)),
    "rendezvous": ("*", 18, (12, 8)),
}
_LEAST_VIEW_M, _MOST_NUMBERED = 120.0, 12
_NUMBER = {"fontsize": 8, "ha": "center", "va": "center", "zorder": 8}
_RING = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "linewidth": 0.7}


def _mark(axes: Any, role: str, name: str, at: Any) -> None:
    marker, size, offset = _MARKS[role]
    colour = UAV if role == "uav" else "white"
    axes.plot(*at, marker, markersize=size, color=colour, markeredgecolor="black", zorder=7)
    style = {"weight": "bold", "path_effects": HALO, "zorder": 9}
    side = "left" if offset[0] > 0 else "right"
    axes.annotate(name, at, offset, textcoords="offset points", ha=side, **style)


def _numbered(route: Route) -> list[tuple[int, Passing]]:
    """As in the exports. Of many hazards, only the nearest."""
    return sorted(enumerate(route.passed, 1), key=lambda each: each[1].distance_m)[:_MOST_NUMBERED]


def _away(route: Route, passing: Passing, number: int) -> tuple[float, float]:
    """Square to the route's whole line, on the hazard's side; neighbours go at other distances."""
    start, end = (complex(*route.profile.point(index)) for index in (0, -1))
    leftward = cmath.rect(1, cmath.phase(end - start) + cmath.pi / 2)
    offset = leftward * (1 if passing.side == LEFT else -1) * (22 + 15 * (number % 3))
    return offset.real, offset.imag


def _draw_map(axes: Any, found: Assessment, route: Route | None, whose: str) -> list[Any]:
    places = briefing.places(found)
    shown = [at for _, _, at in places] + [np.add(found.her, _LEAST_VIEW_M * n) for n in (-1, 1)]
    frame_view(axes, found.grid, np.vstack([*shown, *([route.profile.corners] if route else [])]))
    legend: list[Any] = draw_hazard_map(axes, found.grid)
    if route:
        style = {"linestyle": "-" if found.route else "--", "path_effects": HALO, "zorder": 5}
        legend[:0] = axes.plot(*route.profile.corners.T, "k", linewidth=2, label=whose, **style)
        for number, each in _numbered(route):
            line = {"arrowstyle": "-", "linewidth": 0.7, "shrinkB": 0}
            offset = {"xytext": _away(route, each, number), "textcoords": "offset points"}
            axes.annotate(number, each.at, bbox=_RING, arrowprops=line, **offset, **_NUMBER)
    if found.meeting:
        reach = Circle(found.meeting, found.reach_m, fill=False, linestyle=":", zorder=5)
        axes.add_patch(reach)
        legend += axes.plot([], "k:", linewidth=1, label="she is met")
    for role, name, at in places:
        _mark(axes, role, name, at)
    draw_landmarks(axes, found.landmarks, found.landmark)
    draw_compass(axes)
    axes.set_anchor("N")
    return legend


def _draw_profile(axes: Any, found: Assessment, route: Route, whose: str) -> None:
    along, height = route.profile.along_m, route.profile.height
    low, high = float(np.nanmin(height)), float(np.nanmax(height))
    room = max(0.35 * (high - low), 5)
    axes.set(
        xlim=(-0.02 * along[-1] - 1, 1.08 * along[-1] + 1), ylim=(low - room, high + 1.7 * room)
    )
    axes.fill_between(along, low - room, height, color="0.9")
    axes.plot(along, height, "k", linewidth=2)
    for each in route.passed:
        look = LOOKS[each.hazard]
        style: dict[str, Any] = {"facecolor": to_rgba(look.colour, look.alpha), "hatch": look.hatch}
        axes.fill_between((each.from_m, each.to_m), low - room, low - 0.6 * room, lw=0, **style)
        for span in each.on:
            axes.fill_between(span, low - room, np.interp(span, along, height), lw=0, **style)
    for number, each in _numbered(route):
        axes.text(
            each.nearest_at_m, low - room * (0.75 - number % 2 / 2), number, bbox=_RING, **_NUMBER
        )
    if steepest := route.profile.steepest:
        part = (along >= steepest.from_m) & (along <= steepest.to_m)
        axes.plot(along[part], height[part], "k|-", linewidth=5, markersize=9, markevery=[0, -1])
        at = along[part].mean(), np.interp(along[part].mean(), along, height)
        label = f"steepest ground, {steepest.slope_deg:.0f}°"
        style = {"ha": "center", "path_effects": HALO, "arrowprops": {"arrowstyle": "-"}}
        axes.annotate(label, at, (at[0], high + 1.3 * room), **style)
    for role, name, place in briefing.places(found):
        if role != "uav":
            metres = route.profile.metres_along(place)
            _mark(axes, role, name, (metres, np.interp(metres, along, height)))
    axes.set(xlabel=f"metres along {whose}", ylabel="height, m")
    axes.spines[["top", "right"]].set_visible(False)


def _notes(found: Assessment, route: Route | None) -> str:
    lines = [briefing.route_summary(found, route)] if route else []
    if found.route:
        lines.append(briefing.walk_summary(found))
    lines += [f"She is at {briefing.where(found, found.her)}.", ""]
    lines += [f"! {each.words}" for each in found.findings] + [""]
    if route:
        lines += [f"({n}) {briefing.passing(each)}" for n, each in sorted(_numbered(route))]
        if more := len(route.passed[_MOST_NUMBERED:]):
            lines.append(f"The text lists {more} more.")
    wrapped = (textwrap.fill(literal(each, 300), 52, subsequent_indent="   ") for each in lines)
    return "\n".join(wrapped)


def draw(found: Assessment, path: Path | str) -> None:
    route = found.route or found.ground_route
    whose = "her route" if found.route else "the ground team's route"
    with rc_context(STYLE | {"hatch.linewidth": 0.4}):
        figure = Figure(figsize=(11, 9.5), constrained_layout=True)
        cells = figure.add_gridspec(2, 2, width_ratios=(1.9, 1), height_ratios=(3.4, 1))
        title = literal(f"{briefing.VERDICTS[found.verdict]}. {briefing.first_move(found)}", 110)
        colour = _COLOURS[found.verdict]
        figure.suptitle(title, x=0.01, ha="left", weight="bold", fontsize=13, color=colour)
        has_profile = route and route.profile.climb_m
        ground = figure.add_subplot(cells[0, 0] if has_profile else cells[:, 0])
        legend = _draw_map(ground, found, route, whose)
        if route and has_profile:
            _draw_profile(figure.add_subplot(cells[1, :]), found, route, whose)
        side = figure.add_subplot(cells[0, 1])
        side.text(0, 1, _notes(found, route), va="top", fontsize=9, in_layout=False)
        side.legend(handles=legend, loc="lower left", ncol=2, fontsize=9, handleheight=1.5)
        side.set_axis_off()
        save(figure, path)
