"""Writes a first scenario for an elevation model, proposing landmarks on open, flat ground."""

import json
import math
import os
from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Ints
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.lines import visible
from tacitsar_ros.formats.degrees import to_map
from tacitsar_ros.ground.landscape import Landscape, slope_degrees
from tacitsar_ros.ground.settings import TerrainSettings, paths_of
from tacitsar_ros.settings.coordinates import LatLon
from tacitsar_ros.settings.errors import InvalidInput

_REACH_M = 1500
_MOST, _APART_RAD = 4, math.radians(60)
_WINDS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")

_TEXT = """\
# A scenario to start from. Plan it with: tacitsar plan THIS_FILE --plot plan.png
version: 1
terrain:
  elevation: {elevation}
{more}  max_meeting_slope: 10   # degrees; they cannot meet on steeper ground
  max_walking_slope: 40   # steeper ground is closed to her
  uncertainty: 0.25       # true walking costs may be this much higher
  # trails: trails.geojson
  # no_fly: no_fly.geojson
  # meeting_areas: clearings.geojson
uav:
  at: {her}   # replace this with where the UAV is
  speed: 8   # m/s
rescuee:
  at: {her}   # replace this with where she is
  speed: [0.8, 1.4]   # m/s on level, open ground
  # knows: [hut]      # landmarks that she can find without seeing them
  # covariance: 25    # m², for an estimate with 5 m of noise
# These are only flat places that she can see. Check that each is safe and that she can recognise
# it. A file may stand in place of this list, and `guide` needs none.
landmarks:
{landmarks}mission:
  mode: guide   # lead her, send her or come to her, whichever is soonest
# planner:
#   threshold: 0.9   # the share of her routes that must pass the meeting; higher meets her later
"""


def _her_start(grid: Grid, near: Any) -> int:
    """The nearest cell of the largest stretch of open ground."""
    patches = ndimage.label(np.isfinite(grid.unflatten(grid.walking.low)))[0]
    if not patches.any():
        raise InvalidInput("all of its ground is too steep or void; check terrain.elevation_unit.")
    rows, columns = np.nonzero(patches == np.bincount(patches[patches > 0]).argmax())
    nodes = grid.nodes_at(columns, rows)
    x, y = grid.xy(nodes)
    return int(nodes[np.hypot(x - near[0], y - near[1]).argmin()])


def _proposals(grid: Grid, start: int, her: tuple[float, float]) -> dict[str, int]:
    """The flattest places that she can see and reach, well apart as she sees them."""
    slope = np.nan_to_num(slope_degrees(grid.unflatten(grid.height), grid.frame.resolution), nan=90)
    rough = np.zeros(grid.size)
    grid.unflatten(rough)[:] = ndimage.maximum_filter(slope, 3) + 90 * ~grid.unflatten(grid.meet)
    distance = grid.walking.field(grid.walking.low, start).distance
    nodes: Ints = np.flatnonzero(np.isfinite(distance) & (distance > 0)).astype(np.int32)
    if len(nodes) == 0:
        raise InvalidInput("she can reach no other ground from there; choose another place.")
    nodes = nodes[visible(grid, her, np.column_stack(grid.xy(nodes)))]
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


def first_scenario(
    settings: TerrainSettings, near: LatLon | None, folder: Path | None, warnings: list[str]
) -> str:
    """The scenario's text, with paths relative to `folder` if there is one."""
    landscape = Landscape(settings, warnings)
    west, south, east, north = landscape.model.bounds
    x, y = to_map(
        near or ((west + east) / 2, (south + north) / 2), "--at", landscape.local, landscape.covers
    )
    if not landscape.covers(x, y):
        raise InvalidInput(f"--at: {landscape.model.name} does not cover that place.")
    reach = max(_REACH_M, 6 * landscape.model.resolution)
    box = x - reach, y - reach, x + reach, y + reach
    cell = max(min(landscape.model.resolution, 30), min(reach, east - west) / 200)
    grid = landscape.layers(landscape.model.frame(box, cell)).grid()
    start = grid.locate((x, y), "--at") if near else _her_start(grid, (x, y))

    def position(node: int) -> str:
        at = grid.place(node)
        return (
            f"[{at.x:.10g}, {at.y:.10g}]"
            if at.lat is None
            else f"{{lat: {at.lat:.6f}, lon: {at.lon:.6f}}}"
        )

    def path(tiles: str | tuple[str, ...]) -> str:
        names = [
            os.path.relpath(each, folder.resolve()) if folder else str(each)
            for each in paths_of(tiles)
        ]
        return json.dumps(names if len(names) > 1 else names[0], ensure_ascii=False)

    more = (
        f"  land_cover: {path(settings.land_cover)}\n"
        if settings.land_cover
        else "  # land_cover: worldcover.tif\n"
    )
    more += f"  crs: {json.dumps(settings.crs)}\n" if settings.crs else ""
    landmarks = "".join(
        f"  {name}: {position(node)}   # {grid.height[node]:.0f} m high\n"
        for name, node in _proposals(
            grid, start, (x, y) if near else grid.frame.to_map(*np.add(grid.cells(start), 0.5))
        ).items()
    )
    her = f"{{lat: {round(near.lat, 7)}, lon: {round(near.lon, 7)}}}" if near else position(start)
    return _TEXT.format(elevation=path(settings.elevation), more=more, her=her, landmarks=landmarks)
