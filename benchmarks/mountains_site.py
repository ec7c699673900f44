"""One site of lidar: the truth, the two maps that a planner may get, and scenes drawn by rule."""

import cmath
import json
import tempfile
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio
from pyproj import Transformer
from rasterio import features
from rasterio.transform import Affine
from scipy import ndimage

from benchmarks.scenes import FAR_M
from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.formats.scenario.scenario_file import read_scenario
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.settings.coordinates import LatLon
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.sim.footing import STEEP_DEG, slope_of
from tacitsar_ros.sim.lidar import Lidar

_FLAT_DEG, _PLACE_M2 = 10.0, 400.0
_CLEAR_M, _EFFORT_M = 150.0, 900.0
_FROM_VOIDS_M, _UAV_WITHIN_M = 150.0, 70.0
_LANDMARKS = 3


class Scene(NamedTuple):
    her: Point
    uav: Point
    far_home: Point
    safe_way: bool


def _point(at: complex) -> Point:
    return float(at.real), float(at.imag)


def _places(height: Floats, cell_m: float) -> Flags:
    """Flat patches that are three cells wide."""
    flat = ndimage.binary_opening(slope_of(height, cell_m) <= _FLAT_DEG, np.ones((3, 3)))
    patch, _ = ndimage.label(flat)
    found: Flags = flat & (np.bincount(patch.ravel())[patch] * cell_m**2 >= _PLACE_M2)
    return found


class Site:
    """The truth keeps the lidar's own pixels, turned into the map frame and never resampled.

    They can meet on any flat patch, or else only at `meet`.
    """

    def __init__(self, path: Path, crs: str = "", meet: LatLon | None = None) -> None:
        with rasterio.open(path) as raster:
            self._crs, self._pose = crs or raster.crs, raster.transform
            self._pixels = raster.read(1, masked=True).astype(float).filled(np.nan)
        if not self._crs:
            raise InvalidInput(f"{path} names no coordinate system; give --crs.")
        self._degrees = Transformer.from_crs(self._crs, "EPSG:4326", always_xy=True).transform
        rows, columns = self._pixels.shape
        self._local = LocalFrame(self._degrees(*(self._pose * (0, rows)))[::-1])
        lon, lat = self._degrees(*(self._pose * (columns, rows)))
        east = complex(*self._local.to_xy(lat, lon)) / columns
        if not (abs(abs(east) - 5) < 0.5 and np.isclose(self._pose.a, -self._pose.e, 1e-3, 0)):
            raise InvalidInput(f"{path} must have square pixels of 5 m, with north up.")
        frame = Frame(rows, columns, abs(east), (0.0, 0.0), cmath.phase(east))
        height = self._pixels[::-1]
        self._frame, self._meet, places = frame, meet, _places(height, frame.resolution)
        if meet:
            column, row = frame.to_grid(*self._to_map(meet))
            places[:] = False
            places[int(row), int(column)] = True
        if not places.any():
            raise InvalidInput(f"{path} has no flat ground to meet on.")
        self.truth = Lidar(height, frame, places)
        known = np.pad(np.isfinite(height), 1)
        inland = ndimage.distance_transform_edt(known)[1:-1, 1:-1] * frame.resolution
        self._inland = np.flatnonzero(inland >= _FROM_VOIDS_M)
        self._folder = tempfile.TemporaryDirectory()
        self._maps: dict[int, Briefing] = {}

    @cached_property
    def _safe_efforts(self) -> Floats:
        return self.truth.efforts(safe=True)

    @cached_property
    def _starts(self) -> tuple[Array, Flags]:
        truth = self.truth
        fits = slope_of(truth.heights, truth.frame.resolution) <= STEEP_DEG
        fits &= (truth.to_place_m >= _CLEAR_M) & (truth.efforts(safe=False) < _EFFORT_M)
        cells = self._inland[fits.ravel()[self._inland]]
        if not len(cells):
            raise InvalidInput("No place on this site fits the rule for her start.")
        return cells, self._safe_efforts.ravel()[cells] < _EFFORT_M

    def scene(self, seed: int) -> Scene:
        random, (cells, safe) = np.random.default_rng([seed, 19]), self._starts
        her = self.truth.centres[cells[chosen := random.integers(len(cells))]]
        uav = her + complex(*random.uniform(-_UAV_WITHIN_M, _UAV_WITHIN_M, 2))
        inland = self.truth.centres[self._inland]
        off_m = np.abs(np.abs(inland - her) - FAR_M)
        home = random.choice(inland[off_m <= off_m.min() + self.truth.frame.resolution])
        return Scene(_point(her), _point(uav), _point(home), bool(safe[chosen]))

    def _write_map(self, path: Path, cell_m: int) -> None:
        """The mean of each block of pixels; a void if any of them is."""
        side = max(round(cell_m / self._pose.a), 1)
        rows, columns = (each // side for each in self._pixels.shape)
        blocks = self._pixels[: rows * side, : columns * side].reshape(rows, side, columns, side)
        pose = self._pose * Affine.scale(side)
        with rasterio.open(
            path, "w", "GTiff", columns, rows, 1, self._crs, pose, "float32", -9999
        ) as raster:
            raster.write(np.nan_to_num(blocks.mean(axis=(1, 3)), nan=-9999).astype("float32"), 1)

    def _write_places(self, path: Path) -> None:
        places = self.truth.places[::-1].astype(np.uint8)
        outlines = features.shapes(places, places > 0, transform=self._pose)
        polygons = [
            [
                np.transpose(self._degrees(*np.transpose(ring))).tolist()
                for ring in each["coordinates"]
            ]
            for each, _ in outlines
        ]
        path.write_text(json.dumps({"type": "MultiPolygon", "coordinates": polygons}))

    @cached_property
    def _middles(self) -> list[complex]:
        """Of each meeting place, the point that is farthest from its edge."""
        patch, count = ndimage.label(self.truth.places)
        depth = ndimage.distance_transform_edt(self.truth.places)
        cells = ndimage.maximum_position(depth, patch, range(1, count + 1))
        return [complex(self.truth.centres.reshape(patch.shape)[cell]) for cell in cells]

    def _read_map(self, cell_m: int) -> Briefing:
        """Through a scenario file, whose two positions lie so far apart that all the site is read."""
        folder, inland = Path(self._folder.name), self.truth.centres[self._inland]
        self._write_map(folder / f"{cell_m}.tif", cell_m)
        self._write_places(folder / "places.geojson")
        corners = self.truth.centres[[0, -1]]
        uav, her = (_point(inland[np.abs(inland - each).argmin()]) for each in corners)
        lat, lon = self._local.origin
        terrain = {"elevation": f"{cell_m}.tif", "meeting_areas": "places.geojson"}
        scenario = {
            "terrain": terrain | {"origin": {"lat": lat, "lon": lon}},
            "uav": {"at": uav},
            "rescuee": {"at": her},
            "planner": {"threads": 1},
            "mission": {"mode": "guide", "sensor_range": 150},
        }
        (path := folder / "scenario.yaml").write_text(json.dumps(scenario))
        return replace(read_scenario(path).briefing(), flown=True)

    def briefing(self, cell_m: int, scene: Scene, *, landmarks: bool = False) -> Briefing:
        """With `landmarks`, the middles of the nearest meeting places are such."""
        if cell_m not in self._maps:
            self._maps[cell_m] = self._read_map(cell_m)
        whole, her = self._maps[cell_m], complex(*scene.her)
        nearest = sorted(self._middles, key=lambda at: abs(at - her))[: _LANDMARKS * landmarks]
        scenario = replace(
            whole.scenario,
            uav=replace(whole.scenario.uav, at=scene.uav),
            rescuee=replace(whole.scenario.rescuee, at=scene.her),
            landmarks={f"place {number}": _point(at) for number, at in enumerate(nearest, 1)},
        )
        return replace(whole, scenario=scenario)

    def _to_map(self, at: LatLon) -> Point:
        point = _point(complex(*self._local.to_xy(*at)))
        if not self._frame.covers(*point):
            raise InvalidInput(f"{at.lat}, {at.lon} is off the lidar.")
        return point

    def call_out(self, at: LatLon) -> Scene:
        """The UAV starts where they are to meet. A safe way may be of any length."""
        assert self._meet
        her, launch = self._to_map(at), self._to_map(self._meet)
        effort = self.truth.read(self._safe_efforts, np.array([complex(*her)]), np.inf)
        return Scene(her, launch, launch, bool(np.isfinite(effort[0])))
