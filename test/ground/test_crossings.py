"""Made-up rivers and cliffs run through the origin. `at` gives places along and across them."""

import math

import numpy as np
import pytest
from support.places import cell, joined, level, write_raster, write_scenario, write_shapes

from tacitsar_ros import load_scenario
from tacitsar_ros.ground.hazards import CLIFF, STEEP, WATER, hazards_of

TURNS, CELLS = (0, 17, 45), (5, 13, 30, 60)


class Scene:
    def __init__(self, folder, turn_deg):
        self.folder = folder
        self.cos, self.sin = (each(math.radians(turn_deg)) for each in (math.cos, math.sin))

    def at(self, across, along):
        return across * self.cos + along * self.sin, along * self.cos - across * self.sin

    def _write(self, name, values_across, pixel_m, side_m, **options):
        def values(east, north):
            return values_across(east * self.cos - north * self.sin)

        count = (round(side_m / pixel_m),) * 2
        write_raster(self.folder / name, values, pixel=(pixel_m,) * 2, count=count, **options)

    def river(self, width_m, pixel_m=10):
        write_raster(self.folder / "dem.tif", level, pixel=(30, 30), count=(34, 34))
        self._write("c.tif", lambda x: np.where(abs(x) < width_m / 2, 80, 30), pixel_m, 1200)
        self.terrain = {"land_cover": "c.tif"}
        return self

    def rock(self, heights):
        self._write("dem.tif", heights, 5, 1000)
        self.terrain = {"level_is_water": False}
        return self

    def grid(self, cell_m, *ways):
        lines = [[self.at(*point) for point in way] for way in ways]
        trails = write_shapes(self.folder / "t.geojson", "LineString", *lines)
        terrain = self.terrain | {"trails": trails, "resolution": cell_m}
        return load_scenario(write_scenario(self.folder, terrain)).terrain

    def is_crossed(self, grid):
        return joined(grid, self.at(-200, 0), self.at(200, 0))


def beside(across):
    return [(across, -700), (across, 700)]


def band(across):
    return 100 + np.clip(1.3 * across, -20, 20)


@pytest.mark.parametrize("turn", TURNS)
@pytest.mark.parametrize("width_m", [11, 40])
def test_paths_along_a_river_or_into_it_do_not_open_it(tmp_path, turn, width_m):
    scene, bank = Scene(tmp_path, turn).river(width_m), width_m / 2
    jetty = [(-100, 50), (0, 50)]
    for cell_m in CELLS:
        grid = scene.grid(cell_m, beside(-bank - 5), beside(bank + 5), jetty)
        assert not scene.is_crossed(grid), cell_m
        assert not (grid.survey.ways & grid.survey.water).any()


@pytest.mark.parametrize("turn", TURNS)
@pytest.mark.parametrize("width_m", [11, 40])
def test_a_bridge_opens_the_river_there_and_nowhere_else(tmp_path, turn, width_m):
    scene, bank = Scene(tmp_path, turn).river(width_m), width_m / 2
    # As a map has it: three ways, which meet over the water.
    ends = [(-bank - 15, 200), (-2, 200), (2, 200), (bank + 15, 200)]
    for cell_m in CELLS:
        grid = scene.grid(cell_m, beside(-bank - 5), ends[:2], ends[1:3], ends[2:])
        walking, start = grid.walking, grid.locate(scene.at(-200, -200), "She")
        spent = walking.field(walking.low, start).distance
        route = np.transpose(
            grid.xy(walking.path(walking.low, spent, grid.locate(scene.at(200, -200), "It")))
        )
        assert np.hypot(*(route - scene.at(0, 200)).T).min() < max(1.5 * cell_m, 15), cell_m
        hazards = hazards_of(grid)
        assert not hazards.read(
            hazards.layers[WATER], [scene.at(x, 200) for x in range(-9, 9)]
        ).any()
        assert hazards.metres_to(WATER, scene.at(0, 170)) < 6


def test_a_path_that_runs_far_down_the_river_to_the_other_bank_is_no_bridge(tmp_path):
    scene = Scene(tmp_path, 17).river(20)
    assert not scene.is_crossed(scene.grid(10, [(-30, -200), (0, -190), (0, 190), (30, 200)]))


@pytest.mark.parametrize("turn", TURNS)
def test_a_path_on_the_bank_stays_a_path(tmp_path, turn):
    scene = Scene(tmp_path, turn).river(20, pixel_m=2)
    grid = scene.grid(10, beside(-20))
    costs = [cell(grid, grid.walking.low, *scene.at(-20, along)) for along in range(-300, 300, 7)]
    assert np.mean(np.equal(costs, 0.6)) > 0.9


@pytest.mark.parametrize("turn", TURNS)
def test_paths_along_the_top_and_foot_of_a_wall_leave_it_whole(tmp_path, turn):
    scene = Scene(tmp_path, turn).rock(lambda across: np.where(across < 0, 115.0, 100.0))
    for cell_m in CELLS:
        grid = scene.grid(cell_m, beside(-2), beside(3))
        assert not scene.is_crossed(grid), cell_m
        edge = [scene.at(0, along) for along in range(-300, 300)]
        assert hazards_of(grid).metres_to(CLIFF, edge).max() < 3


@pytest.mark.parametrize("turn", TURNS)
def test_a_path_that_climbs_through_a_cliff_opens_it(tmp_path, turn):
    scene = Scene(tmp_path, turn).rock(band)
    ramp = [(-60, -150), (-25, -150), (25, 150), (60, 150)]
    for cell_m in (3, 30, 60):
        assert not scene.is_crossed(scene.grid(cell_m, beside(-18)))
        grid = scene.grid(cell_m, ramp)
        assert hazards_of(grid).metres_to(CLIFF, scene.at(0, 200)) == 0
        assert hazards_of(grid).metres_to(CLIFF, scene.at(0, 0)) > 0
    assert scene.is_crossed(grid)


def test_a_path_across_a_steep_slope_is_not_steep_ground(tmp_path):
    scene = Scene(tmp_path, 17).rock(lambda across: 900 + 0.8 * across)
    hazards = hazards_of(scene.grid(30, beside(0)))
    on_it, off_it = ([scene.at(x, along) for along in range(-300, 300)] for x in (0, 12))
    assert hazards.read(hazards.layers[STEEP], on_it).mean() < 0.01
    assert hazards.read(hazards.layers[STEEP], off_it).all()
