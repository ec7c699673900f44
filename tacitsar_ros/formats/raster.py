"""Reads a window of a raster onto the cells of the local frame."""

import math
import warnings as python_warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from pyproj import CRS, Transformer
from rasterio.errors import NotGeoreferencedWarning, RasterioError, RasterioIOError
from rasterio.transform import Affine
from rasterio.warp import Resampling, reproject
from rasterio.windows import Window

from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.terrain.frame import MAX_CELLS, Frame
from tacitsar_ros.formats.degrees import LatLon
from tacitsar_ros.formats.files import as_plain_grid, inside
from tacitsar_ros.formats.geography import LocalFrame
from tacitsar_ros.settings.errors import InvalidInput

Box = tuple[float, float, float, float]  # west, south, east, north

# Warping needs a system on both sides, even where neither has one.
_ANY_METRES = CRS("+proj=tmerc +datum=WGS84 +units=m")


def _apply(transform: Affine, a: Any, b: Any) -> tuple[Any, Any]:
    return (
        transform.a * a + transform.b * b + transform.c,
        transform.d * a + transform.e * b + transform.f,
    )


def _outline(box: Box) -> tuple[Array, Array]:
    """Points around a box, close enough to follow its sides when they are bent."""
    ramp, ones = np.linspace(0, 1, 33), np.ones(33)
    across, up = np.r_[ramp, ones, ramp, 0 * ones], np.r_[0 * ones, ramp, ones, ramp]
    return box[0] + across * (box[2] - box[0]), box[1] + up * (box[3] - box[1])


class Raster:
    """An open raster. Without a coordinate system, its own coordinates are the map frame's."""

    def __init__(self, dataset: Any, crs: str = "") -> None:
        self.dataset = dataset
        try:
            self.crs = CRS(crs or dataset.crs.to_wkt()) if crs or dataset.crs else None
        except RuntimeError:
            raise InvalidInput(
                f"terrain.crs: '{crs}' is unknown; write it as EPSG:32616."
            ) from None
        if self.crs is not None and self.crs.geodetic_crs is None:
            self.crs = None
        self._plane = self.crs.to_2d() if self.crs and self.crs.is_compound else self.crs

    def lat_lon(self, column: float, row: float) -> LatLon:
        to_degrees = Transformer.from_crs(self._plane, 4326, always_xy=True)
        lon, lat = to_degrees.transform(*_apply(self.dataset.transform, column, row))
        if not (abs(lat) <= 90 and math.isfinite(lon)):
            raise InvalidInput("its coordinates do not fit its coordinate system; set terrain.crs.")
        return LatLon(lat, (lon + 180) % 360 - 180)

    def south_west(self) -> LatLon:
        """The corner at the least of its own coordinates."""
        data, transform = self.dataset, self.dataset.transform
        return self.lat_lon(
            0 if transform.a >= 0 else data.width, data.height if transform.e < 0 else 0
        )

    def to_local(self, local: LocalFrame | None, column: Any, row: Any) -> tuple[Any, Any]:
        x, y = _apply(self.dataset.transform, column, row)
        if local is not None:
            x, y = Transformer.from_crs(self._plane, local.crs, always_xy=True).transform(x, y)
        return x, y

    def to_pixels(self, local: LocalFrame | None, x: Any, y: Any) -> tuple[Any, Any]:
        if local is not None:
            x, y = Transformer.from_crs(local.crs, self._plane, always_xy=True).transform(x, y)
        return _apply(~self.dataset.transform, x, y)

    def box(self, local: LocalFrame | None) -> Box:
        """Its bounds in the map frame."""
        x, y = self.to_local(local, *_outline((0, 0, self.dataset.width, self.dataset.height)))
        if not np.all(np.isfinite(x + y)) or max(np.ptp(x), np.ptp(y)) > 5e6:
            return -2e6, -2e6, 2e6, 2e6  # a continent does not fit in one local frame
        return x.min(), y.min(), x.max(), y.max()

    def pixel_sides(self, local: LocalFrame | None) -> tuple[float, float]:
        """A pixel's width and height near the origin, in metres."""
        column, row = self.to_pixels(local, 0.0, 0.0)
        x, y = self.to_local(local, np.array([0, 1, 0]) + column, np.array([0, 0, 1]) + row)
        return math.hypot(x[1] - x[0], y[1] - y[0]), math.hypot(x[2] - x[0], y[2] - y[0])

    def window(self, local: LocalFrame | None, frame: Frame) -> Window | None:
        """The pixels under a frame, with a rim for interpolation."""
        box = (*frame.to_map(-1, -1), *frame.to_map(frame.columns + 1, frame.rows + 1))
        columns, rows = self.to_pixels(local, *_outline(box))
        if not np.all(np.isfinite(columns + rows)):
            return None
        left, right = (
            max(0, int(columns.min()) - 2),
            min(self.dataset.width, int(columns.max()) + 3),
        )
        top, bottom = max(0, int(rows.min()) - 2), min(self.dataset.height, int(rows.max()) + 3)
        return (
            Window(left, top, right - left, bottom - top) if left < right and top < bottom else None
        )

    def resample(
        self,
        local: LocalFrame | None,
        frame: Frame,
        is_void: Callable[[Array], Array],
        resampling: Resampling,
    ) -> Array:
        """The first band on a frame's cells, southern row first; NaN where there is no data."""
        found = np.full((frame.rows, frame.columns), np.nan, np.float32)
        window = self.window(local, frame)
        if window is None:
            return found
        # Four pixels each way are enough for a cell; more would only cost memory.
        most = min(16 * found.size + 10_000, 2 * MAX_CELLS)
        skip = max(1, int(math.sqrt(window.width * window.height / most)))
        shape = math.ceil(window.height / skip), math.ceil(window.width / skip)
        read = self.dataset.read(1, window=window, out_shape=shape, masked=True)
        with np.errstate(over="ignore", invalid="ignore"):
            values = read.astype(np.float32).filled(np.nan)
            values[is_void(values)] = np.nan
        own = self.dataset.transform
        wide, tall = window.width / shape[1], window.height / shape[0]
        x, y = _apply(own, window.col_off, window.row_off)
        west, north = frame.to_map(0, frame.rows)
        reproject(
            values,
            found,
            src_transform=Affine(own.a * wide, own.b * tall, x, own.d * wide, own.e * tall, y),
            src_crs=(self._plane if local and self._plane else _ANY_METRES).to_wkt(),
            src_nodata=np.nan,
            dst_transform=Affine(frame.resolution, 0, west, 0, -frame.resolution, north),
            dst_crs=(local.crs if local else _ANY_METRES).to_wkt(),
            dst_nodata=np.nan,
            resampling=resampling,
        )
        return found[::-1]


@contextmanager
def open_raster(path: Path, crs: str = "") -> Iterator[Raster]:
    """Open a raster, turning GDAL's failures into errors that name the file."""
    with inside(path), python_warnings.catch_warnings(), rasterio.Env():
        python_warnings.simplefilter("ignore", NotGeoreferencedWarning)
        try:
            with as_plain_grid(path.resolve()) as plain, rasterio.open(plain) as dataset:
                if dataset.count == 0 or dataset.transform.is_degenerate:
                    raise InvalidInput("it has no band of values with a pixel size.")
                yield Raster(dataset, crs)
        except (RasterioError, RasterioIOError) as error:
            raise InvalidInput(
                f"GDAL cannot read it ({error.__cause__ or error}). Give a whole GeoTIFF, ASCII "
                "grid, or SRTM tile under its own name, such as N36W085.hgt."
            ) from None
