import json
import re
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.font_manager import findSystemFonts, get_font
from support import EXAMPLES
from support.places import degrees, metres, write_raster, write_scenario

from tacitsar_ros.formats.shapes.places import read_places
from tacitsar_ros.settings.coordinates import to_place

NAME = '</name>$\\frac{$ & "Hütte"'


def ridge(east, north):
    return 300 + 80 * np.exp(-((east / 150) ** 2))


@pytest.fixture
def exported(command, tmp_path):
    write_raster(tmp_path / "dem.tif", ridge)
    path = write_scenario(tmp_path, landmarks={NAME: degrees(400, 0)})
    targets = [f"--export={tmp_path / 'p'}.{kind}" for kind in ("geojson", "gpx", "plan")]
    status, out, _ = command("plan", path, "--json", "--plot", tmp_path / "p.svg", *targets)
    assert status == 0
    return json.loads(out)["rendezvous"]


@pytest.mark.parametrize("kind", ["geojson", "gpx"])
def test_points_come_back_with_their_names(exported, tmp_path, kind):
    places = read_places(tmp_path / f"p.{kind}", [])
    assert places["meeting"] == pytest.approx((exported["lat"], exported["lon"]), abs=1e-7)
    assert places[NAME] == pytest.approx(tuple(degrees(400, 0).values()), abs=1e-7)
    assert len(ElementTree.parse(tmp_path / "p.gpx").findall("{*}trk")) == 2


def test_the_ground_stations_mission_clears_the_ridge_and_waits_at_the_meeting(exported, tmp_path):
    items = json.loads((tmp_path / "p.plan").read_text())["mission"]["items"]
    assert [items[0]["command"], items[-1]["command"]] == [22, 17]
    points = np.array([item["params"][4:] for item in items if item["frame"] == 0])
    assert points[-1, :2] == pytest.approx([exported["lat"], exported["lon"]], abs=1e-7)
    lat, lon, altitude = np.vstack([np.linspace(a, b) for a, b in pairwise(points)]).T
    east, north = metres(lon, lat)
    assert east.max() > 200 and (altitude - ridge(east, north)).min() > 29


def test_terrain_that_is_nowhere_cannot_be_exported(command, tmp_path):
    status, _, err = command("plan", EXAMPLES / "pass.yaml", "--export", tmp_path / "p.gpx")
    assert status == 2 and "georeferenced" in err and not list(tmp_path.iterdir())


def test_kml_reads_back_and_the_summary_gives_the_same_place_for_the_radio(tmp_path, command):
    path = write_scenario(tmp_path, landmarks={"<b>hut & co": degrees(400, 0)})
    status, printed, _ = command("plan", path, "--export", tmp_path / "p.kml")
    places = read_places(tmp_path / "p.kml", [])
    assert status == 0 and places["<b>hut & co"] == pytest.approx(tuple(degrees(400, 0).values()))
    spoken = re.search(r"the meeting is at (16S \w\w \d{5} \d{5})", printed)[1]
    assert to_place(spoken, "") == pytest.approx(places["meeting"], abs=2e-5)


def test_a_name_is_drawn_in_a_font_that_has_it_or_else_with_a_warning(tmp_path, command):
    path = write_scenario(tmp_path, landmarks={"小屋": degrees(400, 0)})
    has_font = any(
        get_font(each).get_char_index(ord("屋"))
        for each in findSystemFonts()
        if "Emoji" not in each
    )
    status, _, said = command("plan", path, "--plot", tmp_path / "p.png")
    assert status == 0 and ("No font here" in said) != has_font
