"""Rasters as they come from portals, with the faults that they really have."""

import json
import subprocess
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
import rasterio
from rasterio.transform import Affine
from rasterio.windows import Window
from support.places import cell, degrees, write_raster, write_scenario, write_shapes

from tacitsar_ros import InvalidInput, load_scenario, plan


def hills(x, y):
    return 600 + 40 * np.sin(x / 170) * np.cos(y / 230) + 0.02 * y


def load(folder, values_at=None, terrain=(), sections=(), **profile):
    if values_at:
        write_raster(folder / "dem.tif", values_at, **profile)
    return load_scenario(write_scenario(folder, terrain, **dict(sections)))


def height(scenario, east=10, north=10):
    return cell(scenario.terrain, scenario.terrain.height, east, north)


def cut(source, target, left, width):
    with rasterio.open(source) as whole:
        own = whole.transform
        pose = Affine(own.a, 0, own.c + left * own.a, 0, own.e, own.f)
        with rasterio.open(
            target, "w", **whole.profile | {"width": width, "transform": pose}
        ) as tile:
            tile.write(whole.read(window=Window(left, 0, width, whole.height)))


@pytest.mark.parametrize("elevation", [["east.tif", "west.tif"], "both.zip"])
def test_tiles_join_without_a_seam(tmp_path, elevation):
    whole = load(tmp_path, hills).terrain
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        for name, left, width in (("west.tif", 0, 53), ("east.tif", 53, 67)):
            cut(tmp_path / "dem.tif", tmp_path / name, left, width)
            archive.write(tmp_path / name, f"order 17/{name}")
        archive.write(tmp_path / "west.tif", "order 17/west_num.tif")
    np.testing.assert_array_equal(
        load(tmp_path, terrain={"elevation": elevation}).terrain.height, whole.height
    )


def test_tiles_may_be_in_different_systems(tmp_path):
    write_raster(tmp_path / "a.tif", lambda x, y: np.where(x < 50, hills(x, y), np.nan))
    write_raster(
        tmp_path / "b.tif", lambda x, y: np.where(x > -50, hills(x, y), np.nan), "EPSG:32617"
    )
    scenario = load(tmp_path, terrain={"elevation": ["a.tif", "b.tif"]})
    for east in (-310, 10, 310):
        assert height(scenario, east) == pytest.approx(hills(east, 10), abs=0.3)


@pytest.mark.parametrize("tiles", [[(179.98, 200)], [(-180.02, 200)], [(179.98, 100), (-180, 100)]])
def test_the_180th_meridian_is_no_edge(tmp_path, tiles):
    for number, (west, width) in enumerate(tiles):
        lon = (west + (np.arange(width) + 0.5) * 2e-4) % 360
        shape = {"width": width, "height": 200, "count": 1, "dtype": "float32", "crs": "EPSG:4326"}
        pose = Affine(2e-4, 0, west, 0, -2e-4, -16.78)
        with rasterio.open(tmp_path / f"{number}.tif", "w", transform=pose, **shape) as raster:
            raster.write(np.tile(300 + 5000 * (lon - 180), (200, 1)).astype("float32"), 1)
    trail = {"type": "LineString", "coordinates": [[179.995, -16.8001], [-179.995, -16.8001]]}
    (tmp_path / "t.json").write_text(json.dumps(trail))
    terrain = {
        "elevation": [f"{n}.tif" for n in range(len(tiles))],
        "origin": "-16.8, 180",
        "trails": "t.json",
    }
    her = {"at": "-16.8, 179.992"}
    sections = {"uav": her, "rescuee": her, "landmarks": {"hut": "-16.8, -179.992"}}
    scenario = load(tmp_path, None, terrain | {"resolution": 20}, sections)
    for east in (-510, 510):
        assert height(scenario, east) == pytest.approx(300 + 5000 * east / 106_600, abs=0.2)
    assert cell(scenario.terrain, scenario.terrain.walking.low, 10, -11) == 0.6
    assert plan(scenario).rescuee_route[-1].lon < 0


@pytest.mark.parametrize("fill", [0, -99])
def test_an_untagged_border_is_a_void_and_is_flown_over_at_a_safe_height(tmp_path, command, fill):
    scenario = load(
        tmp_path,
        lambda x, y: np.where(y > 300, fill, hills(x, y)),
        sections={"uav": {"at": degrees(0, 600)}},
    )
    assert np.isnan(height(scenario, 0, 500)) and "voids" in scenario.warnings[0]
    assert command("plan", tmp_path / "s.yaml", "--export", tmp_path / "p.plan")[0] == 0
    items = json.loads((tmp_path / "p.plan").read_text())["mission"]["items"]
    assert min(item["params"][6] for item in items if item["frame"] == 0) > 590


def test_a_level_lake_is_walked_round_and_never_met_on(tmp_path):
    def flooded(x, y):
        return np.maximum(500 + 0.2 * np.hypot(x, y), 550)

    scenario = load(tmp_path, flooded)
    found = plan(scenario)
    assert min(np.hypot(at.x, at.y) for at in found.rescuee_route) > 230
    assert not cell(scenario.terrain, scenario.terrain.meet, 0, 0) and "lakes" in found.warnings[0]
    for terrain, sections in (({"level_is_water": False}, {}), ({}, {"rescuee": {"at": [0, 0]}})):
        grid = load(tmp_path, None, terrain, sections).terrain
        assert cell(grid, grid.meet, 0, 0)


def test_terraces_of_rounded_heights_and_a_shore_are_neither_lakes_nor_voids(tmp_path):
    assert not load(tmp_path, lambda x, y: 100 + 0.005 * x, dtype="int16").warnings
    coast = load(tmp_path, lambda x, y: np.maximum(0.05 * (300 - y), 0))
    assert height(coast, 0, 600) == 0 and not cell(coast.terrain, coast.terrain.meet, 0, 600)


@pytest.mark.parametrize(
    ("unit", "metres"),
    [
        ("m (AusGeoid)", 1),
        ("Metres above Australian datum", 1),
        ("Foot_US", 1200 / 3937),
        ("int'l feet", 0.3048),
        ("cm", 0.01),
    ],
)
def test_unit_names(tmp_path, unit, metres):
    write_raster(tmp_path / "dem.tif", lambda x, y: hills(x, y) / metres)
    with rasterio.open(tmp_path / "dem.tif", "r+") as raster:
        raster.units = (unit,)
    assert height(load(tmp_path)) == pytest.approx(hills(10, 10), abs=0.2)


@pytest.mark.parametrize("lift", [1100, 2500])
def test_unlabelled_feet_are_refused_where_no_ground_is_so_high(tmp_path, lift):
    with pytest.raises(InvalidInput, match="elevation_unit: ft"):
        load(tmp_path, lambda x, y: (hills(x, y) + lift) / 0.3048)
    scenario = load(tmp_path, terrain={"elevation_unit": "ft"})
    assert height(scenario) == pytest.approx(hills(10, 10) + lift, abs=0.2)


@pytest.mark.parametrize("dtype", ["uint8", "int16"])
def test_shaded_relief_is_not_silently_taken_for_heights(tmp_path, dtype):
    scenario = load(tmp_path, lambda x, y: 180 + 70 * np.sin(x / 300), dtype=dtype)
    assert "shaded relief" in scenario.warnings[0]


def test_a_grid_in_degrees_that_names_no_system_is_refused(tmp_path):
    head = "ncols 3\nnrows 3\nxllcorner -84.6\nyllcorner 36.4\ncellsize 0.00083\n"
    (tmp_path / "dem.asc").write_text(head + "1 2 3\n" * 3)
    with pytest.raises(InvalidInput, match="look like degrees"):
        load(tmp_path, terrain={"elevation": "dem.asc", "origin": None})


@pytest.mark.parametrize(
    ("codes", "terrain", "wooded"),
    [
        ((71, 90), {}, True),
        ((71, 90), {"land_cover_table": {71: {"cost": 1}}}, True),
        ((30, 90), {}, False),
        ((321, 312), {"land_cover_legend": "corine"}, True),
        ((26, 24), {"land_cover_legend": "corine"}, True),
    ],
)
def test_each_legend_has_its_own_meanings(tmp_path, codes, terrain, wooded):
    write_raster(
        tmp_path / "c.tif", lambda x, y: np.where(x < 0, *codes), count=(200, 200), dtype="int16"
    )
    grid = load(tmp_path, terrain={"land_cover": "c.tif", **terrain}).terrain
    assert cell(grid, grid.walking.low, -100, 0) == 1 and cell(grid, grid.canopy, 100, 0) == wooded


def test_too_many_cells_for_the_memory_are_refused_with_a_resolution_that_fits(tmp_path):
    path = write_scenario(tmp_path, {"resolution": 0.33})
    code = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_AS, (3 * 10**9,) * 2);"
        "from tacitsar_ros.cli.main import main; sys.exit(main())"
    )
    done = subprocess.run(
        [sys.executable, "-c", code, "plan", path], capture_output=True, text=True
    )
    assert done.returncode == 2 and "m would fit" in done.stderr


def test_reading_a_file_asks_no_server(tmp_path):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

        do_HEAD = do_GET

    def virtual(source):
        with rasterio.open(write_raster(tmp_path / "dem.tif", hills)) as own:
            pose = ",".join(map(str, own.transform.to_gdal()))
        return (
            f'<VRTDataset rasterXSize="120" rasterYSize="120"><SRS>EPSG:32616</SRS><GeoTransform>{pose}'
            '</GeoTransform><VRTRasterBand dataType="Float32" band="1"><SimpleSource><SourceFilename '
            f'relativeToVRT="1">{source}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>'
        )

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/dem.tif"
        service = f"<GDAL_WMTS><GetCapabilitiesUrl>{url}</GetCapabilitiesUrl></GDAL_WMTS>"
        (tmp_path / "service.xml").write_text(service)
        for text in (virtual(url), virtual(f"/vsicurl/{url}"), service, virtual("service.xml")):
            (tmp_path / "far.vrt").write_text(text)
            with pytest.raises(InvalidInput):
                load(tmp_path, terrain={"elevation": "far.vrt"})
        (tmp_path / "z.kml").write_text(
            f"<kml><NetworkLink><Link><href>{url}</href></Link></NetworkLink></kml>"
        )
        assert "links to other files" in load(tmp_path, terrain={"no_fly": "z.kml"}).warnings[0]
        server.shutdown()
    (tmp_path / "near.vrt").write_text(virtual("dem.tif"))
    assert height(load(tmp_path, terrain={"elevation": "near.vrt"})) == height(load(tmp_path))
    assert not asked


def test_she_likes_a_trail_but_is_no_faster_on_it(tmp_path):
    trail = write_shapes(tmp_path / "t.json", "LineString", [(-400, 10), (0, 210), (400, 10)])
    on_foot, with_trail, fast = (
        plan(
            load(
                tmp_path,
                lambda x, y: 500 + 0 * x,
                {"max_meeting_slope": 0} | more,
                {"uav": {"at": [900, 900], "speed": 0.1}},
            )
        )
        for more in ({}, {"trails": trail}, {"trails": trail, "trail_time": 0.6})
    )
    assert max(at.y for at in with_trail.rescuee_route) > 180
    assert with_trail.rescuee_earliest == pytest.approx(on_foot.rescuee_earliest)
    assert with_trail.rescuee_latest > 1.1 * on_foot.rescuee_latest > fast.rescuee_latest
