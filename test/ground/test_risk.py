import numpy as np
import pytest

from tacitsar_ros import Grid
from tacitsar_ros.ground.hazards import CLIFF, FALL, STEEP, hazards_of
from tacitsar_ros.ground.risk import risk_of


def ground(profile, cell_m=5.0):
    """The same heights from west to east in every row."""
    east = np.arange(cell_m / 2, 600, cell_m)
    height = np.tile(profile(east), (int(150 / cell_m), 1))
    return Grid(np.ones(height.shape), resolution=cell_m, elevation=height)


def at(grid, values, east):
    return hazards_of(grid).read(values, (east, 75))[0]


@pytest.mark.parametrize(("cell_m", "drop_m"), [(1.0, 4), (2.0, 6), (5.0, 7)])
def test_a_low_wall_is_a_cliff_though_the_slope_over_ten_metres_is_not(cell_m, drop_m):
    grid = ground(lambda east: drop_m * (east < 300), cell_m)
    hazards = hazards_of(grid)
    assert np.nanmax(hazards.slope) < 45 and hazards.metres_to(CLIFF, (300, 75))[0] == 0
    assert hazards.metres_to(CLIFF, (250, 75))[0] == pytest.approx(50 - cell_m - 2, abs=3)


def test_the_top_of_a_cliff_counts_for_more_than_its_foot():
    grid = ground(lambda east: 30.0 * (east < 300))
    drop = risk_of(grid).drop
    assert at(grid, drop, 288) > 0.9 and 0 < at(grid, drop, 312) < 0.35
    assert at(grid, drop, 260) == 0


@pytest.mark.parametrize("drop_m", [0, 30])
def test_a_slope_is_a_hazard_by_what_lies_below_it(drop_m):
    grid = ground(lambda east: 0.6 * np.clip(300 - east, 0, 100) + drop_m * (east < 300))
    layers = hazards_of(grid).layers
    assert at(grid, layers[FALL], 285) == bool(drop_m) and not at(grid, layers[STEEP], 285)


def test_a_coarse_map_of_the_same_hillside_gets_more_caution():
    line = np.array([(100.0, 75), (400, 75)])
    fine, coarse, gentle = (
        risk_of(ground(lambda east, rise=rise: rise * east, cell_m)).exposure(line).steep_m
        for rise, cell_m in ((0.62, 5.0), (0.62, 30.0), (0.2, 30.0))
    )
    assert fine == 0 and coarse > 28 and gentle < 1
