"""A plan of one signal on real ground: hazards, her sight and the battery."""

import json
import math

import numpy as np
import pytest
from support.places import box, degrees, ledge, level, write_raster, write_scenario, write_shapes

from tacitsar_ros import InvalidInput, OutsideMap, load_scenario, plan
from tacitsar_ros.formats.scenario.scenario_file import read_scenario
from tacitsar_ros.mission.inputs import Sighting, Tick
from tacitsar_ros.mission.machine import StateMachine

HER, FAR = (-400, 0), {"at": degrees(400, 300)}


def on(folder, heights, her=HER, terrain=(), **sections):
    write_raster(folder / "dem.tif", heights, pixel=(5, 5), count=(200, 200))
    places = {"rescuee": {"at": degrees(*her)}, "uav": {"at": degrees(her[0] + 30, 40)}}
    return write_scenario(folder, terrain, **places | sections)


def planned(command, path):
    status, out, _ = command("plan", path, "--json")
    assert status == 0
    return json.loads(out)


def decided(path, uav, her, *commands):
    mission, seen = StateMachine(read_scenario(path).briefing()), (Sighting(0, *her),)
    for time, command in enumerate(("", *commands)):
        mission.step(Tick(time, uav, seen, command))
    return mission.decision


def bank(east, north):
    return 100 + 0.01 * north + np.clip(0.77 * east, 0, 30)


def test_a_start_across_a_cliff_is_not_guaranteed_wherever_the_plan_is_made(command, tmp_path):
    path = on(tmp_path, ledge, (1, 0), planner={"policy": "robust", "snap_distance": 30})
    path.write_text(path.read_text().replace("landmarks:", "landmarks:\n  top: [-400, 0]"))
    out = command("plan", path)[1]
    assert "Not guaranteed. Between her and the nearest open ground there is a cliff" in out
    assert not plan(load_scenario(path)).guaranteed
    told = decided(path, (30, 40, 160), (1, 0))
    assert (told.state, told.kind, told.ground_team, told.plan) == (
        "stranded",
        "stay",
        (1, 0),
        None,
    )


def test_on_a_ledge_with_no_open_ground_in_reach_she_is_to_stay(command, tmp_path):
    status, _, err = command("plan", on(tmp_path, ledge, (0, 0), planner={"snap_distance": 1}))
    assert status == 2 and "tell her to stay" in err and "snap_distance" not in err


def test_steep_ground_on_her_way_is_named_unless_a_path_leads_over_it(command, tmp_path):
    found = planned(command, on(tmp_path, bank))
    assert not found["guaranteed"] and "touches steep ground" in found["doubts"][0]
    trails = write_shapes(
        tmp_path / "t.geojson", "LineString", [(-400, 0), (-20, 0), (60, 80), (400, 0)]
    )
    found = planned(command, on(tmp_path, bank, terrain={"trails": trails}))
    assert found["guaranteed"] and not found["doubts"]


def test_a_far_uav_flies_into_her_sight_before_it_signals(command, tmp_path):
    assert "approach" not in planned(command, on(tmp_path, level))
    path = on(tmp_path, level, uav=FAR)
    found = planned(command, path)
    post = found["approach"]["x"], found["approach"]["y"]
    assert math.dist(post, HER) < 100 and found["approach"]["seconds"] > 750 / 8
    assert found["guaranteed"] and "First fly into her sight" in command("plan", path)[1]
    assert command("plan", path, "--export", tmp_path / "p.geojson")[0] == 0
    shapes = json.loads((tmp_path / "p.geojson").read_text())["features"]
    (flight,) = (each for each in shapes if each["properties"]["role"] == "uav_route")
    assert flight["geometry"]["coordinates"][1][::-1] == pytest.approx(
        list(degrees(*post).values()), abs=1e-6
    )


@pytest.mark.parametrize("mode", ["one_signal", "landmark", "closed_loop"])
def test_so_does_a_mission_with_no_bridge_even_if_it_plans_again(tmp_path, mode):
    path = on(tmp_path, level, uav=FAR, mission={"mode": mode})
    for commands in ((), ("replan",), ("refine",)):
        told = decided(path, (400, 300, 130), HER, *commands)
        assert min(math.dist(at[:2], HER) for at in told.path) < 100
        flown_m = np.hypot(*np.diff(np.array(told.path)[:, :2], axis=0).T).sum()
        assert told.plan.uav_arrival >= flown_m / 8


def test_no_fly_ground_that_keeps_it_from_her_sight_is_said(command, tmp_path):
    zone = write_shapes(tmp_path / "z.geojson", "Polygon", box(-520, -120, -280, 120))
    found = planned(command, on(tmp_path, level, terrain={"no_fly": zone}, uav=FAR))
    assert not found["guaranteed"] and "would see the signal" in found["doubts"][0]


@pytest.mark.parametrize("flight_s, fits", [(2500, True), (250, False)])
def test_a_meeting_from_which_it_cannot_get_home_is_not_guaranteed(
    command, tmp_path, flight_s, fits
):
    found = planned(command, on(tmp_path, level, uav=FAR, mission={"flight_time": flight_s}))
    assert found["guaranteed"] == fits
    assert any(f"has {flight_s} s" in each for each in found["doubts"]) != fits


def test_no_mode_is_advised_that_may_be_set_already(command, tmp_path):
    path = on(
        tmp_path, lambda x, y: 100 + np.maximum(40 - abs(x) / 4, 0), mission={"mode": "guide"}
    )
    warning = " ".join(planned(command, path)["warnings"])
    assert "cannot see 'hut'" in warning and "mission.mode" not in warning


def test_a_meeting_place_that_is_far_off_is_refused_on_loading(tmp_path):
    place = "{lat}, {lon}".format(**degrees(-400, 111_000))
    with pytest.raises(OutsideMap, match=r"meeting_place is 111\.0 km from her, and off the"):
        load_scenario(on(tmp_path, level, mission={"meeting_place": place}))
    write_raster(tmp_path / "wide.tif", level, pixel=(2000, 2000))
    with pytest.raises(OutsideMap, match="too far to lead her"):
        load_scenario(
            on(tmp_path, level, HER, {"elevation": "wide.tif"}, mission={"meeting_place": place})
        )


def test_degrees_on_an_elevation_with_no_system_ask_for_one(tmp_path):
    write_raster(tmp_path / "dem.asc", level, driver="AAIGrid")
    (tmp_path / "dem.prj").unlink()
    with pytest.raises(InvalidInput, match=r"uav\.at: .* set terrain\.crs"):
        load_scenario(write_scenario(tmp_path, {"elevation": "dem.asc", "origin": None}))
