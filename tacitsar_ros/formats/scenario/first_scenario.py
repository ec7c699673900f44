"""Writes a first scenario for an elevation model."""

import json
import os
from pathlib import Path
from typing import NamedTuple

from tacitsar_ros.core.terrain.base import Place
from tacitsar_ros.formats.degrees import on_elevation
from tacitsar_ros.formats.landscape import read_landscape
from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile, scenario_of
from tacitsar_ros.formats.terrain_paths import paths_of
from tacitsar_ros.ground.landscape import Landscape
from tacitsar_ros.ground.proposals import open_start, propose_landmarks
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.settings.coordinates import LatLon
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.yaml_text import parse

_REACH_M = 1500

_TEXT = """\
# A scenario to start from. Get its briefing with: tacitsar plan THIS_FILE --plot plan.png
version: 1
terrain:
  elevation: {elevation}
{more}  # trails: trails.geojson
  # no_fly: no_fly.geojson
  # meeting_areas: roads.geojson
uav:
  at: {launch}
  speed: 8       # m/s
  altitude: 30   # m above the ground; clear of the trees, and of any cables
rescuee:
  at: {her}
  speed: [0.8, 1.4]   # m/s on level, open ground; about a third of that if she is hurt
{landmarks}mission:
  mode: guide   # lead her, send her or come to her, whichever is soonest
  {meet}
  flight_time: 1200    # s on one battery, with your load and in today's cold
  reserve: 60          # s to have left on landing
  sensor_range: 150    # m within which the UAV's camera sees her
  sight_range: 100     # m within which she can read its lights
  allow_steep: false   # true: lead her over ground of more than 35°, if there is no other way
"""
_LANDMARKS = """\
  # knows: [hut]      # landmarks that she can find without seeing them
# These are only flat places that she can see. Check that each is safe and that she can recognise
# it. A file may stand in place of this list, and `guide` needs none.
landmarks:
"""
_ANYWHERE = '# meeting_place: "LAT, LON"   # where to lead her; without it, to any flat, open place'


class Places(NamedTuple):
    her: LatLon | None = None
    meet: LatLon | None = None
    launch: LatLon | None = None


def _position(at: Place | LatLon) -> str:
    if isinstance(at, Place) and at.lat is None:
        return f"[{at.x:.10g}, {at.y:.10g}]"
    return f"{{lat: {round(at.lat or 0.0, 7)}, lon: {round(at.lon or 0.0, 7)}}}"


def _files(settings: TerrainSettings, folder: Path | None) -> dict[str, str]:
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
    return {"elevation": path(settings.elevation), "more": more}


def _on(landscape: Landscape, at: LatLon | None, flag: str) -> tuple[float, float] | None:
    if at is None:
        return None
    if landscape.local is None:
        raise InvalidInput(
            f"{flag}: {landscape.model.name} names no coordinate system; give it with --crs, "
            "such as EPSG:32616."
        )
    if not landscape.covers(*(found := on_elevation(at, flag, landscape))):
        raise InvalidInput(f"{flag}: {landscape.model.name} does not cover that place.")
    return found


def _proposed(
    landscape: Landscape, her: tuple[float, float] | None
) -> tuple[Place, dict[str, str]]:
    """Her cell, or one near the centre; and the line of each landmark."""
    west, south, east, north = landscape.model.bounds
    x, y = her or ((west + east) / 2, (south + north) / 2)
    reach = max(_REACH_M, 6 * landscape.model.resolution)
    box = x - reach, y - reach, x + reach, y + reach
    cell = max(min(landscape.model.resolution, 30), min(reach, east - west) / 200)
    grid = landscape.layers(landscape.model.frame(box, cell), [her] if her else ()).grid()
    start = grid.locate(her, "--at") if her else open_start(grid, (x, y))
    at = grid.place(start)
    return at, {
        name: f"  {name}: {_position(grid.place(node))}   # {grid.height[node]:.0f} m high\n"
        for name, node in propose_landmarks(grid, start, her or (at.x or 0.0, at.y or 0.0)).items()
    }


def first_scenario(
    settings: TerrainSettings, places: Places, file: Path | None
) -> tuple[str, ScenarioFile]:
    """The text, with paths relative to `file` if there is one, and the scenario that it gives."""
    landscape = read_landscape(settings, [])
    at, *_ = (
        _on(landscape, each, flag)
        for each, flag in zip(places, ("--at", "--meet", "--launch"), strict=True)
    )
    start, landmarks = _proposed(landscape, at)
    her = _position(places.her or start)
    fields = _files(settings, file and file.parent) | {
        "her": her + ("" if places.her else "   # replace this with where she is"),
        "launch": f"{_position(places.launch)}   # where it starts and ends"
        if places.launch
        else f"{her}   # replace this with where it starts and ends",
        "meet": 'meeting_place: "{:.7f}, {:.7f}"   # where she is led'.format(*places.meet)
        if places.meet
        else _ANYWHERE,
    }
    names = [] if places.meet else list(landmarks)
    # The scenario's own cells follow from its landmarks, and decide what she is said to see.
    while True:
        listed = _LANDMARKS + "".join(landmarks[name] for name in names) if names else ""
        text = _TEXT.format(landmarks=listed, **fields)
        source = scenario_of(parse(text), file or Path("scenario.yaml"), [])
        seen = source.scenario.findable(source.scenario.rescuee.at)
        if seen == names:
            return text, source
        names = seen
