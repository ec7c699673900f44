import numpy as np
import pytest
from support.places import write_raster, write_scenario

from tacitsar_ros import load_scenario
from tacitsar_ros.ground.hazards import CLIFF, WATER, hazards_of


def wall(east, north):
    return np.where(east > 0.3 * north, 100.0, 108.0)


def on(folder, heights, pixel_m=5, terrain=(), **sections):
    count = round(1200 / pixel_m)
    write_raster(folder / "dem.tif", heights, pixel=(pixel_m, pixel_m), count=(count, count))
    return load_scenario(write_scenario(folder, terrain, **sections))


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
