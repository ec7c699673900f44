"""An elevation raster, placed in the map frame and read a window at a time."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from rasterio.warp import Resampling

from tacitsar_ros.core.arrays import Array, Flags
from tacitsar_ros.core.terrain.frame import Frame, check_cells
from tacitsar_ros.formats.memory import check_memory
from tacitsar_ros.formats.rasters import heights
from tacitsar_ros.formats.rasters.raster import Raster, open_rasters
from tacitsar_ros.formats.rasters.tiles import name_of
from tacitsar_ros.formats.terrain_paths import paths_of
from tacitsar_ros.ground.elevation import Elevation
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.ground.lakes import level_hollows
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.ground.surveying import rows_of
from tacitsar_ros.settings.coordinates import LatLon
from tacitsar_ros.settings.errors import InvalidInput, OutsideMap

_METRES = {"m": 1.0, "ft": heights.FOOT_M}
_CELLS_AT_ONCE = 2**20
_CLIFFS = 0.7  # a median slope, east to west, that no country has


def _refuse_what_is_no_elevation(raster: Raster, settings: TerrainSettings) -> None:
    data, pose = raster.dataset, raster.transform
    if raster.crs is None and settings.origin:
        raise InvalidInput(
            "it has no coordinate system to place terrain.origin in; set terrain.crs."
        )
    if data.count >= 3 and data.dtypes[0] == "uint8":
        raise InvalidInput("it is a colour picture, not a grid of heights.")
    if raster.crs is None and pose.is_identity:
        raise InvalidInput("it does not say how large its pixels are; give a georeferenced raster.")
    in_metres = raster.crs is None or raster.crs.is_projected
    if in_metres and abs(pose.a) + abs(pose.b) < 0.01 and abs(pose.c) <= 360 and abs(pose.f) <= 90:
        raise InvalidInput("its coordinates look like degrees; set terrain.crs: EPSG:4326.")


class ElevationModel(Elevation):
    """The map frame's origin is `terrain.origin`, or else the raster's south-west corner."""

    def __init__(self, settings: TerrainSettings, warnings: list[str]) -> None:
        self._paths, self._settings, self._warnings = (
            paths_of(settings.elevation),
            settings,
            warnings,
        )
        self.name = name_of(self._paths)
        with open_rasters(self._paths, settings.crs) as rasters:
            for each in rasters:
                _refuse_what_is_no_elevation(each, settings)
            first = rasters[0]
            self.local = LocalFrame(settings.origin or first.south_west()) if first.crs else None
            boxes = np.array([each.box(self.local) for each in rasters])
            self.bounds = (*boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0))
            shorter, self.pixel_m = sorted(first.pixel_sides(self.local))
            self.resolution = settings.resolution or float(f"{shorter:.3g}")
            self._units = list(map(self._metres_per_unit, rasters))

    def _warn(self, text: str) -> None:
        if (text := f"{self.name} {text}") not in self._warnings:
            self._warnings.append(text)

    def _metres_per_unit(self, raster: Raster) -> float | None:
        """None if nothing says."""
        if chosen := self._settings.elevation_unit:
            return _METRES[chosen]
        axes = raster.crs.axis_info if raster.crs else []
        if named := heights.metres_in(raster.dataset.units[0] or ""):
            return named
        if len(axes) == 3:
            return float(axes[2].unit_conversion_factor)
        if axes and "foot" in axes[0].unit_name.lower():
            self._warn(
                "has coordinates in feet and names no unit for heights, so they are read as "
                "feet too; set terrain.elevation_unit to say which they are."
            )
            return float(axes[0].unit_conversion_factor)
        return None

    def holds(self, at: LatLon) -> bool:
        """Whether the raster covers a place, however far that is from the origin."""
        with open_rasters(self._paths, self._settings.crs) as rasters:
            pixels = [(each, *each.to_pixels(LocalFrame(at), 0.0, 0.0)) for each in rasters]
            return any(0 <= x <= each.width and 0 <= y <= each.height for each, x, y in pixels)

    def frame(self, box: Sequence[float], cell_m: float) -> Frame:
        own = [round(side / cell_m) for side in self.bounds]
        west, south = (max(math.floor(box[i] / cell_m), own[i]) for i in (0, 1))
        east, north = (min(math.ceil(box[i] / cell_m), own[i]) for i in (2, 3))
        if east - west < 2 or north - south < 2:
            raise OutsideMap(f"{self.name} does not cover the mission with two cells each way.")
        check_cells(east - west, north - south, "The mission's terrain")
        check_memory(east - west, north - south, cell_m)
        return Frame(north - south, east - west, cell_m, (west * cell_m, south * cell_m))

    def _to_metres(self, raster: Raster, unit: float | None, raw: Array) -> None:
        """In place, with NaN in voids."""
        data = raster.dataset
        metres = (raw * data.scales[0] + data.offsets[0]) * (unit or 1.0)
        if unit is None:
            heights.check_unlabelled(
                raw, metres, LatLon(*self.local.origin) if self.local else None
            )
            if (data.dtypes[0] == "uint8" and data.scales[0] == 1) or heights.looks_shaded(raw):
                self._warn(
                    "holds only whole numbers up to 255, as a picture of shaded relief does. If "
                    "they are heights, set terrain.elevation_unit; if not, give the elevation."
                )
        metres[heights.marked_voids(raw, metres)] = np.nan
        if (filled := heights.filled_voids(raw, metres, self.pixel_m)).any():
            self._warn(
                f"has patches of {raw[filled][0]:g} far below the ground beside them; they are "
                "read as voids. Tag that value as no data, or give a raster that covers them."
            )
        raw[:] = np.where(filled, np.nan, metres)

    def pixel_at(self, x: float, y: float) -> Frame:
        with open_rasters(self._paths, self._settings.crs) as rasters:
            return rasters[0].pixel_at(self.local, x, y)

    def spot_heights(self, frame: Frame) -> Array:
        found = np.full((frame.rows, frame.columns), np.nan, np.float32)
        rows = max(_CELLS_AT_ONCE // frame.columns, 1)
        with open_rasters(self._paths, self._settings.crs) as rasters:
            for first in range(0, frame.rows, rows):
                strip = rows_of(frame, first, first + rows)
                for raster, unit in zip(rasters, self._units, strict=True):
                    clean = partial(self._to_metres, raster, unit)
                    for pixels in raster.under(self.local, strip, clean):
                        pixels.onto(found[first : first + rows], Resampling.bilinear, sharp=True)
        return found

    def surface(self, frame: Frame, lakes_on: Sequence[Frame] = ()) -> tuple[Array, list[Flags]]:
        found, *wet = (
            np.full((each.rows, each.columns), np.nan, np.float32) for each in (frame, *lakes_on)
        )
        with open_rasters(self._paths, self._settings.crs) as rasters:
            for raster, unit in zip(rasters, self._units, strict=True):
                for pixels in raster.under(
                    self.local, frame, partial(self._to_metres, raster, unit)
                ):
                    pixels.onto(found, Resampling.bilinear)
                    if (
                        wet
                        and (
                            lakes := level_hollows(pixels.values, self.pixel_m * pixels.skip)
                        ).any()
                    ):
                        for onto, cells in zip(lakes_on, wet, strict=True):
                            level = pixels._replace(values=lakes.astype(np.float32), frame=onto)
                            level.onto(cells, Resampling.nearest)
            if np.isnan(found).all():
                raise InvalidInput("it holds no heights where the mission is.")
        rises = np.abs(np.diff(found[:: frame.rows // 64 + 1]))
        rises = rises[np.isfinite(rises)]
        if None in self._units and len(rises) and np.median(rises) > _CLIFFS * frame.resolution:
            self._warn(
                "is all cliffs, read as metres; if it is in feet, set terrain.elevation_unit."
            )
        return found, [each > 0 for each in wet]
