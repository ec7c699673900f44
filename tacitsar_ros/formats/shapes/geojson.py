"""The shapes of JSON documents: GeoJSON, with ED-318's circles, and QGroundControl's geofences.

GDAL would drop a circle's radius, and cannot read a geofence.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.formats.shapes.shape import circle
from tacitsar_ros.ground.shape import POLYGON, Shape
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Flag, Number, shown

_DEPTHS = {"point": 0, "linestring": 1, "polygon": 2}


def _lowered(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InvalidInput(f"expected a GeoJSON object, but got {shown(value)}.")
    return {key.strip().lower(): item for key, item in value.items()}


def _ring(points: Any) -> Floats:
    try:
        ring = np.array([point[:2] for point in points if type(point) in (list, tuple)], float)
    except (TypeError, ValueError, OverflowError):
        ring = np.empty(0)
    if ring.ndim != 2 or ring.shape != (len(points), 2) or not np.all(np.isfinite(ring)):
        raise InvalidInput(f"coordinates: expected [lon, lat] pairs, but got {shown(points)}.")
    return ring


def _listed(value: Any, key: str) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise InvalidInput(f"{key}: expected a list, but got {shown(value)}.")
    return list(value)


def _circle(centre: Floats, radius: Any) -> Shape:
    return Shape(
        POLYGON, [circle(centre[0], centre[1], Number(0.01, 1e6).read(radius, "radius"))], {}
    )


def shapes_of(value: Any, properties: dict[str, Any], depth: int = 0) -> Iterator[Shape]:
    item = _lowered(value)
    kind = str(item.get("type")).strip().lower()
    if depth > 8:
        raise InvalidInput("its collections nest more than 8 deep; flatten them.")
    if kind in ("featurecollection", "geometrycollection"):
        key = "features" if kind[0] == "f" else "geometries"
        for each in _listed(item.get(key), key):
            yield from shapes_of(each, properties, depth + 1)
    elif kind == "feature":
        if "geometry" not in item:
            raise InvalidInput("a feature has no geometry; add it, or remove the feature.")
        if item["geometry"] is not None:
            own = {"id": item.get("id")} | _lowered(item.get("properties") or {})
            yield from shapes_of(item["geometry"], own, depth + 1)
    elif (single := kind.removeprefix("multi")) in _DEPTHS:
        coordinates = _listed(item.get("coordinates"), "coordinates")
        for part in [coordinates] if single == kind else coordinates:
            for _ in range(2 - _DEPTHS[single]):
                part = [part]
            rings = [_ring(ring) for ring in _listed(part, "coordinates")]
            if min(map(len, rings), default=0) <= _DEPTHS[single]:
                raise InvalidInput(f"a {single} has too few points.")
            if extent := _lowered(item.get("extent") or {}):
                yield _circle(rings[0][0], extent.get("radius"))._replace(properties=properties)
            else:
                yield Shape(single, rings, properties)
    else:
        raise InvalidInput(f"type: {shown(item.get('type'))} is no GeoJSON type.")


def _fences(fence: dict[str, Any]) -> Iterator[Shape]:
    """These list latitude first. The oldest files have one polygon, to stay inside."""
    oldest = [{"polygon": fence["polygon"]}] if fence.get("polygon") else []
    listed = [_listed(fence.get(key, []), key) for key in ("polygons", "circles")]
    for each in map(_lowered, [*oldest, *listed[0], *listed[1]]):
        if "circle" in each:
            given = _lowered(each["circle"])
            shape = _circle(_ring([given.get("center")])[0, ::-1], given.get("radius"))
        else:
            ring = _ring(_listed(each.get("polygon"), "polygon"))[:, ::-1]
            shape = next(shapes_of({"type": POLYGON, "coordinates": [ring.tolist()]}, {}))
        yield shape._replace(outside=Flag().read(each.get("inclusion", True), "inclusion"))


def in_degrees(shapes: list[Shape], system: str) -> list[Shape]:
    from pyproj import Transformer  # slow to load

    from tacitsar_ros.formats.proj import keep_offline

    keep_offline()
    try:
        convert = Transformer.from_crs(system, 4326, always_xy=True).transform
    except RuntimeError:
        raise InvalidInput(f"crs: {shown(system)} is unknown; save the file in WGS 84.") from None
    for shape in shapes:
        shape.rings[:] = [np.column_stack(convert(*ring.T.tolist())) for ring in shape.rings]
    return shapes


def from_json(value: Any) -> list[Shape]:
    """In WGS 84 even if the file names another system, as older GIS exports do."""
    document = _lowered(value)
    if "filetype" in document:
        return list(_fences(_lowered(document.get("geofence", document))))
    shapes = list(shapes_of(document, {}))
    name = _lowered(_lowered(document.get("crs") or {}).get("properties") or {}).get("name")
    return in_degrees(shapes, str(name)) if name else shapes
