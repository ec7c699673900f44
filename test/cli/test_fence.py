"""An exported `.plan` replaces the vehicle's fence and rally points, so it carries what it can."""

import json

import numpy as np
import pytest
from support.places import box, degrees, write_scenario, write_shapes


def lat_lon(east, north):
    return list(degrees(east, north).values())


def vehicle_plan(path, rally=(-300, 200)):
    ring = [lat_lon(*at) for at in box(-900, -900, 900, 900)[:4]]
    circle = {"center": lat_lon(0, 400), "radius": 80}
    lists = {
        "geoFence": {
            "version": 2,
            "polygons": [{"version": 1, "inclusion": True, "polygon": ring}],
            "circles": [{"version": 1, "inclusion": False, "circle": circle}],
            "breachReturn": [*lat_lon(0, 0), 50],
        },
        "rallyPoints": {"version": 2, "points": [[*lat_lon(*rally), 40]]},
    }
    path.write_text(json.dumps({"fileType": "Plan", "version": 1, "mission": {}} | lists))
    return lists


@pytest.fixture
def export(command, tmp_path):
    def run(**terrain):
        scenario, target = write_scenario(tmp_path, terrain), tmp_path / "p.plan"
        status, out, said = command("plan", scenario, "--json", "--export", target)
        assert status == 0 and all(each in said for each in json.loads(out)["warnings"])
        assert "REPLACES the vehicle's geofence and rally points" in out
        written = json.loads(target.read_text())
        assert written["mission"]["items"]
        return {key: written[key] for key in ("geoFence", "rallyPoints")}, said

    return run


def test_with_none_to_carry_it_says_what_an_upload_erases(export):
    assert "no fence shapes and no rally points" in export()[1]


def test_those_of_the_overwritten_file_outlive_every_export(export, tmp_path):
    lists = vehicle_plan(tmp_path / "p.plan")
    for _ in range(2):
        written, said = export()
        assert written == lists and "2 fence shapes and 1 rally point." in said
        assert "not planned round it" in said
    written, said = export(no_fly="p.plan")
    assert written == lists and "not planned round it" not in said
    assert export()[0] == lists


def test_those_of_the_no_fly_plan_are_carried_and_follow_its_changes(export, tmp_path):
    for rally in ((-300, 200), (500, 500)):
        lists = vehicle_plan(tmp_path / "vehicle.plan", rally)
        assert export(no_fly="vehicle.plan")[0] == lists


def test_zones_join_the_crews_fence_and_replace_those_of_an_earlier_export(export, tmp_path):
    lists = vehicle_plan(tmp_path / "p.plan")
    for west in (-100, 50):
        ring = box(west, -300, west + 100, 200)
        written, _ = export(no_fly=write_shapes(tmp_path / "z.geojson", "Polygon", ring))
        own, zone = written["geoFence"]["polygons"]
        assert [own] == lists["geoFence"]["polygons"] and zone["inclusion"] is False
        assert np.allclose(zone["polygon"], [lat_lon(*at) for at in ring[:4]], rtol=0, atol=1e-7)
        assert written["rallyPoints"] == lists["rallyPoints"]


@pytest.mark.parametrize(("corners", "radii", "reason"), [(65, [90], "64"), (4, [90, 30], "hole")])
def test_zones_that_no_fence_can_hold_are_warned_of(export, tmp_path, corners, radii, reason):
    turns = np.exp(2j * np.pi * (np.arange(corners + 1) % corners) / corners)
    rings = [[lat_lon(at.real, at.imag)[::-1] for at in radius * turns] for radius in radii]
    (tmp_path / "z.json").write_text(json.dumps({"type": "Polygon", "coordinates": rings}))
    written, said = export(no_fly="z.json")
    assert not written["geoFence"]["polygons"]
    assert reason in said.partition("not written as a fence")[2].splitlines()[0]


@pytest.mark.parametrize(
    "lists",
    [
        '"geoFence": {"vers',
        '"geoFence": []}',
        '"geoFence": {"version": 2, "polygons": [3]}}',
        '"geoFence": {"version": 1, "polygon": [[1, 2], [2, 2], [2, 1]]}}',
        '"rallyPoints": {"version": 2, "points": 3}}',
    ],
)
def test_a_fence_that_cannot_be_read_is_not_lost_in_silence(export, tmp_path, lists):
    (tmp_path / "p.plan").write_text('{"fileType": "Plan", ' + lists)
    assert "No fence or rally point is kept from it" in export()[1]
