"""Writes a first scenario for an elevation model."""

import json
import os
from pathlib import Path

import numpy as np

from tacitsar_ros.formats.degrees import to_map
from tacitsar_ros.formats.landscape import read_landscape
from tacitsar_ros.formats.terrain_paths import paths_of
from tacitsar_ros.ground.proposals import open_start, propose_landmarks
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.settings.coordinates import LatLon
from tacitsar_ros.settings.errors import InvalidInput

_REACH_M = 1500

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


def first_scenario(
    settings: TerrainSettings, near: LatLon | None, folder: Path | None, warnings: list[str]
) -> str:
    """The scenario's text, with paths relative to `folder` if there is one."""
    landscape = read_landscape(settings, warnings)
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
    start = grid.locate((x, y), "--at") if near else open_start(grid, (x, y))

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
        for name, node in propose_landmarks(
            grid, start, (x, y) if near else grid.frame.to_map(*np.add(grid.cells(start), 0.5))
        ).items()
    )
    her = f"{{lat: {round(near.lat, 7)}, lon: {round(near.lon, 7)}}}" if near else position(start)
    return _TEXT.format(elevation=path(settings.elevation), more=more, her=her, landmarks=landmarks)
