"""An elevation raster, placed in the map frame and read a window at a time."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from rasterio.warp import Resampling

from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.terrain.frame import Frame, check_cells
from tacitsar_ros.formats.degrees import LatLon
from tacitsar_ros.formats.geography import LocalFrame
from tacitsar_ros.formats.raster import Raster, open_raster
from tacitsar_ros.formats.terrain_settings import TerrainSettings
from tacitsar_ros.settings.errors import InvalidInput, OutsideMap

_METRES = {"m": 1.0, "ft": 0.3048}
# No land lies outside these heights, so such values are voids whether tagged or not.
_LOWEST_M, _HIGHEST_M = -500, 9000


def _metres_per_unit(raster: Raster, chosen: str | None, path: Path, warnings: list[str]) -> float:
    if chosen:
        return _METRES[chosen]
    unit = (raster.dataset.units[0] or "").strip().lower()
    axes = raster.crs.axis_info if raster.crs else []
    if unit:
        return 1200 / 3937 if "us" in unit else 0.3048 if unit in ("ft", "foot", "feet") else 1.0
    if len(axes) == 3:
        return float(axes[2].unit_conversion_factor)
    if axes and "foot" in axes[0].unit_name.lower():
        warnings.append(
            f"{path} has coordinates in feet and names no unit for heights, so they are read as "
            "feet too; set terrain.elevation_unit to say which they are."
        )
        return float(axes[0].unit_conversion_factor)
    return 1.0


class ElevationModel:
    """The map frame's origin is `terrain.origin`, or else the raster's south-west corner."""

    def __init__(self, path: Path, settings: TerrainSettings, warnings: list[str]) -> None:
        self.path, self._crs = path, settings.crs
        with open_raster(path, settings.crs) as raster:
            data = raster.dataset
            if raster.crs is None and settings.origin:
                raise InvalidInput(
                    "it has no coordinate system to place terrain.origin in; set terrain.crs."
                )
            if data.count >= 3 and data.dtypes[0] == "uint8":
                raise InvalidInput("it is a colour picture, not a grid of heights.")
            if raster.crs is None and data.transform.is_identity:
                raise InvalidInput(
                    "it does not say how large its pixels are; give a georeferenced raster."
                )
            self.local = LocalFrame(settings.origin or raster.south_west()) if raster.crs else None
            self.bounds = raster.box(self.local)
            shorter, self.pixel_m = sorted(raster.pixel_sides(self.local))
            self.resolution = settings.resolution or float(f"{shorter:.3g}")
            unit = _metres_per_unit(raster, settings.elevation_unit, path, warnings)
            self._scale, self._offset = data.scales[0] * unit, data.offsets[0] * unit

    def holds(self, at: LatLon) -> bool:
        """Whether the raster covers a place, however far that is from the origin."""
        with open_raster(self.path, self._crs) as raster:
            column, row = raster.to_pixels(LocalFrame(at), 0.0, 0.0)
            return bool(0 <= column <= raster.dataset.width and 0 <= row <= raster.dataset.height)

    def frame(self, box: Sequence[float], cell_m: float) -> Frame:
        """The cells that cover a box, as far as the raster reaches. All boxes share one lattice."""
        own = [round(side / cell_m) for side in self.bounds]
        west, south = (max(math.floor(box[i] / cell_m), own[i]) for i in (0, 1))
        east, north = (min(math.ceil(box[i] / cell_m), own[i]) for i in (2, 3))
        if east - west < 2 or north - south < 2:
            raise OutsideMap(f"{self.path} does not cover the mission with two cells each way.")
        check_cells(east - west, north - south, "The mission's terrain")
        return Frame(north - south, east - west, cell_m, (west * cell_m, south * cell_m))

    def heights(self, frame: Frame) -> Array:
        """Metres above the raster's datum; NaN in voids."""

        def is_void(raw: Array) -> Array:
            metres = raw * self._scale + self._offset
            void: Array = (
                (metres < _LOWEST_M)
                | (metres > _HIGHEST_M)
                | np.isin(raw, (-9999, -32768, -32767, 32767, 65535))
            )
            return void

        with open_raster(self.path, self._crs) as raster:
            found = raster.resample(self.local, frame, is_void, Resampling.bilinear)
            if np.isnan(found).all():
                raise InvalidInput("it holds no heights where the mission is.")
        metres: Array = found * self._scale + self._offset
        return metres
