"""The mountain benchmark, on a made-up site with a void, in a projection that is turned from north."""

import math

import numpy as np
import pytest
import rasterio
from PIL import Image
from rasterio.transform import from_origin
from support import EXAMPLES

from benchmarks import mountains
from benchmarks.mountains_site import Site
from tacitsar_ros.settings.errors import InvalidInput


@pytest.fixture(scope="module")
def lidar(tmp_path_factory):
    y, x = np.indices((180, 240)) * 5.0
    height = 1000 + 0.25 * (x - 300).clip(0) + 0.01 * y
    height[(x > 1000) & (y < 200)] = -9999
    path, pose = tmp_path_factory.mktemp("site") / "site.tif", from_origin(272e3, 360e3, 5, 5)
    with rasterio.open(
        path, "w", "GTiff", 240, 180, 1, "EPSG:31287", pose, "float32", -9999
    ) as out:
        out.write(height.astype("float32"), 1)
    return path


@pytest.fixture(scope="module")
def site(lidar):
    return Site(lidar)


@pytest.mark.parametrize("cell_m", [30, 5])
def test_each_map_lies_on_the_truth(site, cell_m):
    grid = site.briefing(cell_m, site.scene(0)).grid
    assert grid.frame.resolution == pytest.approx(cell_m, rel=0.01)
    nodes = np.flatnonzero(np.isfinite(grid.height)).astype(np.int32)
    x, y = grid.xy(nodes)
    assert np.median(np.abs(site.truth.height_at(x + 1j * y) - grid.height[nodes])) < 0.1
    meet = (x + 1j * y)[grid.meet[nodes]]
    assert len(meet) > 100 and site.truth.read(site.truth.to_place_m, meet, math.inf).max() <= 5


def test_scenes_keep_to_the_rule(site):
    scenes = [site.scene(seed) for seed in range(20)]
    assert scenes[3] == site.scene(3) and len({each.her for each in scenes}) == 20
    for each in scenes:
        her, uav = (np.array([complex(*at)]) for at in (each.her, each.uav))
        assert site.truth.read(site.truth.to_place_m, her, 0) >= 150 and each.safe_way
        assert np.isfinite(site.truth.cost_at(uav)) and abs(her - uav) < 100


def test_it_prints_each_rescue_and_draws_one(lidar, tmp_path, capsys):
    words = [str(lidar), "--map", "30", "--seeds", "1", "2"]
    mountains.main([*words, "--each"])
    line, *table = capsys.readouterr().out.splitlines()
    rows = {cells[1].strip(): cells[4].strip() for cells in (row.split("|") for row in table)}
    assert rows["drawn to a brink"] == "0" and rows["met, of all"] == rows["UAV home"] == "1"
    mountains.main([*words, "--plot", str(tmp_path / "one.png")])
    assert capsys.readouterr().out.strip() == line
    assert Image.open(tmp_path / "one.png").width > 500


def test_coarse_ground_is_no_truth():
    with pytest.raises(InvalidInput, match="pixels of 5 m"):
        Site(EXAMPLES / "jacksboro.tif")
