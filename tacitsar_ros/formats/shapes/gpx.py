"""The waypoints, routes and tracks of a GPX file.

GDAL's driver is stricter about letter case and spaces than handhelds are.
"""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime, timezone
from xml.etree.ElementTree import Element

import numpy as np

from tacitsar_ros.core.arrays import NO_FLOATS
from tacitsar_ros.formats.markup import tag_of
from tacitsar_ros.ground.shape import LINE, POINT, Shape
from tacitsar_ros.settings.coordinates import lat_lon

# Under this key, a shape says which kind of GPX element it was.
ROLE, WAYPOINT, ROUTE, ROUTE_POINT, TRACK = "gpx", "wpt", "rte", "rtept", "trk"


def _tagged(elements: Iterable[Element], tag: str) -> list[Element]:
    return [each for each in elements if tag_of(each) == tag]


def _text(parent: Element, tag: str) -> str:
    return "".join(each.text or "" for each in _tagged(parent, tag)).strip()


def _seconds(text: str) -> float:
    """NaN for what is no ISO time. With no zone, it is UTC."""
    text = re.sub(r"\.(\d+)", lambda part: f".{part[1]:0<6.6}", text.upper().replace("Z", "+00:00"))
    try:
        time = datetime.fromisoformat(text)
        return time.replace(tzinfo=time.tzinfo or timezone.utc).timestamp()
    except (ValueError, OverflowError):
        return np.nan


def _shape(role: str, owner: Element, points: list[Element]) -> Shape:
    """Oldest first, if the points have times. One without is then left out."""
    name, rows = _text(owner, "name"), []
    for number, point in enumerate(points, 1):
        given = {key.lower(): value for key, value in point.attrib.items()}
        at = lat_lon(given.get("lat"), given.get("lon"), f"{name or role}, point {number}")
        rows.append((at.lon, at.lat, _seconds(_text(point, "time"))))
    table, times = np.array(rows), NO_FLOATS
    if role != ROUTE and (timed := np.isfinite(table[:, 2])).mean() > 0.5:
        table = table[timed][np.argsort(table[timed, 2], kind="stable")]
        times = table[:, 2]
    kind = LINE if len(table) > 1 else POINT
    return Shape(kind, [table[:, :2]], {"name": name, ROLE: role}, times)


def from_gpx(root: Element) -> Iterator[Shape]:
    for each in root.iter():
        role = tag_of(each)
        if role in (WAYPOINT, ROUTE_POINT):
            yield _shape(role, each, [each])
        elif role == ROUTE and len(points := _tagged(each, ROUTE_POINT)) > 1:
            yield _shape(role, each, points)
        elif role == TRACK:
            for segment in [each, *_tagged(each, "trkseg")]:
                if points := _tagged(segment, "trkpt"):
                    yield _shape(role, each, points)
