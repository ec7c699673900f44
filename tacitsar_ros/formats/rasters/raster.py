"""Reads a window of a raster onto the cells of the local frame."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pyproj import CRS, Transformer
from rasterio.transform import Affine
from rasterio.warp import Resampling, reproject
from rasterio.windows import Window

from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.terrain.frame import MAX_CELLS, Frame
from tacitsar_ros.formats.proj import keep_offline
from tacitsar_ros.formats.rasters.tiles import open_tiles
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.ground.surveying import pose_of
from tacitsar_ros.settings.coordinates import LatLon
from tacitsar_ros.settings.errors import InvalidInput

Box = tuple[float, float, float, float]  # west, south, east, north

# Warping needs a system on both sides, even where neither has one.
_ANY_METRES = "+proj=tmerc +datum=WGS84 +units=m"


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


@lru_cache(maxsize=32)
def _converter(source: str, target: str) -> Any:
    """Finding the way between two systems takes PROJ milliseconds."""
    return Transformer.from_crs(source, target, always_xy=True).transform


@lru_cache(maxsize=8)
def _system(text: str | None) -> tuple[CRS | None, str, bool]:
    """The system, if it is on the Earth; its horizontal part; and whether that is in degrees."""
    if not text or (crs := CRS(text)).geodetic_crs is None:
        return None, "", False
    plane = crs.to_2d() if crs.is_compound else crs
    return crs, plane.srs, plane.axis_info[0].unit_name.lower().startswith("degree")


class Pixels(NamedTuple):
    """A window that has been read, and the frame that it lies under."""

    values: Array
    skip: float  # of the raster's own pixels to each of these
    pose: Affine
    source: str
    target: str
    frame: Frame

    def onto(self, found: Array, resampling: Resampling, *, sharp: bool = False) -> None:
        """Fill the NaNs among the frame's cells, southern row first.

        With `sharp`, a cell takes what lies at its centre, however many pixels it holds.
        """
        frame, warped = self.frame, np.full(found.shape, np.nan, np.float32)
        reproject(
            self.values,
            warped,
            src_transform=self.pose,
            src_crs=self.source,
            src_nodata=np.nan,
            dst_transform=pose_of(frame),
            dst_crs=self.target,
            dst_nodata=np.nan,
            resampling=resampling,
            **({"XSCALE": 1, "YSCALE": 1} if sharp else {}),
        )
        np.copyto(found, warped[::-1], where=np.isnan(found))


class Raster:
    """Open tiles of one lattice. Without a coordinate system, their own is the map frame."""

    def __init__(self, tiles: list[Any], crs: str = "") -> None:
        self.dataset = first = tiles[0]
        try:
            self.crs, self._plane, self._in_degrees = _system(
                crs or (first.crs and first.crs.to_wkt())
            )
        except RuntimeError:
            raise InvalidInput(
                f"terrain.crs: '{crs}' is unknown; write it as EPSG:32616."
            ) from None
        corners = np.rint([_apply(~first.transform, t.transform.c, t.transform.f) for t in tiles])
        own, corners = first.transform, corners.astype(int)
        x, y = _apply(own, *corners.min(axis=0))
        self.transform = Affine(own.a, own.b, x, own.d, own.e, y)
        corners -= corners.min(axis=0)
        self._tiles = list(zip(tiles, corners.tolist(), strict=True))
        self.width, self.height = (corners + [(t.width, t.height) for t in tiles]).max(0).tolist()

    def lat_lon(self, column: float, row: float) -> LatLon:
        lon, lat = _converter(self._plane, "EPSG:4326")(*_apply(self.transform, column, row))
        if not (abs(lat) <= 90 and math.isfinite(lon)):
            raise InvalidInput("its coordinates do not fit its coordinate system; set terrain.crs.")
        return LatLon(lat, (lon + 180) % 360 - 180)

    def south_west(self) -> LatLon:
        """The corner at the least of its own coordinates."""
        transform = self.transform
        return self.lat_lon(
            0 if transform.a >= 0 else self.width, self.height if transform.e < 0 else 0
        )

    def to_local(self, local: LocalFrame | None, column: Any, row: Any) -> tuple[Any, Any]:
        x, y = _apply(self.transform, column, row)
        if local is not None:
            x, y = _converter(self._plane, local.crs.srs)(x, y)
        return x, y

    def _turns(self, local: LocalFrame | None) -> list[float]:
        """What to add to longitudes to find them in the raster, the likeliest first."""
        if local is None or not self._in_degrees:
            return [0.0]
        middle = _apply(self.transform, self.width / 2, self.height / 2)[0]
        return sorted((0.0, -360.0, 360.0), key=lambda turn: abs(local.origin[1] + turn - middle))

    def to_pixels(
        self, local: LocalFrame | None, x: Any, y: Any, turn: float | None = None
    ) -> tuple[Any, Any]:
        if local is not None:
            x, y = _converter(local.crs.srs, self._plane)(x, y)
            if self._in_degrees:
                x = x - 360 * np.round(np.nan_to_num((x - local.origin[1]) / 360))
                x += self._turns(local)[0] if turn is None else turn
        return _apply(~self.transform, x, y)

    def box(self, local: LocalFrame | None) -> Box:
        """Its bounds in the map frame."""
        x, y = self.to_local(local, *_outline((0, 0, self.width, self.height)))
        if not np.all(np.isfinite(x + y)) or max(np.ptp(x), np.ptp(y)) > 5e6:
            return -2e6, -2e6, 2e6, 2e6  # a continent does not fit in one local frame
        return x.min(), y.min(), x.max(), y.max()

    def pixel_sides(self, local: LocalFrame | None) -> tuple[float, float]:
        """A pixel's width and height near the origin, in metres."""
        column, row = self.to_pixels(local, 0.0, 0.0)
        x, y = self.to_local(local, np.array([0, 1, 0]) + column, np.array([0, 0, 1]) + row)
        return math.hypot(x[1] - x[0], y[1] - y[0]), math.hypot(x[2] - x[0], y[2] - y[0])

    def pixel_at(self, local: LocalFrame | None, x: float, y: float) -> Frame:
        """A square about the centre of the pixel at a place, on its shorter side, turned as it is."""
        column, row = np.floor(self.to_pixels(local, x, y)) + 0.5
        at = np.transpose(self.to_local(local, np.r_[0, 1, 0] + column, np.r_[0, 0, 1] + row))
        along, side_m = at[1] - at[0], np.hypot(*(at[1:] - at[0]).T).min()
        yaw = (math.atan2(along[1], along[0]) + math.pi / 4) % (math.pi / 2) - math.pi / 4
        return Frame(1, 1, side_m, Frame(1, 1, side_m, at[0], yaw).to_map(-0.5, -0.5), yaw)

    def _window(self, local: LocalFrame | None, frame: Frame, turn: float) -> Window | None:
        """The pixels under a frame, with a rim for interpolation."""
        rim = frame.to_map(*_outline((-1, -1, frame.columns + 1, frame.rows + 1)))
        columns, rows = self.to_pixels(local, *rim, turn)
        if not np.all(np.isfinite(columns + rows)):
            return None
        left, right = max(0, int(columns.min()) - 2), min(self.width, int(columns.max()) + 3)
        top, bottom = max(0, int(rows.min()) - 2), min(self.height, int(rows.max()) + 3)
        return (
            Window(left, top, right - left, bottom - top) if left < right and top < bottom else None
        )

    def _read(self, window: Window, most: int, clean: Callable[[Array], None]) -> Array:
        """About `most` pixels at most. Where tiles overlap, the first that has data wins."""
        skip = max(1, int(math.sqrt(window.width * window.height / most)))
        shape = math.ceil(window.height / skip), math.ceil(window.width / skip)
        values, corner = np.full(shape, np.nan, np.float32), (window.col_off, window.row_off)
        size = np.array([window.width, window.height])
        for tile, own in self._tiles:
            begin = np.maximum(np.subtract(own, corner), 0)
            end = np.minimum(np.subtract(own, corner) + np.array([tile.width, tile.height]), size)
            (left, top), (right, bottom) = np.rint(
                np.array([begin, end]) * shape[::-1] / size
            ).astype(int)
            if left < right and top < bottom:
                part = values[top:bottom, left:right]
                pixels = Window(*(begin + corner - own).tolist(), *(end - begin).tolist())
                read = tile.read(1, window=pixels, out_shape=part.shape, masked=True)
                with np.errstate(over="ignore", invalid="ignore"):
                    clean(read := read.astype(np.float32).filled(np.nan))
                np.copyto(part, read, where=np.isnan(part))
        return values

    def under(
        self, local: LocalFrame | None, frame: Frame, clean: Callable[[Array], None]
    ) -> Iterator[Pixels]:
        """The pixels under a frame. `clean` may mend those of each tile in place."""
        for turn in self._turns(local):
            if (window := self._window(local, frame, turn)) is None:
                continue
            # Four pixels each way are enough for a cell; more would only cost memory.
            most = min(16 * frame.rows * frame.columns + 10_000, 2 * MAX_CELLS)
            values, own, target = self._read(window, most, clean), self.transform, local
            wide, tall = window.width / values.shape[1], window.height / values.shape[0]
            x, y = _apply(own, window.col_off, window.row_off)
            if local and self._in_degrees and (turn or abs(local.origin[1]) > 175):
                # GDAL knows no longitude beyond 180, so both are turned to the prime meridian.
                x, target = x - turn - local.origin[1], LocalFrame((local.origin[0], 0.0))
            pose = Affine(own.a * wide, own.b * tall, x, own.d * wide, own.e * tall, y)
            systems = (self._plane, target.crs.srs) if target else (_ANY_METRES, _ANY_METRES)
            yield Pixels(values, wide, pose, *systems, frame)


@contextmanager
def open_rasters(paths: Sequence[Path], crs: str = "") -> Iterator[list[Raster]]:
    """One for each lattice among the tiles."""
    keep_offline()
    with open_tiles(paths) as groups:
        rasters = [Raster(tiles, crs) for tiles in groups]
        if len({each.crs is None for each in rasters}) > 1:
            raise InvalidInput("only some tiles name a coordinate system; set terrain.crs.")
        yield rasters
