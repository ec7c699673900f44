"""Named points from a file, and positions written in a document."""

import math
from pathlib import Path
from typing import Any, NamedTuple

from tacitsar_ros.core.game.scenario import MAX_LANDMARKS
from tacitsar_ros.formats.documents import keyed
from tacitsar_ros.formats.files import existing, inside, is_file_name, read_text
from tacitsar_ros.formats.shapes.gpx import ROLE, ROUTE_POINT, TRACK
from tacitsar_ros.formats.shapes.reading import is_table, read_shapes
from tacitsar_ros.formats.shapes.shape import name_columns
from tacitsar_ros.formats.shapes.table import Position, from_csv
from tacitsar_ros.ground.shape import POINT, Shape
from tacitsar_ros.settings.coordinates import LAT_WORDS, LON_WORDS, lat_lon, to_place
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Text, suggestion, to_number, to_numbers


class _Point(NamedTuple):
    name: str
    at: Position
    time: float = -math.inf


class _Contents(NamedTuple):
    points: list[_Point]
    track_end: _Point | None = None
    others: int = 0  # shapes that are no points


def _last_points(shapes: list[Shape]) -> list[_Point]:
    keys = list(dict.fromkeys(key for shape in shapes for key in shape.properties))
    given = [[shape.properties.get(key) for shape in shapes] for key in keys]
    columns = [["" if each is None else str(each).strip() for each in column] for column in given]
    columns = [columns[at] for at in name_columns(keys, columns)]
    found = []
    for number, shape in enumerate(shapes):
        name = next((column[number] for column in columns if column[number]), "")
        lon, lat = shape.rings[0][-1].tolist()
        at = lat_lon(lat, lon, name or f"point {number + 1}")
        found.append(_Point(name, at, shape.times.max(initial=-math.inf)))
    return found


def _contents(path: Path, warnings: list[str]) -> _Contents:
    """A point with no name gets its number. A route's points count only if there are no others."""
    if is_table(path):
        found = _Contents([_Point(*each) for each in from_csv(read_text(path, warnings))])
    else:
        shapes = read_shapes(path, warnings)
        tracks = [each for each in shapes if each.properties.get(ROLE) == TRACK]
        points = [
            each for each in shapes if each.kind == POINT and each.properties.get(ROLE) != TRACK
        ]
        points = [each for each in points if each.properties.get(ROLE) != ROUTE_POINT] or points
        end = max(reversed(_last_points(tracks)), key=lambda each: each.time, default=None)
        others = sum(each.kind != POINT and ROLE not in each.properties for each in shapes)
        found = _Contents(_last_points(points), end, others)
    if not (found.points or found.track_end):
        raise InvalidInput("it holds no points; add some.")
    named = (each._replace(name=each.name or str(n)) for n, each in enumerate(found.points, 1))
    return found._replace(points=list({each[:2]: each for each in named}.values()))


def read_places(path: Path, warnings: list[str]) -> dict[str, Position]:
    """The points of a file; failing those, the end of its track. A repeated name gets a number."""
    with inside(path):
        points, end, others = _contents(path, warnings)
        if len(points) > MAX_LANDMARKS:
            raise InvalidInput(f"it has over {MAX_LANDMARKS} points; keep the nearby ones.")
    if others:
        warnings.append(f"{path}: {others} of its shapes are lines or areas; they are left out.")
    found: dict[str, Position] = {"1": end.at} if end and not points else {}
    taken = {each.name for each in points}
    for name, at, _ in points:
        own, number = name, 1
        while own in found or (own != name and own in taken):
            own = f"{name} {(number := number + 1)}"
        if own != name:
            warnings.append(f"{path}: several points are called '{name}'; one is now '{own}'.")
        found[own] = at
    return found


def _one_place(path: Path, name: str | None, warnings: list[str]) -> Position:
    points, end, _ = _contents(path, warnings)
    if name is not None:
        known = [*points, *([end._replace(name=end.name or "1")] if end else [])]
        if not (fitting := [each for each in known if each.name == name]):
            hint = suggestion(name, (each.name for each in known))
            raise InvalidInput(f"it has no point '{name}'; {hint}")
        if sum(each in points for each in fitting) > 1:
            raise InvalidInput(f"two points are called '{name}'; rename one.")
        return fitting[0].at
    if end and (not points or end.time > max(each.time for each in points)):
        if points:
            warnings.append(
                f"{path}: the end of its track is used, and not its waypoints; for one of those, "
                "write {file: , name: }."
            )
        return end.at
    if len(points) > 1:
        raise InvalidInput("it has several points; write {file: , name: }.")
    if end:
        warnings.append(f"{path}: its waypoint '{points[0].name}' is used, and not its track.")
    return points[0].at


def read_position(value: Any, key: str, folder: Path, warnings: list[str]) -> Position:
    """Read [x, y], {lat, lon}, a place as text, the name of a file, or {file, name}."""
    if isinstance(value, str):
        if not is_file_name(value):
            return to_place(value, key)
        value = {"file": value}
    if not isinstance(value, dict):
        return to_numbers(value, key, 2, "[x, y] or {lat: , lon: }")
    if any(item is None and word.strip().isdecimal() for word, item in value.items()):
        raise InvalidInput(f"{key}: inside braces, write decimals with a point, not a comma.")
    given = keyed(value, key + ".", (*LAT_WORDS, *LON_WORDS, "x", "y", "file", "name"))
    if "file" in given:
        with inside(key):
            path = existing(Text().read(given["file"], "file"), folder)
            name = Text().read(given["name"], "name") if "name" in given else None
            with inside(path):
                return _one_place(path, name, warnings)
    if given.keys() == {"x", "y"}:
        return to_number(given["x"], key + ".x"), to_number(given["y"], key + ".y")
    lat, lon = (
        [given[word] for word in words if word in given] for words in (LAT_WORDS, LON_WORDS)
    )
    if (len(lat), len(lon), len(given)) != (1, 1, 2):
        raise InvalidInput(f"{key}: give lat and lon, once each.")
    return lat_lon(lat[0], lon[0], key)
