import copy
import json

import numpy as np
import pytest
from support.places import degrees, joined, write_raster, write_scenario

from tacitsar_ros import InvalidInput, load_scenario
from tacitsar_ros.formats.log.briefings import terrain_of, terrain_record
from tacitsar_ros.ground.hazards import CLIFF, WATER, hazards_of


def wall(east, north):
    return np.where(east > 0.3 * north, 100.0, 108.0)


def on(folder, heights, pixel_m=5, terrain=(), **sections):
    count = round(1200 / pixel_m)
    write_raster(folder / "dem.tif", heights, pixel=(pixel_m, pixel_m), count=(count, count))
    return load_scenario(
        write_scenario(folder, {"level_is_water": False, **dict(terrain)}, **sections)
    )


@pytest.mark.parametrize("pixel_m, cell_m", [(1, 30), (2, None), (5, None), (5, 30), (5, 2)])
def test_the_survey_holds_a_wall_as_sheer_as_the_data_has_it(tmp_path, pixel_m, cell_m):
    grid = on(tmp_path, wall, pixel_m, {"resolution": cell_m}).terrain
    heights = grid.survey.height[np.isfinite(grid.survey.height)]
    assert 2.5 <= grid.survey.pixel_m < 5.01 and np.abs(heights - 104).min() > 3.5
    foot = np.linspace((-150, -500), (150, 500), 200)
    assert hazards_of(grid).metres_to(CLIFF, foot).max() < 2
    assert hazards_of(grid).metres_to(CLIFF, foot + np.array([20, 0])).min() > 5


def test_water_is_surveyed_as_finely_as_the_cover_has_it(tmp_path):
    def stream(east, north):
        return np.where(abs(east - 45) < 6, 80, 30)

    write_raster(tmp_path / "c.tif", stream, pixel=(10, 10), count=(140, 140), dtype="uint8")
    hazards = hazards_of(on(tmp_path, wall, 30, {"land_cover": "c.tif"}).terrain)
    assert hazards.is_coarse
    assert hazards.metres_to(WATER, [(45, 0), (15, 0), (75, 0)]) == pytest.approx(
        [0, 25, 25], abs=6
    )


@pytest.mark.parametrize("pixel_m, cell_m", [(1, 30), (5, None), (5, 12), (5, 30), (5, 100)])
def test_a_cliff_parts_the_grid_at_any_resolution_and_closes_little(tmp_path, pixel_m, cell_m):
    grid = on(tmp_path, wall, pixel_m, {"resolution": cell_m}).terrain
    assert not joined(grid, (-400, 0), (400, 0))
    x, y = grid.xy(np.flatnonzero(np.isinf(grid.walking.low)))
    inner = (abs(x) < 400) & (abs(y) < 400)
    assert abs(x - 0.3 * y)[inner].max() < 8 + grid.spacing / 2


def test_no_step_passes_over_a_crag_between_the_cells_centres(tmp_path):
    def crags(east, north):
        return 100 + 9.0 * ((east % 70 < 6) & (north % 50 < 6))

    grid = on(tmp_path, crags, 3, {"resolution": 30}, landmarks={"hut": degrees(400, 400)}).terrain
    walking, hazards = grid.walking, hazards_of(grid)
    for bit, offset in enumerate(walking.forward.offsets):
        nodes = np.flatnonzero(walking.forward.moves >> bit & 1)
        lines = np.linspace(np.transpose(grid.xy(nodes)), np.transpose(grid.xy(nodes + offset)), 30)
        assert len(nodes) > 100 and not hazards.read(grid.survey.height > 105, lines).any()


@pytest.mark.parametrize("pixel_m, slope, warned", [(30, 0.6, 1), (30, 0.2, 0), (5, 0.6, 0)])
def test_a_coarse_map_says_so_where_it_is_steep(tmp_path, pixel_m, slope, warned):
    scenario = on(tmp_path, lambda east, north: 900 + slope * north, pixel_m)
    assert sum("can hide cliffs" in each for each in scenario.warnings) == warned


def test_a_survey_that_is_too_large_to_keep_whole_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("tacitsar_ros.ground.surveying._MOST_CELLS", 150**2)
    assert any("only every 10 m" in each for each in on(tmp_path, wall).warnings)


def test_strips_give_what_one_piece_does(tmp_path, monkeypatch):
    whole = on(tmp_path, wall).terrain
    for module in ("ground.rock", "formats.rasters.elevation_model"):
        monkeypatch.setattr(f"tacitsar_ros.{module}._CELLS_AT_ONCE", 5000)
    assert np.array_equal(on(tmp_path, wall).terrain.walking.low, whole.walking.low)


def test_the_log_holds_the_survey_once_and_gives_back_the_same_steps(tmp_path):
    grid = on(tmp_path, wall, 5, {"resolution": 30}).terrain
    grid.close_steps(np.full((grid.frame.rows, grid.frame.columns), 0xF0, np.uint8))
    first, second = (json.dumps(terrain_record(grid, before)) for before in (None, copy.copy(grid)))
    read = terrain_of(json.loads(first), None)
    assert len(second) < 1500 and terrain_of(json.loads(second), read).survey is read.survey
    assert np.array_equal(read.walking.forward.moves, grid.walking.forward.moves)
    assert read.survey.frame == grid.survey.frame and read.survey.pixel_m == grid.survey.pixel_m
    assert np.array_equal(read.survey.height, grid.survey.height, equal_nan=True)
    with pytest.raises(InvalidInput, match="survey that the log does not hold"):
        terrain_of(json.loads(first) | {"survey": "unchanged"}, None)
