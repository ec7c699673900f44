"""Trails, no-fly zones and meeting areas, drawn onto cells."""

from itertools import compress
from typing import Any

import numpy as np
from rasterio.features import rasterize

from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.ground.shape import LINE, POINT, POLYGON, Shape
from tacitsar_ros.ground.surveying import pose_of
from tacitsar_ros.ground.ways import is_walkable
from tacitsar_ros.settings.errors import InvalidInput

KINDS = {"trails": (LINE, POLYGON), "no_fly": (POLYGON,), "meeting_areas": (POLYGON, POINT, LINE)}


def wanted(shapes: list[Shape], key: str, source: str, warnings: list[str]) -> list[Shape]:
    """A whole map's export holds more than its job needs."""
    kinds = KINDS[key]
    if key == "no_fly":
        shapes = [
            each._replace(kind=POLYGON)
            if each.kind == LINE and len(ring := each.rings[0]) > 3 and all(ring[0] == ring[-1])
            else each
            for each in shapes
        ]
    elif any(each.outside for each in shapes):
        raise InvalidInput("it is a geofence to stay inside; give it as terrain.no_fly.")
    fitting = [each for each in shapes if each.kind in kinds]
    if shapes and not fitting:
        raise InvalidInput(f"shape 1 is a {shapes[0].kind}; draw it as a {' or a '.join(kinds)}.")
    if left := len(shapes) - len(fitting):
        warnings.append(
            f"{source}: {left} of its shapes are no {' or '.join(kinds)}, and left out."
        )
    kept = [
        each
        for each in fitting
        if (key != "trails" and each.kind != LINE) or is_walkable(each.properties)
    ]
    if left := len(fitting) - len(kept):
        warnings.append(
            f"{source}: by their tags, {left} of its shapes cannot be walked, as ferries, streams "
            "and closed ways cannot. They are left out."
        )
    return kept


def _geometry(kind: str, rings: list[Floats]) -> dict[str, Any]:
    points = [ring.tolist() for ring in rings]
    return {
        POLYGON: {"type": "Polygon", "coordinates": points},
        LINE: {"type": "LineString", "coordinates": points[0]},
        POINT: {"type": "Point", "coordinates": points[0][0]},
    }[kind]


def _stand_in(shape: Shape, cell_m: float) -> list[dict[str, Any]]:
    """An area that may hold no cell's centre counts as its middle or, if it is long, its outline."""
    ring = shape.rings[0] - shape.rings[0][0]
    (x, y), outline = ring.T, np.hypot(*np.diff(ring, axis=0).T).sum()
    area = abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2
    if outline < 6 * cell_m:
        return [_geometry(POINT, [shape.rings[0][:-1].mean(axis=0, keepdims=True)])]
    return [_geometry(LINE, shape.rings)] if 2 * area < cell_m * outline else []


class Features:
    """Shapes in the map frame."""

    def __init__(self, shapes: list[Shape]) -> None:
        self._shapes = shapes
        boxes = [(each.rings[0].min(axis=0), each.rings[0].max(axis=0)) for each in self._shapes]
        self._boxes = np.reshape(boxes, (-1, 2, 2))

    @property
    def corners(self) -> list[tuple[float, float]]:
        return [(x, y) for shape in self._shapes for x, y in shape.rings[0].tolist()]

    def _near(self, frame: Frame) -> list[Shape]:
        rim = frame.to_map(*np.meshgrid([-1, frame.columns + 1], [-1, frame.rows + 1]))
        low, high = np.min(rim, axis=(1, 2)), np.max(rim, axis=(1, 2))
        near = np.all((self._boxes[:, 0] <= high) & (self._boxes[:, 1] >= low), axis=1)
        return [each for each in compress(self._shapes, near) if not each.outside]

    def lines(self, frame: Frame) -> list[Floats]:
        """The lines and outlines that may touch a frame."""
        return [ring for each in self._near(frame) for ring in each.rings]

    def onto(self, frame: Frame, *, touched: bool) -> Flags:
        """The cells whose centres a shape holds or, with `touched`, all that it touches."""
        pose = pose_of(frame)

        def drawn(geometries: list[dict[str, Any]]) -> Flags:
            cells = np.zeros((frame.rows, frame.columns), np.uint8)
            if geometries:
                rasterize(geometries, out=cells, transform=pose, all_touched=touched)
            return cells[::-1] > 0

        own = self._near(frame)
        geometries = [_geometry(each.kind, each.rings) for each in own]
        for each in own:
            if each.kind == POLYGON and not touched:
                geometries += _stand_in(each, frame.resolution)
        found = drawn(geometries)
        for each in self._shapes:
            if each.outside:
                found |= ~drawn([_geometry(POLYGON, each.rings)])
                found |= drawn([_geometry(LINE, each.rings)])
        return found


def lines_onto(lines: list[Floats], frame: Frame) -> Flags:
    """The cells that some lines touch."""
    return Features([Shape(LINE, [line], {}) for line in lines]).onto(frame, touched=True)
