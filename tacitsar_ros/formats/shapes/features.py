"""Reads a file of trails, no-fly zones or meeting areas into the map frame."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.formats.degrees import to_map
from tacitsar_ros.formats.files import inside
from tacitsar_ros.formats.shapes.reading import read_shapes
from tacitsar_ros.ground.features import Features, wanted
from tacitsar_ros.ground.shape import POLYGON, Shape
from tacitsar_ros.settings.coordinates import lat_lon
from tacitsar_ros.settings.errors import InvalidInput

_STEP_DEG = 0.01


def _unbroken(ring: Floats) -> Floats:
    """An edge across the 180th meridian takes the short way. One from -180 to 180 is meant."""
    if np.ptp(ring[:, 0]) <= 180:
        return ring
    steps = np.diff(ring[:, 0], prepend=ring[0, 0])
    turns = np.cumsum(np.sign(steps) * ((abs(steps) > 180) & (abs(steps) < 360)))
    return np.column_stack([ring[:, 0] - 360 * turns, ring[:, 1]])


def _densified(ring: Floats) -> Floats:
    """An edge is straight in degrees, so a long one bends in the map frame."""
    steps = np.abs(np.diff(ring, axis=0)).max(axis=1) / _STEP_DEG
    if steps.max(initial=0) <= 1:
        return ring
    ends = np.r_[0, np.cumsum(np.ceil(steps).clip(1, 500))]
    return np.column_stack([np.interp(np.arange(ends[-1] + 1), ends, axis) for axis in ring.T])


def read_features(
    path: Path,
    key: str,
    earth: Georeference,
    covers: Callable[[float, float], bool],
    warnings: list[str],
) -> Features:
    """`key` is the setting that names the file."""
    placed: list[Shape] = []
    with inside(path):
        shapes = wanted(read_shapes(path, warnings), key, str(path), warnings)
        for number, shape in enumerate(shapes, 1):
            where, rings = f"shape {number}", shape.rings
            if not np.all(np.abs(rings[0]) <= (180, 90)):
                for lon, lat in (rings[0].min(axis=0), rings[0].max(axis=0)):
                    lat_lon(lat, lon, where)
            if shape.kind == POLYGON:
                rings = [np.vstack([ring, ring[0]]) for ring in rings]
            rings = list(map(_unbroken, rings))
            lines = [
                np.column_stack(earth.to_xy(*_densified(ring).T[::-1].tolist())) for ring in rings
            ]
            if number == 1 or key != "trails":  # a slip would be in every trail of a file
                lon, lat = rings[0].mean(axis=0)
                to_map(lat_lon(lat, (lon + 180) % 360 - 180, where), where, earth, covers)
            if all(np.all(np.abs(line) < 1e7) for line in lines):
                placed.append(shape._replace(rings=lines))
            elif shape.kind == POLYGON:
                raise InvalidInput(f"{where} reaches too far round the Earth; clip or remove it.")
    if not placed:
        warnings.append(f"{path} holds no shapes near the terrain.")
    return Features(placed)
