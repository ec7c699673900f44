import json

import pytest
from support import EXAMPLES
from support.places import level, write_raster

from tacitsar_ros import load_scenario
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
