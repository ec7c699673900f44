"""Trails and areas from GeoJSON, drawn onto cells."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from rasterio.features import rasterize
from rasterio.transform import Affine

from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame, Georeference
from tacitsar_ros.formats.degrees import lat_lon, to_map
from tacitsar_ros.formats.files import inside
from tacitsar_ros.formats.geojson import read_shapes
from tacitsar_ros.settings.errors import InvalidInput

_STEP_DEG = 0.01


def _densified(ring: Floats) -> Floats:
    """An edge is straight in degrees, so a long one bends in the map frame."""
    ends = np.r_[
        0, np.cumsum(np.ceil(np.abs(np.diff(ring, axis=0)).max(axis=1) / _STEP_DEG).clip(1, 500))
    ]
    return np.column_stack([np.interp(np.arange(ends[-1] + 1), ends, axis) for axis in ring.T])


class Features:
    """The shapes of one file, in the map frame."""

    def __init__(
        self,
        path: Path,
        kinds: tuple[str, ...],
        earth: Georeference,
        covers: Callable[[float, float], bool],
        warnings: list[str],
    ) -> None:
        self._geometries: list[dict[str, Any]] = []
        self.corners: list[tuple[float, float]] = []
        with inside(path):
            for number, (kind, rings, _) in enumerate(read_shapes(path, warnings), 1):
                where = f"shape {number}"
                if kind not in kinds:
                    raise InvalidInput(f"{where} is a {kind}; draw it as a {' or a '.join(kinds)}.")
                for lon, lat in (rings[0].min(axis=0), rings[0].max(axis=0)):
                    lat_lon(lat, lon, where)
                lon, lat = rings[0].mean(axis=0)
                to_map(lat_lon(lat, lon, where), where, earth, covers)
                if kind == "polygon":
                    rings = [np.vstack([ring, ring[0]]) for ring in rings]
                lines = [
                    np.column_stack(earth.to_xy(*_densified(ring).T[::-1].tolist()))
                    for ring in rings
                ]
                if all(np.all(np.abs(line) < 1e7) for line in lines):
                    points = [line.tolist() for line in lines]
                    self.corners += [(x, y) for x, y in points[0]]
                    self._geometries.append(
                        {
                            "polygon": {"type": "Polygon", "coordinates": points},
                            "linestring": {"type": "LineString", "coordinates": points[0]},
                            "point": {"type": "Point", "coordinates": points[0][0]},
                        }[kind]
                    )
                elif kind == "polygon":
                    raise InvalidInput(
                        f"{where} reaches too far round the Earth; clip or remove it."
                    )
        if not self._geometries:
            warnings.append(f"{path} holds no shapes near the terrain.")

    def onto(self, frame: Frame, *, touched: bool) -> Flags:
        """The cells whose centres a shape holds or, with `touched`, all that it touches."""
        drawn = np.zeros((frame.rows, frame.columns), np.uint8)
        if self._geometries:
            west, north = frame.to_map(0, frame.rows)
            pose = Affine(frame.resolution, 0, west, 0, -frame.resolution, north)
            rasterize(self._geometries, out=drawn, transform=pose, all_touched=touched)
        return drawn[::-1] > 0
