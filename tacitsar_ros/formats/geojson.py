"""Reads the shapes of a GeoJSON file."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.formats.documents import read_document
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import shown

_DEPTHS = {"point": 0, "linestring": 1, "polygon": 2}


class Shape(NamedTuple):
    kind: str  # point, linestring or polygon
    rings: list[Floats]  # rows of longitude and latitude
    properties: dict[str, Any]


def _lowered(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InvalidInput(f"expected a GeoJSON object, but got {shown(value)}.")
    return {key.strip().lower(): item for key, item in value.items()}


def _ring(points: Any) -> Floats:
    try:
        ring = np.array([point[:2] for point in points if isinstance(point, list)], float)
    except (TypeError, ValueError, OverflowError):
        ring = np.empty(0)
    if ring.ndim != 2 or ring.shape != (len(points), 2) or not np.all(np.isfinite(ring)):
        raise InvalidInput(f"coordinates: expected [lon, lat] pairs, but got {shown(points)}.")
    return ring


def _listed(value: Any, key: str) -> list[Any]:
    if not isinstance(value, list):
        raise InvalidInput(f"{key}: expected a list, but got {shown(value)}.")
    return value


def _shapes(value: Any, properties: dict[str, Any], depth: int = 0) -> Iterator[Shape]:
    item = _lowered(value)
    kind = str(item.get("type")).strip().lower()
    if depth > 8:
        raise InvalidInput("its collections nest more than 8 deep; flatten them.")
    if kind in ("featurecollection", "geometrycollection"):
        key = "features" if kind[0] == "f" else "geometries"
        for each in _listed(item.get(key), key):
            yield from _shapes(each, properties, depth + 1)
    elif kind == "feature":
        if "geometry" not in item:
            raise InvalidInput("a feature has no geometry; add it, or remove the feature.")
        if item["geometry"] is not None:
            own = {"id": item.get("id")} | _lowered(item.get("properties") or {})
            yield from _shapes(item["geometry"], own, depth + 1)
    elif (single := kind.removeprefix("multi")) in _DEPTHS:
        coordinates = _listed(item.get("coordinates"), "coordinates")
        for part in [coordinates] if single == kind else coordinates:
            for _ in range(2 - _DEPTHS[single]):
                part = [part]
            rings = [_ring(ring) for ring in _listed(part, "coordinates")]
            if min(map(len, rings), default=0) <= _DEPTHS[single]:
                raise InvalidInput(f"a {single} has too few points.")
            yield Shape(single, rings, properties)
    else:
        raise InvalidInput(f"type: {shown(item.get('type'))} is no GeoJSON type.")


def read_shapes(path: Path, warnings: list[str]) -> list[Shape]:
    """Every shape, in WGS 84 even if the file names another system, as older GIS exports do."""
    document = _lowered(read_document(path, warnings))
    shapes = list(_shapes(document, {}))
    if name := _lowered(_lowered(document.get("crs") or {}).get("properties") or {}).get("name"):
        from pyproj import Transformer

        try:
            convert = Transformer.from_crs(str(name), 4326, always_xy=True).transform
        except RuntimeError:
            raise InvalidInput(f"crs: {shown(name)} is unknown; save the file in WGS 84.") from None
        for shape in shapes:
            shape.rings[:] = [np.column_stack(convert(*ring.T.tolist())) for ring in shape.rings]
    return shapes
