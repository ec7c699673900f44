"""The files in which teams keep points, trails and zones."""

import json
import zipfile

import fiona
import numpy as np
import pytest
from pyproj import Transformer
from support.places import box, cell, degrees, write_gpx, write_raster, write_scenario, write_shapes

from tacitsar_ros import InvalidInput, load_scenario
from tacitsar_ros.formats.shapes.places import read_places

ZONE = [tuple(degrees(*at).values())[::-1] for at in box(-100, 100, 100, 300)]


def flown_at(folder, name, *places):
    grid = load_scenario(write_scenario(folder, {"no_fly": name})).terrain
    return [bool(np.isfinite(cell(grid, grid.flying.low, *at))) for at in places]


def write_gis(path, driver):
    to_utm = Transformer.from_crs(4326, 32616, always_xy=True).transform
    schema = {"geometry": "Polygon", "properties": {"NAME": "str"}}
    with fiona.open(path, "w", driver, schema, "EPSG:32616") as layer:
        geometry = {"type": "Polygon", "coordinates": [[to_utm(*at) for at in ZONE]]}
        layer.write({"geometry": geometry, "properties": {"NAME": "mast"}})


def kml(*marks):
    text = "".join(f"<Placemark><name>{name}</name>{shape}</Placemark>" for name, shape in marks)
    spaces = 'xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"'
    return f"<kml {spaces}><Document><Folder><Folder>{text}</Folder></Folder></Document></kml>"


@pytest.mark.parametrize("name", ["z.shp", "z.gpkg", "z.zip", "z.kml", "z.kmz", "z.json", "z.plan"])
def test_a_zone_is_the_same_in_each_format(tmp_path, name):
    write_gis(tmp_path / "z.shp", "ESRI Shapefile")
    write_gis(tmp_path / "z.gpkg", "GPKG")
    ring = " ".join(f"{lon}, {lat},0" for lon, lat in ZONE)
    outline = f"<LinearRing><coordinates>{ring}</coordinates></LinearRing>"
    area = f"<Polygon><outerBoundaryIs>{outline}</outerBoundaryIs></Polygon>"
    (tmp_path / "z.kml").write_text(kml(("mast", f"<MultiGeometry>{area}</MultiGeometry>")))
    for packed, ends in (("z.kmz", ["kml"]), ("z.zip", ["shp", "shx", "dbf", "prj"])):
        with zipfile.ZipFile(tmp_path / packed, "w") as archive:
            for end in ends:
                archive.write(tmp_path / f"z.{end}", f"export/doc.{end}")
    lat, lon = degrees(0, 200).values()
    extent = {"subType": "Circle", "radius": 100}
    ed_318 = {"type": "Point", "coordinates": [lon, lat], "extent": extent}
    (tmp_path / "z.json").write_text(json.dumps({"type": "Feature", "geometry": ed_318}))
    fence = {"circles": [{"inclusion": False, "circle": {"center": [lat, lon], "radius": 100}}]}
    (tmp_path / "z.plan").write_text(json.dumps({"fileType": "Plan", "geoFence": fence}))
    places = (5, 205), (95, 205), (5, 105), (145, 205), (5, 55)
    assert flown_at(tmp_path, name, *places) == [False] * 3 + [True] * 2


def test_outside_a_fence_to_stay_inside_is_closed(tmp_path):
    corners = [list(degrees(*at).values()) for at in box(-500, -300, 500, 300)[:4]]
    fence = {"polygons": [{"inclusion": True, "polygon": corners}]}
    (tmp_path / "f.plan").write_text(json.dumps({"fileType": "Plan", "geoFence": fence}))
    assert flown_at(tmp_path, "f.plan", (0, 0), (0, 305), (900, 0)) == [True, False, False]


def test_a_broken_shapefile_is_refused_and_never_read_in_part(tmp_path):
    write_gis(path := tmp_path / "z.shp", "ESRI Shapefile")
    for damage, message in (
        (lambda: path.with_suffix(".prj").unlink(), r"\.prj"),
        (lambda: path.write_bytes(path.read_bytes()[:130]), "GDAL cannot read"),
        (lambda: path.with_suffix(".shx").unlink(), r"\.shx"),
    ):
        damage()
        with pytest.raises(InvalidInput, match=message):
            flown_at(tmp_path, "z.shp")


def test_an_export_may_mix_shapes_and_repeat_names(tmp_path):
    points = [
        (name, f"<Point><coordinates>{n},5</coordinates></Point>")
        for n, name in enumerate(["clue", "小屋", "clue"])
    ]
    track = "<gx:Track><gx:coord>1 2 3</gx:coord><gx:coord>2 2 3</gx:coord></gx:Track>"
    (tmp_path / "all.kml").write_text(kml(*points, ("walk", track)), "utf-16")
    found = read_places(tmp_path / "all.kml", warnings := [])
    assert found == {"clue": (5, 0), "小屋": (5, 1), "clue 2": (5, 2)} and len(warnings) == 2


def test_one_point_of_a_busy_file_needs_only_its_own_name_to_be_unique(tmp_path):
    marks = [("clue", n, 0, 0) for n in range(300)] + [("LKP", -300, 100, 0)]
    name = write_gpx(tmp_path / "all.gpx", [], marks)
    given = {"at": {"file": name, "name": "LKP"}}
    assert load_scenario(write_scenario(tmp_path, rescuee=given)).rescuee.at == pytest.approx(
        (-300, 100), abs=0.1
    )
    given["at"]["name"] = "clue"
    with pytest.raises(InvalidInput, match="two points are called"):
        load_scenario(write_scenario(tmp_path, rescuee=given))


@pytest.mark.parametrize(("marked_s", "east"), [(0, -300), (999, 500)])
def test_she_is_at_the_newest_point_of_her_recording(tmp_path, marked_s, east):
    track = [(-300, 0, 600), (-200, 0, 300), (-100, 0, 10)]
    name = write_gpx(tmp_path / "her.gpx", track, [("car", 500, 0, marked_s)])
    scenario = load_scenario(write_scenario(tmp_path, rescuee={"at": name}))
    assert (
        scenario.rescuee.at[0] == pytest.approx(east, abs=0.1) and "track" in scenario.warnings[0]
    )


@pytest.mark.parametrize(
    "text",
    [
        "OBJECTID,county_name,SiteName,decimalLatitude,decimalLongitude\n1,Knox,hut,1,2\n2,Knox,ford,3,4",
        "nr;Bezeichnung;GPS Lat;GPS Long\n1;hut;1;2\n2;ford;3;4",
        "feature_name|source_lat_dec|source_long_dec|prim_lat_dms|prim_long_dms|prim_lat_dec|prim_long_dec\nhut|0|0|x|x|1|2\nford|0|0|x|x|3|4",
        'id,title,coordinates\n7,hut,"1, 2"\n8,ford,3N 4E',
    ],
)
def test_columns_are_known_by_any_word_of_their_headings(tmp_path, text):
    (tmp_path / "p.csv").write_text(text)
    assert read_places(tmp_path / "p.csv", []) == {"hut": (1, 2), "ford": (3, 4)}


@pytest.mark.parametrize(
    ("tags", "walked"),
    [
        ({"highway": "path", "bridge": "yes", "waterway": None}, True),
        ({"highway": "track", "access": "no", "foot": "yes"}, True),
        ({"route": "ferry", "foot": "yes"}, False),
        ({"tags": {"waterway": "stream"}}, False),
        ({"highway": "path", "other_tags": '"access"=>"no"'}, False),
        ({"highway": "proposed"}, False),
        ({"FCLASS": "river"}, False),
    ],
)
def test_only_ways_that_can_be_walked_are_trails(tmp_path, tags, walked):
    write_shapes(path := tmp_path / "t.json", "LineString", [(10, -200), (10, 200)])
    document = json.loads(path.read_text())
    document["features"][0]["properties"] = tags
    path.write_text(json.dumps(document))
    scenario = load_scenario(write_scenario(tmp_path, {"trails": path.name}))
    assert cell(scenario.terrain, scenario.terrain.walking.low, 10, 10) == (0.6 if walked else 1)
    assert bool(scenario.warnings) != walked


def test_a_recorded_track_is_a_trail(tmp_path):
    name = write_gpx(tmp_path / "t.gpx", [(10, -200, 0), (10, 200, 300)], [("car", 0, 0, 0)])
    grid = load_scenario(write_scenario(tmp_path, {"trails": name})).terrain
    assert [cell(grid, grid.walking.low, x, 10) for x in (10, 50)] == [0.6, 1]


def test_a_meeting_area_smaller_than_a_cell_remains(tmp_path):
    write_raster(tmp_path / "dem.tif", lambda x, y: 500 + 0.3 * x)
    name = write_shapes(tmp_path / "m.json", "Polygon", box(1, 1, 7, 7), box(201, -300, 205, 300))
    grid = load_scenario(write_scenario(tmp_path, {"meeting_areas": name})).terrain
    assert all(cell(grid, grid.meet, *at) for at in [(4, 4), (203, -150), (203, 210)])
    assert grid.meet.sum() < 35


def test_degrees_in_brackets_are_not_taken_for_metres(tmp_path):
    with pytest.raises(InvalidInput, match="look like degrees"):
        load_scenario(write_scenario(tmp_path, rescuee={"at": [36.5012, -84.5021]}))
    assert (
        load_scenario(write_scenario(tmp_path, rescuee={"at": [36.5, -84.5]})).rescuee.at[0] == 36.5
    )


@pytest.mark.parametrize(
    "text", ['{"type": "Polygon",\n "coordinates": [[1, 2]', '\n// zones\n{\n "type": "Point"\n}']
)
def test_bad_json_is_called_json(tmp_path, text):
    (tmp_path / "z.json").write_text(text)
    with pytest.raises(InvalidInput, match=r"line 2, column \d+: not valid JSON"):
        flown_at(tmp_path, "z.json")


def test_a_placemark_that_nests_without_end_is_refused(tmp_path):
    inner = "<e>" * 5000 + "</e>" * 5000
    (tmp_path / "p.kml").write_text(f"<kml><Placemark><Point>{inner}</Point></Placemark></kml>")
    with pytest.raises(InvalidInput, match="nest too deep"):
        read_places(tmp_path / "p.kml", [])
