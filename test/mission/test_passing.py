"""A route due east along y = 102.5, past things whose places are known."""

import numpy as np
import pytest

from tacitsar_ros import Grid
from tacitsar_ros.core.terrain.survey import Survey
from tacitsar_ros.ground.hazards import hazards_of
from tacitsar_ros.mission.guide.cautions import cautions_on
from tacitsar_ros.mission.guide.passing import passed_by
from tacitsar_ros.mission.guide.profile import profile_of

NORTH, EAST = np.mgrid[2.5:200:5, 2.5:600:5]
LINE = np.array([(10, 102.5), (590, 102.5)])


def box(west, south, east, north):
    return (west < EAST) & (east > EAST) & (south < NORTH) & (north > NORTH)


def walked(grid, line=LINE):
    route = profile_of(line, hazards_of(grid))
    passed = passed_by(route, grid)
    return route, passed, list(cautions_on(route, passed, hazards_of(grid)))


def surveyed(height, water=EAST < 0):
    """Its cells of 50 m show none of this."""
    grid = Grid(np.ones((4, 12)), resolution=50)
    grid.survey = Survey(Grid(EAST, resolution=5).frame, 5, height, water, EAST < 0)
    return grid


@pytest.mark.parametrize(
    ("line", "side", "along"), [(LINE, "left", 190), (LINE[::-1], "right", 350)]
)
def test_water_is_found_on_the_survey_and_its_side_is_hers(line, side, along):
    _, (water,), (caution,) = walked(surveyed(0 * EAST, box(200, 120, 240, 150)), line)
    assert (water.hazard, water.side, water.distance_m) == ("water", side, 17.5)
    assert water.nearest_at_m == pytest.approx(along, abs=3) and water.at[1] == pytest.approx(120)
    assert (caution.code.key, caution.details[0]) == ("passes_water", "17")


def test_between_two_ponds_and_well_clear_of_a_third():
    ponds = box(200, 140, 240, 150) | box(200, 50, 240, 60) | box(400, 160, 440, 190)
    _, (water,), cautions = walked(surveyed(0 * EAST, ponds))
    assert (water.side, water.distance_m, cautions) == ("both", 37.5, [])


def test_a_bank_that_the_cells_hide_is_the_steepest_stretch():
    rise = np.tan(np.radians(40))
    height = np.clip(EAST - 300, 0, 40) * rise - np.clip(EAST - 450, 0, 100) * 0.1
    route, (steep,), (caution,) = walked(surveyed(height))
    assert route.climb_m == pytest.approx((40 * rise, 10), abs=0.5)
    assert route.steepest[:3] == pytest.approx((295, 325, 40), abs=3)
    assert steep.side == "on" and steep.on_m == pytest.approx(30, abs=3)
    assert caution.code.key == "crosses_steep"


def test_canopy_no_fly_and_closed_ground_need_no_heights():
    grid = Grid(
        np.where(box(500, 80, 520, 95), np.inf, 1),
        np.where(box(300, 90, 330, 200), np.inf, 1),
        canopy=box(100, 0, 180, 200),
        resolution=5,
    )
    route, passed, cautions = walked(grid)
    assert route.climb_m is None and route.steepest is None
    assert [(each.hazard, each.side) for each in passed] == [
        ("canopy", "on"),
        ("no-fly ground", "on"),
        ("closed ground", "right"),
    ]
    assert [each.on_m for each in passed] == pytest.approx([80, 30, 0], abs=2.5)
    assert [each.code.key for each in cautions] == ["under_canopy", "under_no_fly", "no_heights"]
