import json

import numpy as np
import pytest
from support import EXAMPLES
from support.places import degrees, ledge, level, write_raster

from tacitsar_ros import Mission, load_scenario
from tacitsar_ros.core.settings import RESCUE_HUMAN_THRESHOLD
from tacitsar_ros.formats.scenario.scenario_file import read_scenario


def starts_and_plans(command, folder, elevation, *more):
    assert command("init", elevation, "-o", folder / "s.yaml", *more)[0] == 0
    status, out, _ = command("plan", folder / "s.yaml", "--json")
    assert status == 0 and json.loads(out)["meet_probability"] > RESCUE_HUMAN_THRESHOLD
    return load_scenario(folder / "s.yaml")


def test_it_proposes_flat_landmarks_round_her_and_overwrites_nothing(command, tmp_path):
    scenario = starts_and_plans(
        command, tmp_path, EXAMPLES / "jacksboro.tif", "--at", 36.58, -84.23
    )
    grid = scenario.terrain
    assert grid.georeference.to_lat_lon(*scenario.rescuee.at) == pytest.approx((36.58, -84.23))
    assert scenario.findable(scenario.rescuee.at) == list(scenario.landmarks) != []
    assert read_scenario(tmp_path / "s.yaml").mission.mode == "guide"
    assert all(grid.meet[grid.locate(at, "")] for at in scenario.landmarks.values())
    status, _, err = command("init", EXAMPLES / "jacksboro.tif", "-o", tmp_path / "s.yaml")
    assert status == 2 and "exists already" in err


def test_it_keeps_landmarks_out_of_the_woods(command, tmp_path):
    write_raster(tmp_path / "dem.tif", level)
    cover = write_raster(tmp_path / "c.tif", lambda x, y: 10 + 20 * (y > 300), dtype="uint8")
    scenario = starts_and_plans(command, tmp_path, tmp_path / "dem.tif", "--land-cover", cover)
    assert all(y > scenario.rescuee.at[1] + 250 for _, y in scenario.landmarks.values())


@pytest.mark.parametrize("name", ["landscape", "squared", "unfinished"])
def test_other_peoples_elevation_models(command, tmp_path, outside, name):
    assert starts_and_plans(command, tmp_path, outside(f"data/elevation/dem_{name}.tif")).landmarks


def test_the_examples_are_written_and_no_edit_is_lost(command, tmp_path):
    assert command("example", tmp_path)[0] == command("plan", tmp_path / "pass.yaml")[0] == 0
    assert command("example", tmp_path)[0] == 0
    (tmp_path / "pass.yaml").write_text("mine")
    assert command("example", tmp_path)[0] == 2 and (tmp_path / "pass.yaml").read_text() == "mine"


def typed(east, north):
    return "{lat:.7f}, {lon:.7f}".format(**degrees(east, north)).split()


def test_it_takes_a_meeting_place_far_off_and_a_launch_before_the_file(command, tmp_path):
    dem = write_raster(tmp_path / "dem.tif", level, pixel=(30, 30), count=(200, 200))
    places = "--at", *typed(-900, 0), "--meet", *typed(1100, 0), "--launch", *typed(1100, 50)
    assert command("init", "-o", tmp_path / "s.yaml", *places, dem)[0] == 0
    source = read_scenario(tmp_path / "s.yaml")
    grid, her = source.briefing().grid, source.scenario.rescuee.at
    assert np.ravel(grid.xy(np.flatnonzero(grid.meet))) - her == pytest.approx((2000, 0), abs=16)
    assert np.subtract(source.scenario.uav.at, her) == pytest.approx((2000, 50), abs=2)
    assert source.mission.flight_time > 0 and source.mission.sensor_range > 0


@pytest.mark.parametrize("flag", ["--at", "--meet", "--launch"])
def test_a_place_off_the_map_or_a_map_off_the_earth_names_its_cure(command, tmp_path, flag):
    dem = write_raster(tmp_path / "dem.asc", level, driver="AAIGrid")
    status, _, err = command("init", dem, flag, *typed(0, 111_000))
    assert status == 2 and f"{flag}: " in err and "does not cover" in err
    (tmp_path / "dem.prj").unlink()
    status, _, err = command("init", dem, flag, *typed(0, 100))
    assert status == 2 and "--crs" in err and "origin" not in err
    assert command("init", dem, flag, *typed(0, 100), "--crs", "EPSG:32616")[0] == 0


@pytest.mark.parametrize("more", [(), ("--meet", *typed(300, 0), "--launch", *typed(60, 0))])
def test_a_person_on_a_ledge_gets_a_scenario_and_is_told_to_stay(command, tmp_path, more):
    dem = write_raster(tmp_path / "dem.tif", ledge, pixel=(4, 4), count=(200, 200))
    status, _, err = command("init", dem, "-o", tmp_path / "s.yaml", "--at", *typed(0, 0), *more)
    assert status == 0 and "she cannot be led" in err and "ground team" in err
    scenario = load_scenario(tmp_path / "s.yaml")
    x, y = scenario.rescuee.at
    told = Mission(tmp_path / "s.yaml").step(0, (x + 40, y, 160), (x, y))
    assert told.signal.kind == "stay" and told.state == "stranded"


def test_every_landmark_is_one_that_the_plan_says_she_sees(tmp_path, command):
    rng = np.random.default_rng(5)
    waves = rng.normal(0, 1 / 90, (12, 2))

    def knolls(east, north):
        return 300 + sum(2 * np.sin(a * east + b * north + 900 * a) for a, b in waves)

    dem = write_raster(tmp_path / "dem.tif", knolls, pixel=(8, 8), count=(200, 200))
    for number, at in enumerate(rng.uniform(-300, 300, (4, 2))):
        assert command("init", dem, "-o", tmp_path / f"{number}.yaml", "--at", *typed(*at))[0] == 0
        scenario = load_scenario(tmp_path / f"{number}.yaml")
        assert scenario.findable(scenario.rescuee.at) == list(scenario.landmarks) != []
