import json

import numpy as np
import pytest
from PIL import Image
from support.places import write_gpx, write_scenario

from tacitsar_ros.core.game.solver import Solver
from tacitsar_ros.formats.scenario.scenario_file import read_scenario
from tacitsar_ros.formats.shapes.tracks import Leg, read_legs
from tacitsar_ros.sim.calibration import checks, on_terrain
from tacitsar_ros.sim.tracked import doubted_after


def arcs(folder, bulge_m, count=12):
    """People who walk 700 m at 1.2 m/s, on arcs that bulge by about so much."""
    along = np.linspace(0, 1, 80)
    for number, random in enumerate(map(np.random.default_rng, range(count))):
        points = 700 * along - 350 + 1j * random.normal(0, bulge_m) * np.sin(np.pi * along)
        points *= np.exp(2j * np.pi * random.random())
        seconds = np.r_[0, np.cumsum(np.abs(np.diff(points)))] / 1.2
        write_gpx(folder / f"{number}.gpx", zip(points.real, points.imag, seconds, strict=True))
        yield folder / f"{number}.gpx"


def test_people_who_stray_more_get_a_larger_wander(tmp_path, command):
    path, found = write_scenario(tmp_path, {"resolution": 30}, planner={"samples": 48}), []
    for bulge_m in (5, 130):
        plot = ["--plot", tmp_path / "c.png"] * (bulge_m > 5)
        status, printed, _ = command("calibrate", path, *arcs(tmp_path, bulge_m), "--json", *plot)
        found.append(json.loads(printed))
        assert status == 0 and found[-1]["legs"] == 12
    straight, winding = found
    assert straight["rows"][0]["met"] > straight["rows"][0]["stated"]
    assert winding["rows"][0]["met"] < winding["rows"][0]["stated"]
    assert straight["settings"]["planner"]["wander"] < 41 < winding["settings"]["planner"]["wander"]
    assert straight["settings"]["rescuee"]["speed"] == pytest.approx([1.4, 1.4], abs=0.12)
    assert Image.open(tmp_path / "c.png").width > 800


def test_tracks_that_cannot_be_used_are_refused_with_the_reason(tmp_path, command):
    path = write_scenario(tmp_path)
    for points, reason in (
        ([(x, 0, x) for x in range(0, 200, 10)], "No track has a leg"),
        ([(x, 9000, x) for x in range(0, 600, 10)], "No leg lies on"),
    ):
        status, _, said = command(
            "calibrate", path, tmp_path / write_gpx(tmp_path / "t.gpx", points)
        )
        assert status == 2 and reason in said


def test_a_track_is_cut_at_long_stops_and_where_it_turns_back(tmp_path):
    out = [(x, 0, x + 900 * (x > 500)) for x in range(0, 1001, 10)]
    back = [(1000 - x, 5, 1900 + x) for x in range(10, 801, 10)]
    legs = read_legs([tmp_path / write_gpx(tmp_path / "t.gpx", out + back)], [])
    assert [leg.times[-1] for leg in legs] == pytest.approx([500, 500, 800], abs=30)


def test_on_real_tracks_the_probability_is_honest_and_wander_is_no_misreading(tmp_path, outside):
    """The walker was fitted on other places."""
    folder = outside("data/walks/trent")
    records = map(json.loads, (folder / "legs.jsonl").read_text().splitlines())
    legs = [Leg(np.array(each["lonlat"]), np.array(each["t"]), each["person"]) for each in records]
    start, end = (f"{lat}, {lon}" for lon, lat in legs[0].lon_lat[[0, -1]])
    terrain, here = {"elevation": str(folder / "elevation.tif"), "origin": None}, {"at": start}
    path = write_scenario(
        tmp_path, terrain, uav=here, rescuee=here, landmarks={"end": end}, planner={}
    )
    source = read_scenario(path)
    walks, settings = list(on_terrain(source, legs, [])), source.scenario.settings
    made = [each for leg in enumerate(walks) for each in checks(*leg, settings, Solver())]
    made = [each for each in made if each.threshold == settings.least_threshold]
    assert len({each.leg for each in made}) > 0.9 * len(legs)
    assert abs(np.mean([each.stated - each.met for each in made])) < 0.05
    assert sum(doubted_after(each, 60) is not None for each in walks[::3]) <= 1
    assert all(doubted_after(each, 120, "left") for each in walks[::10])
