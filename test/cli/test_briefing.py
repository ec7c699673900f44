"""`tacitsar plan` on a guide scenario. She is 400 m west of the place, and is led east."""

import json
import re
from xml.etree import ElementTree

import fiona
import numpy as np
import pytest
from PIL import Image
from support import EXAMPLES
from support.places import box, degrees, level, metres, write_raster, write_scenario, write_shapes

from tacitsar_ros.formats.shapes.places import read_places
from tacitsar_ros.settings.coordinates import to_place


def text_of(east, north):
    return "{lat:.7f}, {lon:.7f}".format(**degrees(east, north))


@pytest.fixture
def brief(command, tmp_path):
    def run(
        ground=level, *flags, pixel=5, terrain=(), landmarks=None, launch=(-350, 50), **mission
    ):
        count = (1200 // pixel, 600 // pixel)
        write_raster(tmp_path / "dem.tif", ground, pixel=(pixel, pixel), count=count)
        mission = {"meeting_place": text_of(200, 0), "flight_time": 2400} | mission
        path = write_scenario(
            tmp_path,
            {"resolution": 10, "level_is_water": False} | dict(terrain),
            uav={"at": degrees(*launch)},
            landmarks=landmarks or {},
            mission={key: value for key, value in mission.items() if value is not None},
        )
        status, out, err = command("plan", path, "--json", *flags)
        assert status == 0, err
        return json.loads(out)

    return run


def codes(found):
    return [each["code"] for each in found["reasons"]]


def pit(east, north):
    """Sheer, and 25 m to the north of her line."""
    return 100 - 30.0 * ((abs(east) < 50) & (abs(north - 75) < 50))


def tower(east, north):
    return 100 + 40.0 * (np.maximum(abs(east + 400), abs(north)) < 12)


def bank(east, north):
    """40° for 40 m, right across the map."""
    return 200 - np.clip(east + 100, 0, 40) * np.tan(np.radians(40))


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.name)
def test_every_example_plans(command, path):
    status, out, _ = command("plan", path)
    assert status == 0 and out.startswith("GO" if path.stem == "guided" else "Signal")


def test_an_even_slope_is_a_go_with_its_own_figures(brief):
    found = brief(lambda east, north: 500 - 0.1 * east)
    route, time = found["route"], found["time"]
    assert (found["verdict"], found["action"], found["flights"]) == ("go", "lead", 1)
    assert 540 < route["length_m"] <= 610 and route["hazards"] == []
    assert route["descent_m"] == pytest.approx(route["length_m"] / 10, rel=0.03)
    assert route["ascent_m"] < 0.5
    assert route["steepest"]["slope_deg"] == pytest.approx(5.7, abs=0.2)
    assert (
        time["walk_low_s"] < route["length_m"] / 1.4 < route["length_m"] / 0.8 < time["walk_high_s"]
    )
    assert 550 / 8 < time["flight_home_s"] < 200
    assert to_place(found["rescuee"]["mgrs"], "") == pytest.approx(
        tuple(degrees(-400, 0).values()), abs=2e-5
    )


@pytest.mark.parametrize(("sign", "side"), [(1, "left"), (-1, "right")])
def test_a_cliff_is_placed_along_the_route_and_on_its_side(brief, sign, side):
    found = brief(lambda east, north: pit(east, sign * north))
    (cliff,) = [each for each in found["route"]["hazards"] if each["hazard"] == "cliff"]
    assert cliff["side"] == side and 290 < cliff["from_m"] < 350 and 450 < cliff["to_m"] < 510
    x, y = np.array([(at["x"], sign * at["y"]) for at in found["route"]["points"]]).T
    to_edge = np.hypot((abs(x) - 50).clip(0), 25 - y).min()
    assert to_edge - 10 < cliff["distance_m"] <= to_edge, "the slope is taken over 10 m"
    assert ("passes_drop" in codes(found)) == (cliff["distance_m"] <= 30)


def test_what_is_not_known_is_a_caution(brief):
    found = brief(lambda east, north: 500 + 0.45 * north, pixel=30, flight_time=None)
    assert found["verdict"] == "go_with_cautions" and found["time"]["flight_time_s"] is None
    assert codes(found) == ["coarse_map", "no_flight_time"]
    assert all(each["advice"] for each in found["reasons"])
    assert brief(level, pixel=30)["verdict"] == "go"


def test_a_long_walk_has_legs(brief):
    found = brief(flight_time=600)
    along = [each["along_m"] for each in found["waiting_places"]]
    assert found["flights"] == len(along) + 1 > 1 and "several_flights" in codes(found)
    assert along == sorted(along) and 0 < along[0] <= along[-1] < found["route"]["length_m"]


def test_a_battery_that_cannot_reach_her(brief):
    found = brief(launch=(500, 0), flight_time=300)
    assert (found["verdict"], codes(found)) == ("do_not_lead", ["out_of_range"])
    assert found["route"] is None and found["ground_team_route"]["length_m"] > 550


def test_on_a_ledge_she_stays_and_that_is_no_error(brief, tmp_path):
    found = brief(tower, "--plot", tmp_path / "p.png", "--export", tmp_path / "p.gpx")
    assert (found["verdict"], found["action"]) == ("do_not_lead", "stay")
    assert codes(found)[0] == "on_a_ledge"
    assert found["ground_team_route"]["length_m"] > 550 and found["ground_team_short_m"] < 40
    assert found["text"].startswith("DO NOT LEAD") and found["meeting_place"] is None
    her = read_places(tmp_path / "p.gpx", [])["she is here"]
    assert her == pytest.approx(tuple(degrees(-400, 0).values()), abs=1e-6)


def test_it_says_what_allowing_steep_ground_would_open(brief):
    found = brief(bank)
    assert codes(found) == ["no_safe_way", "steep_would_open"] and found["action"] == "stay"
    said = int(re.search(r"about (\d+) m", found["reasons"][1]["words"])[1])
    allowed = brief(bank, allow_steep=True)
    assert allowed["verdict"] == "go_with_cautions" and "crosses_steep" in codes(allowed)
    crossed = sum(each["on_m"] for each in allowed["route"]["hazards"])
    assert 30 <= crossed <= 60 and said == pytest.approx(crossed, abs=10)


def test_allowing_steep_ground_opens_no_way_over_a_cliff(brief):
    found = brief(lambda east, north: 100 + 15.0 * (east < -100), terrain={"resolution": 30})
    assert codes(found) == ["no_safe_way", "steep_opens_none"]


def test_the_uav_comes_to_her_where_they_can_meet(brief, tmp_path):
    found = brief(level, "--plot", tmp_path / "p.png", meeting_place=None)
    assert (found["verdict"], found["action"], found["route"]) == ("go", "come", None)


def test_a_released_program_finds_its_keys_beside_the_briefing(brief, tmp_path):
    ground = {"meeting_areas": write_shapes(tmp_path / "m.json", "Polygon", box(180, -50, 260, 50))}
    given = {"terrain": ground, "landmarks": {"hut": degrees(220, 0)}, "meeting_place": None}
    before = brief(mode="closed_loop", **given)
    after = brief(level, "--plot", tmp_path / "p.png", mode="guide", landmark="hut", **given)
    assert "verdict" not in before
    assert {key: after[key] for key in before} == before | {"seconds": after["seconds"]}
    assert (after["action"], after["sent_to"]) == ("send", "hut") and "walks_alone" in codes(after)


def test_the_exports_read_back_with_gdal(brief, tmp_path):
    targets = [f"--export={tmp_path / 'p'}.{kind}" for kind in ("gpx", "geojson", "kml", "plan")]
    found = brief(pit, *targets, "--plot", tmp_path / "p.png", flight_time=600)
    line = np.array([(at["lon"], at["lat"]) for at in found["route"]["points"]])
    names = {"she is here", "launch", "meeting", "wait 1", "1 cliff"}
    with fiona.open(tmp_path / "p.gpx", layer="waypoints") as points:
        assert names <= {each["properties"]["name"] for each in points}
    with fiona.open(tmp_path / "p.gpx", layer="tracks") as tracks:
        assert np.allclose(next(iter(tracks))["geometry"]["coordinates"][0], line, 0, 1e-6)
    with fiona.open(tmp_path / "p.geojson") as shapes:
        shape_of = {each["properties"]["title"]: each["geometry"] for each in shapes}
    assert names <= set(shape_of) and np.allclose(
        shape_of["her route"]["coordinates"], line, 0, 1e-6
    )
    assert names <= set(read_places(tmp_path / "p.kml", []))
    tags = [each.tag[-3:] for each in ElementTree.parse(tmp_path / "p.gpx").getroot()]
    assert tags == sorted(tags, reverse=True), "GPX 1.1 wants each wpt before any trk"

    lat, lon, _ = json.loads((tmp_path / "p.plan").read_text())["mission"]["items"][-1]["params"][
        4:
    ]
    east, north = metres(lon, lat)
    assert 15 < np.hypot(east + 400, north) < 100, "it waits in her sight"
    assert len(Image.open(tmp_path / "p.png").getcolors(10**6)) > 100


def test_no_flight_is_exported_if_there_would_be_none(brief, command, tmp_path):
    assert brief(launch=(500, 0), flight_time=30)["action"] == "stay"
    status, _, err = command("plan", tmp_path / "s.yaml", "--export", tmp_path / "p.plan")
    assert status == 2 and "would not fly" in err and not (tmp_path / "p.plan").exists()


def test_drawn_ground_is_briefed_in_metres(command, tmp_path):
    text = (EXAMPLES / "pass.yaml").read_text()
    (tmp_path / "s.yaml").write_text(text + "mission: {mode: guide}\n")
    status, out, _ = command("plan", tmp_path / "s.yaml", "--json", "--plot", tmp_path / "p.png")
    assert status == 0 and "lat" not in json.loads(out)["rescuee"]
