"""Named points from GeoJSON, GPX or CSV, and positions written in a document."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from tacitsar_ros.core.game.scenario import MAX_LANDMARKS
from tacitsar_ros.formats.degrees import LAT_WORDS, LON_WORDS, LatLon, lat_lon
from tacitsar_ros.formats.documents import keyed
from tacitsar_ros.formats.files import existing, inside, read_text
from tacitsar_ros.formats.geojson import read_shapes
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Text, suggestion, to_number, to_numbers

Position = LatLon | tuple[float, ...]
_NAME_WORDS = ("name", "landmark", "label", "title", "id")
_HEADER_WITHIN = 30  # lines


def _word(cell: str) -> str:
    """`Latitude (deg)` and `lat_deg` are both known by their first word."""
    return next(iter(re.findall(r"[^\W\d_]+", cell.lower())), "")


def _columns(row: list[str], pair: tuple[tuple[str, ...], ...]) -> list[int] | None:
    found = [[at for at, cell in enumerate(row) if _word(cell) in words] for words in pair]
    if all(found) and max(map(len, found)) > 1:
        raise InvalidInput("the header has a coordinate's column twice; keep one.")
    return [each[0] for each in found] if all(found) else None


def _header(lines: list[str]) -> tuple[int, str, list[str], list[int], bool]:
    for number, line in enumerate(lines[:_HEADER_WITHIN]):
        for delimiter in ";\t,|":
            row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
            for pair in ((LAT_WORDS, LON_WORDS), (("x",), ("y",))):
                if columns := _columns(row, pair):
                    return number, delimiter, row, columns, pair[0] == LAT_WORDS
    raise InvalidInput("no header names the columns; begin with the line name,lat,lon.")


def _from_csv(text: str) -> Iterator[tuple[str, Position]]:
    lines = text.split("\n")
    first, delimiter, header, columns, degrees = _header(lines)
    words = [_word(cell) for cell in header]
    named = next((words.index(word) for word in _NAME_WORDS if word in words), None)
    if named is None:
        named = next((at for at, word in enumerate(words) if word and at not in columns), None)
    body = io.StringIO("\n".join(lines[first + 1 :]))
    rows = csv.reader(body, delimiter=delimiter, skipinitialspace=True)
    for row in rows:
        where = f"line {first + 1 + rows.line_num}"
        cells = [cell.strip() for cell in row] + [""] * len(header)
        remark = cells[0].startswith("#") and not any(cells[1:])
        if not any(cells) or remark or [_word(cell) for cell in row] == words:
            continue
        if any(cells[len(header) :]):
            raise InvalidInput(
                f"{where} has more fields than the header; quote a name or a decimal that holds "
                f"'{delimiter}'."
            )
        a, b = (cells[column] for column in columns)
        at = (
            lat_lon(a, b, where)
            if degrees
            else (to_number(a, f"{where}.x"), to_number(b, f"{where}.y"))
        )
        yield "" if named is None else cells[named], at


def _from_gpx(text: str) -> Iterator[tuple[str, Position]]:
    """Its waypoints; failing those, its route's points; failing those, the end of its track."""
    if "<!ENTITY" in text:
        raise InvalidInput("it declares XML entities, which GPX has no use for; remove them.")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", text, flags=re.DOTALL))
    except ElementTree.ParseError as error:
        raise InvalidInput(f"not valid XML ({error}); export it again as GPX.") from None

    def tagged(elements: Any, tag: str) -> list[Any]:
        return [each for each in elements if each.tag.rpartition("}")[2].lower() == tag]

    every = list(root.iter())
    points = tagged(every, "wpt") or tagged(every, "rtept") or tagged(every, "trkpt")[-1:]
    for number, point in enumerate(points, 1):
        name = "".join(each.text or "" for each in tagged(point, "name")).strip()
        given = {key.lower(): value for key, value in point.attrib.items()}
        yield name, lat_lon(given.get("lat"), given.get("lon"), name or f"point {number}")


def _from_geojson(path: Path, warnings: list[str]) -> Iterator[tuple[str, Position]]:
    for number, shape in enumerate(read_shapes(path, warnings), 1):
        if shape.kind != "point":
            warnings.append(
                f"{path}: shape {number} is a {shape.kind}, not a point; it is left out."
            )
            continue
        given = (shape.properties.get(word) for word in _NAME_WORDS)
        name = str(next((each for each in given if each is not None), "")).strip()
        lon, lat = shape.rings[0][0].tolist()
        yield name, lat_lon(lat, lon, name or f"point {number}")


def read_places(path: Path, warnings: list[str]) -> dict[str, Position]:
    """The points of a file, whose content tells its format. One with no name gets its number."""
    with inside(path):
        text = read_text(path, warnings)
        if not (first := text.lstrip()[:1]):
            raise InvalidInput("the file is empty.")
        points = (
            _from_geojson(path, warnings)
            if first == "{"
            else _from_gpx(text)
            if first == "<"
            else _from_csv(text)
        )
        found: dict[str, Position] = {}
        try:
            for number, (name, at) in enumerate(points, 1):
                if found.setdefault(name or str(number), at) != at:
                    raise InvalidInput(f"two points are called '{name or number}'; rename one.")
                if len(found) > MAX_LANDMARKS:
                    raise InvalidInput(f"it has over {MAX_LANDMARKS} points; keep the nearby ones.")
        except csv.Error as error:
            raise InvalidInput(f"not valid CSV ({error}); check its quotes.") from None
        if not found:
            raise InvalidInput("it holds no points; add some.")
        return found


def read_position(value: Any, key: str, folder: Path, warnings: list[str]) -> Position:
    """Read [x, y], {lat, lon}, the name of a file with one point, or {file, name}."""
    if isinstance(value, str) and re.search(r"\.[a-zA-Z]{3,}\s*$", value):
        value = {"file": value}
    if not isinstance(value, dict):
        return to_numbers(value, key, 2, "[x, y] or {lat: , lon: }")
    if any(item is None and word.strip().isdecimal() for word, item in value.items()):
        raise InvalidInput(f"{key}: inside braces, write decimals with a point, not a comma.")
    given = keyed(value, key + ".", (*LAT_WORDS, *LON_WORDS, "x", "y", "file", "name"))
    if "file" in given:
        with inside(key):
            path = existing(Text().read(given["file"], "file"), folder)
            places = read_places(path, warnings)
            if "name" not in given and len(places) > 1:
                raise InvalidInput(f"{path} has several points; write {{file: , name: }}.")
            name = Text().read(given.get("name", next(iter(places))), "name")
            if name not in places:
                raise InvalidInput(f"{path} has no point '{name}'; {suggestion(name, places)}")
        return places[name]
    if given.keys() == {"x", "y"}:
        return to_number(given["x"], key + ".x"), to_number(given["y"], key + ".y")
    lat, lon = (
        [given[word] for word in words if word in given] for words in (LAT_WORDS, LON_WORDS)
    )
    if (len(lat), len(lon), len(given)) != (1, 1, 2):
        raise InvalidInput(f"{key}: give lat and lon, once each.")
    return lat_lon(lat[0], lon[0], key)
