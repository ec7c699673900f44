"""Seeded properties of the readers: other spellings read the same, and damage is only ever refused."""

import csv
import io
import json
import random
from xml.sax.saxutils import escape

import pytest
from support import EXAMPLES
from support.places import write_scenario

from tacitsar_ros import InvalidInput, TacitsarError, load_scenario, plan
from tacitsar_ros.formats import files
from tacitsar_ros.formats.shapes.places import read_places

NAMES = ["Hütte", "no", "007", "a, b; c", 'the "gap"', "=1+1", "<b>&", "Col d'Èze", "1e3"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


def saved(path, text, draw):
    path.write_bytes(
        text.replace("\n", draw.choice(["\n", "\r\n", "\r"])).encode(draw.choice(ENCODINGS))
    )
    return path


def as_csv(places, draw):
    delimiter, order, text = draw.choice(",;\t"), draw.sample(range(3), 3), io.StringIO()
    header = draw.choice([("name", "lat", "lon"), (" Name", "LATITUDE ", "Longitude (deg)")])
    point = draw.choice(".,")
    rows = [
        header,
        *((name, *(f" {each}".replace(".", point) for each in at)) for name, at in places.items()),
    ]
    writer = csv.writer(text, delimiter=delimiter, lineterminator=draw.choice(["\n", "\n\n"]))
    writer.writerows([row[index] for index in order] for row in rows)
    return draw.choice(["", "Landmarks, sector 4\n\n", f"sep={delimiter}\n"]) + text.getvalue()


def as_gpx(places, draw):
    points = (
        f'<wpt lat="{lat}" lon="{lon}">\n<name>{escape(name)}</name></wpt>'
        for name, (lat, lon) in places.items()
    )
    space = draw.choice(["", ' xmlns="http://www.topografix.com/GPX/1/1"'])
    return f'<?xml version="1.0"?>\n<gpx{space}>{"".join(points)}</gpx>'


def as_geojson(places, draw):
    features = [
        {
            "type": "Feature",
            "properties": {draw.choice(["name", "Name", "title"]): name},
            "geometry": {"type": "Point", "coordinates": [lon, lat, 12][: draw.choice([2, 3])]},
        }
        for name, (lat, lon) in places.items()
    ]
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, indent=draw.choice([None, 1]), ensure_ascii=draw.random() < 0.5)


def some_places(draw):
    return {
        name: (round(draw.uniform(-89, 89), draw.randint(1, 7)), round(draw.uniform(-179, 179), 3))
        for name in draw.sample(NAMES, draw.randint(1, 5))
    }


def damaged(text, draw):
    at = draw.randrange(len(text))
    insert = draw.choice(["", "", *'[]{}:,-"&*<\n\t 0e\0', "nan", "1e999", "null", "[]", "9" * 30])
    return text[:at] + insert + text[at + draw.choice([0, 1, 1, 5, 10**6]) :]


@pytest.mark.parametrize("write", [as_csv, as_gpx, as_geojson])
def test_places_read_the_same_however_they_were_saved(tmp_path, write):
    for draw in map(random.Random, range(150)):
        places = some_places(draw)
        assert read_places(saved(tmp_path / "p", write(places, draw), draw), []) == places


@pytest.mark.parametrize("write", [as_csv, as_gpx, as_geojson])
def test_damaged_places_are_read_or_refused_by_name(tmp_path, write):
    refusals = []
    for draw in map(random.Random, range(400)):
        try:
            read_places(
                saved(tmp_path / "p", damaged(write(some_places(draw), draw), draw), draw), []
            )
        except InvalidInput as error:
            refusals.append(str(error))
    assert len(refusals) > 50 and all(each.startswith(str(tmp_path / "p")) for each in refusals)


def test_a_scenario_reads_the_same_however_it_was_saved(tmp_path):
    clean = (EXAMPLES / "pass.yaml").read_text()
    expected = plan(load_scenario(EXAMPLES / "pass.yaml"))
    slips = [
        ("robust", "Robust "),
        ("speed: 8", "Speed:  8.0"),
        ("uav: {at", "UAV: {AT"),
        ("  neighbours: 4", "  neighbours: '4'"),
    ]
    for draw in map(random.Random, range(40)):
        text = clean
        for old, new in draw.sample(slips, 2):
            assert old in text
            text = text.replace(old, new)
        assert plan(load_scenario(saved(tmp_path / "s.yaml", text, draw))) == expected


@pytest.mark.parametrize("name", ["pass.yaml", "counterexample.yaml"])
def test_a_damaged_scenario_is_planned_or_refused(tmp_path, name):
    clean, refused = (EXAMPLES / name).read_text(), 0
    for draw in map(random.Random, range(400)):
        (tmp_path / name).write_text(damaged(clean, draw))
        try:
            plan(load_scenario(tmp_path / name))
        except TacitsarError:
            refused += 1
    assert 100 < refused < 400


def test_yaml_keeps_names_and_numbers_as_they_were_meant(tmp_path):
    text = (EXAMPLES / "pass.yaml").read_text().replace("barn:", "no:").replace("lake:", "010:")
    (tmp_path / "s.yaml").write_text(text.replace("policy: robust", "samples: 1e2, seed: 010"))
    scenario = load_scenario(tmp_path / "s.yaml")
    assert {"no", "010"} <= scenario.landmarks.keys()
    assert (scenario.settings.samples, scenario.settings.seed) == (100, 10)


def test_a_scenario_takes_its_positions_from_files(tmp_path):
    (tmp_path / "all.csv").write_text("name;lat;lon\nhut;36,5;-84,495\nshe;36°30'N;84°30'W\n")
    (tmp_path / "uav.gpx").write_text(as_gpx({"": (36.501, -84.5)}, random.Random(0)))
    given = {"uav": {"at": "uav.gpx"}, "rescuee": {"at": {"file": "all.csv", "name": "she"}}}
    scenario = load_scenario(write_scenario(tmp_path, landmarks="all.csv", **given))
    places = [*scenario.uav.at, *scenario.rescuee.at, *scenario.landmarks["hut"]]
    assert places == pytest.approx([0, 111, 0, 0, 448, 0], abs=0.5)


BOMB = (
    "a: &a ["
    + "0," * 50
    + "]\n"
    + "".join(
        f"{new}: &{new} [{f'*{old},' * 50}]\n"
        for old, new in zip("abcdefg", "bcdefgh", strict=True)
    )
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BOMB, "aliases expand"),
        ("a: " + "[" * 50_000, "nest more than"),
        ("[" * 50_000, "nest more than"),
    ],
    ids=["aliases", "yaml", "json"],
)
def test_a_document_past_a_limit_is_refused(tmp_path, text, message):
    (tmp_path / "s.yaml").write_text(text)
    with pytest.raises(InvalidInput, match=message):
        load_scenario(tmp_path / "s.yaml")


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"terrain": {"resolution": 0.001}}, "cells, and the limit is"),
        ({"planner": {"samples": 10**9}}, "planner.samples: must be"),
        ({"planner": {"accuracy": 0.001}}, "samples, and the limit is"),
        ({"landmarks": {f"l{n}": [n, 0] for n in range(257)}}, "up to 256"),
    ],
)
def test_a_scenario_past_a_limit_is_refused(tmp_path, sections, message):
    with pytest.raises(InvalidInput, match=message):
        load_scenario(write_scenario(tmp_path, **sections))


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with (tmp_path / "s.yaml").open("wb") as file:
        file.truncate(files.MAX_TEXT_BYTES + 1)
    with pytest.raises(InvalidInput, match="MiB, and the limit is"):
        load_scenario(tmp_path / "s.yaml")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    files.write_text(path := tmp_path / "plan.gpx", "old")
    with pytest.raises(KeyboardInterrupt), files.replacing(path) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"
