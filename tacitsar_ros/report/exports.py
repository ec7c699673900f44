"""A plan or a briefing for other tools: GeoJSON, GPX, KML and QGroundControl."""

import json
from collections.abc import Callable, Mapping
from html import escape
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.formats.files import write_text
from tacitsar_ros.formats.markup import element, plain_text
from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile
from tacitsar_ros.motion.airspace import airspace_of
from tacitsar_ros.motion.timing import flight_line
from tacitsar_ros.settings.coordinates import grid_reference
from tacitsar_ros.settings.errors import InvalidInput

_WAYPOINT_EVERY_M = 100
_WAYPOINT, _LOITER, _TAKE_OFF, _SPEED = 16, 17, 22, 178
_ABOVE_SEA, _NO_PLACE, _ABOVE_HOME = 0, 2, 3


class Item(NamedTuple):
    """A named place, or a route of at least two points."""

    role: str
    name: str
    points: Any  # rows of x and y
    more: Mapping[str, object] = {}
    note: str = ""  # in words, for a GPS unit's screen; else `more` is listed there


class Drawing(NamedTuple):
    """What is exported."""

    title: str
    items: list[Item]
    flight: Floats  # the corners that a ground station's mission flies


def drawing_of(source: ScenarioFile, plan: Plan) -> Drawing:
    scenario = source.scenario
    _earth_of(source)
    figures = ["signal", "guaranteed", "meet_probability", "meet_probability_bound"]
    figures += ["uav_arrival", "rescuee_earliest", "rescuee_latest"]
    more = {key: getattr(plan, key) for key in figures} | {
        "contact_radius": scenario.settings.contact_radius
    }
    items = [Item("rendezvous", "meeting", (plan.rendezvous.x, plan.rendezvous.y), more)]
    for name, option in plan.options.items():
        more = {"signalled": name == plan.signal, "cost": option.cost}
        items.append(Item("landmark", name, scenario.landmarks[name], more))
    walk = [scenario.rescuee.at, *((at.x, at.y) for at in plan.rescuee_route)]
    flight = flight_line(scenario, plan)
    items += [
        Item("rescuee", "she starts", scenario.rescuee.at),
        Item("uav", "the UAV starts", scenario.uav.at),
        Item("rescuee_route", "her likely route", walk),
        Item("uav_route", "the UAV's route", flight),
    ]
    return Drawing("The rescue's plan", items, flight)


def _earth_of(source: ScenarioFile) -> tuple[Grid, Georeference]:
    grid = source.scenario.terrain
    if not isinstance(grid, Grid) or grid.georeference is None:
        raise InvalidInput(
            "An export needs georeferenced terrain: set terrain.crs for an elevation, or "
            "terrain.origin for a map."
        )
    return grid, grid.georeference


class _Export:
    def __init__(
        self, source: ScenarioFile, drawing: Drawing, path: Path, warnings: list[str]
    ) -> None:
        self._path, self._warnings = path, warnings
        self._source, self._drawing = source, drawing
        self._grid, self._earth = _earth_of(source)

    def _lon_lat(self, points: Any) -> list[list[float]]:
        lat, lon = self._earth.to_lat_lon(*np.reshape(points, (-1, 2)).T.tolist())
        return np.column_stack([lon, lat]).round(8).tolist()  # type: ignore[no-any-return]

    def _shapes(self) -> list[Item]:
        """In degrees. Places come before routes, as GPX demands."""
        items = [each._replace(points=self._lon_lat(each.points)) for each in self._drawing.items]
        return sorted(items, key=lambda each: len(each.points) > 1)

    def geojson(self) -> str:
        features = [
            {
                "type": "Feature",
                # Web maps label a shape with its `title`.
                "properties": {"role": role, "name": name, "title": name, **more}
                | ({"description": note} if note else {}),
                "geometry": {"type": "LineString", "coordinates": points}
                if len(points) > 1
                else {"type": "Point", "coordinates": points[0]},
            }
            for role, name, points, more, note in self._shapes()
        ]
        return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False)

    def gpx(self) -> str:
        root = ElementTree.Element(
            "gpx", version="1.1", creator="tacitsar", xmlns="http://www.topografix.com/GPX/1/1"
        )
        for role, name, points, more, note in self._shapes():
            places = [{"lat": f"{lat:.8f}", "lon": f"{lon:.8f}"} for lon, lat in points]
            item = element(root, "trk") if len(places) > 1 else element(root, "wpt", **places[0])
            element(item, "name", plain_text(name))
            if text := note or "; ".join(f"{key}: {value}" for key, value in more.items()):
                element(item, "desc", plain_text(text))
            element(item, "type", role)
            if len(places) > 1:
                segment = element(item, "trkseg")
                for place in places:
                    element(segment, "trkpt", **place)
        ElementTree.indent(root)
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, "unicode")

    def kml(self) -> str:
        root = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
        element(document := element(root, "Document"), "name", plain_text(self._drawing.title))
        for role, name, points, more, note in self._shapes():
            element(mark := element(document, "Placemark"), "name", plain_text(name))
            lines = [note] if note else [f"{key}: {value}" for key, value in more.items()]
            if len(points) == 1:
                lines.insert(0, f"USNG/MGRS: {grid_reference(*points[0][::-1])}")
            if lines:  # Viewers read a description as HTML.
                element(mark, "description", "<br>".join(map(escape, map(plain_text, lines))))
            if len(points) > 1:
                style = element(element(mark, "Style"), "LineStyle")
                element(style, "color", "ffb27200" if role == "uav_route" else "ff005ed5")
                element(style, "width", 3)
            shape = element(mark, "Point" if len(points) == 1 else "LineString")
            if len(points) > 1:
                element(shape, "tessellate", 1)
            element(shape, "coordinates", " ".join(f"{lon:.8f},{lat:.8f}" for lon, lat in points))
        ElementTree.indent(root)
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, "unicode")

    def _waypoints(self) -> tuple[Floats, Floats]:
        """Points, each with the highest ground of the legs on either side of it."""
        corners, ground_at = self._drawing.flight, airspace_of(self._grid, 0.0).ground_at
        if len(corners) < 2:
            raise InvalidInput(
                f"Cannot export {self._path}: the UAV would not fly to her ({self._drawing.title})."
            )
        legs = [
            np.linspace(a, b, int(np.hypot(*(b - a)) / _WAYPOINT_EVERY_M) + 2)[1:]
            for a, b in pairwise(corners)
        ]
        points = np.vstack([corners[0], *legs])
        tops = [ground_at(np.linspace(a, b, _WAYPOINT_EVERY_M)).max() for a, b in pairwise(points)]
        return points, np.maximum([tops[0], *tops], [*tops, tops[-1]])

    def mission(self) -> str:
        from tacitsar_ros.report.fence import fence_sections  # GDAL is slow to load

        points, ground = self._waypoints()
        frame, speed = (
            _ABOVE_SEA if len(self._grid.height) else _ABOVE_HOME,
            self._source.scenario.uav.speed[0],
        )
        places = [
            [lat, lon, round(float(z) + self._source.motion.altitude + 0.05, 1)]
            for (lon, lat), z in zip(self._lon_lat(points), ground, strict=True)
        ]
        steps: list[tuple[int, int, list[Any]]] = [
            (_TAKE_OFF, frame, [0, 0, 0, None, *places[0]]),
            (_SPEED, _NO_PLACE, [1, speed, -1, 0, 0, 0, 0]),
            *((_WAYPOINT, frame, [0, 0, 0, None, *place]) for place in places[1:]),
            (_LOITER, frame, [0, 0, 0, None, *places[-1]]),
        ]
        items = [
            {
                "type": "SimpleItem",
                "autoContinue": True,
                "command": command,
                "doJumpId": number,
                "frame": own,
                "params": params,
            }
            for number, (command, own, params) in enumerate(steps, 1)
        ]
        home = (
            airspace_of(self._grid, 0.0).ground_at(points[:1])[0]
            if len(self._grid.height)
            else self._source.terrain.origin_alt
        )
        mission = {
            "version": 2,
            "firmwareType": 12,  # PX4
            "vehicleType": 2,  # a multicopter
            "cruiseSpeed": speed,
            "hoverSpeed": speed,
            "plannedHomePosition": [*places[0][:2], round(float(home or 0), 1)],
            "items": items,
        }
        document = {
            "fileType": "Plan",
            "version": 1,
            "groundStation": "tacitsar",
            "mission": mission,
            **fence_sections(self._path, self._source.terrain.no_fly, self._warnings),
        }
        return json.dumps(document, indent=2)


_WRITERS: dict[str, Callable[[_Export], str]] = {
    ".geojson": _Export.geojson,
    ".gpx": _Export.gpx,
    ".kml": _Export.kml,
    ".plan": _Export.mission,
}


def export(source: ScenarioFile, drawing: Drawing, path: Path) -> list[str]:
    """Write the format that the file's name asks for, and return what its user must be told."""
    if path.suffix.lower() not in _WRITERS:
        raise InvalidInput(f"Cannot export {path}: end its name in {', '.join(_WRITERS)}.")
    warnings: list[str] = []
    write_text(path, _WRITERS[path.suffix.lower()](_Export(source, drawing, path, warnings)) + "\n")
    return warnings
