import math
from itertools import pairwise

import numpy as np
import pytest
from support.places import box, cell, degrees, write_raster, write_scenario, write_shapes

from tacitsar_ros import InvalidInput, LandmarkUnreachable, load_scenario, plan
from tacitsar_ros.motion.timing import flight_line

TREES, GRASS, WATER = 10, 30, 80


def with_cover(folder, classes, **terrain):
    write_raster(folder / "cover.tif", classes, pixel=(10, 10), count=(260, 260), dtype="uint8")
    return load_scenario(write_scenario(folder, {"land_cover": "cover.tif", **terrain}))


def woods(x, y):
    return np.where(x < 200, TREES, GRASS)


def river(x, y):
    return np.where(abs(x) < 6, WATER, GRASS)


def test_trees_are_slow_and_uncertain_and_she_is_met_beyond_them(tmp_path):
    scenario = with_cover(tmp_path, woods)
    grid = scenario.terrain
    costs = [cell(grid, c, x, 0) for x in (0, 300) for c in (grid.walking.low, grid.walking.high)]
    assert costs == pytest.approx([1.3, 2, 1, 1.25])
    assert cell(grid, grid.canopy, 0, 0) and plan(scenario).rendezvous.x > 200


def test_the_table_can_be_edited_in_a_file_or_in_place(tmp_path):
    (tmp_path / "table.yaml").write_text("10: {cost: [2, 3], canopy: no}")
    for table in ("table.yaml", {10: {"cost": [2, 3]}}):
        grid = with_cover(tmp_path, woods, land_cover_table=table).terrain
        assert cell(grid, grid.walking.high, 0, 0) == 3 and cell(grid, grid.meet, 0, 0)
    with pytest.raises(InvalidInput, match="class 47 is not in NLCD; give its cost"):
        with_cover(tmp_path, lambda x, y: 47 + 0 * x)


def test_a_river_narrower_than_a_cell_is_closed_until_a_trail_bridges_it(tmp_path):
    with pytest.raises(LandmarkUnreachable):
        plan(with_cover(tmp_path, river))
    trails = write_shapes(tmp_path / "t.geojson", "LineString", [(-100, 300), (100, 330)])
    scenario = with_cover(tmp_path, river, trails=trails)
    crossing = min(plan(scenario).rescuee_route, key=lambda at: abs(at.x))
    assert crossing.y == pytest.approx(315, abs=25)
    assert cell(scenario.terrain, scenario.terrain.walking.low, crossing.x, crossing.y) == 0.6


def test_a_meeting_area_opens_the_canopy_and_a_no_fly_zone_is_flown_round(tmp_path):
    areas = write_shapes(tmp_path / "m.geojson", "Polygon", box(360, -40, 440, 40))
    zone = write_shapes(tmp_path / "z.geojson", "Polygon", box(-100, -300, 100, 200))
    scenario = with_cover(tmp_path, lambda x, y: TREES + 0 * x, meeting_areas=areas, no_fly=zone)
    found = plan(scenario)
    assert math.dist((found.rendezvous.x, found.rendezvous.y), (400, 0)) < 57
    assert not found.at_landmark
    line = flight_line(scenario, found)
    points = np.vstack([np.linspace(a, b, 500) for a, b in pairwise(line)])
    assert points[abs(points[:, 0]) < 100, 1].min() > 200


def test_a_no_fly_zone_that_would_be_lost_is_refused(tmp_path):
    zone = write_shapes(tmp_path / "z.geojson", "LineString", box(-100, -300, 100, 200)[:4])
    with pytest.raises(InvalidInput, match=r"z\.geojson: shape 1 is a linestring"):
        load_scenario(write_scenario(tmp_path, {"no_fly": zone}))
    swapped = "[[[36.5, -84.5], [36.501, -84.5], [36.5, -84.501]]]"
    (tmp_path / zone).write_text(f'{{"type": "Polygon", "coordinates": {swapped}}}')
    with pytest.raises(InvalidInput, match="swap latitude and longitude"):
        load_scenario(write_scenario(tmp_path, {"no_fly": zone}))


def test_with_no_landmarks_they_meet_only_in_the_meeting_areas(tmp_path):
    road = write_shapes(tmp_path / "road.json", "LineString", [(600, -500), (600, 500)])
    for landmarks, elsewhere in ((None, False), ({"hut": degrees(400, 0)}, True)):
        grid = load_scenario(
            write_scenario(tmp_path, {"meeting_areas": road}, landmarks=landmarks)
        ).terrain
        assert grid.unflatten(grid.meet)[:, 1:-1].any() and cell(grid, grid.meet, 0, 0) == elsewhere
        assert cell(grid, grid.meet, 599, 10) or cell(grid, grid.meet, 601, 10)
