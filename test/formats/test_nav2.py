import numpy as np
import pytest
import yaml
from PIL import Image

from tacitsar_ros import InvalidInput, load_scenario, plan
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.formats.rasters.nav2 import read_map
from tacitsar_ros.ground.occupancy import Occupancy, occupancy_grid
from tacitsar_ros.ground.settings import TerrainSettings


def save(folder, pixels, name="map", **changes):
    Image.fromarray(np.array(pixels, np.uint8)).save(folder / f"{name}.png")
    info = {"image": f"{name}.png", "resolution": 1, "origin": [0, 0, 0], "negate": 0}
    info |= {"free_thresh": 0.196, "occupied_thresh": 0.65} | changes
    (folder / f"{name}.yaml").write_text(yaml.safe_dump(info))
    return folder / f"{name}.yaml"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, [100, 100, -1, -1, 0]),
        ({"negate": True}, [0, -1, -1, 100, 100]),
        ({"mode": "scale"}, [100, 100, 67, 0, 0]),
        ({"mode": "Raw", "negate": 1}, [0, 80, -1, -1, -1]),
    ],
)
def test_modes(tmp_path, changes, expected):
    assert read_map(save(tmp_path, [[0, 80, 127, 205, 255]], **changes), []).values.tolist() == [
        expected
    ]


def test_the_top_row_is_north_and_transparent_is_unknown(tmp_path):
    pixels = [[[0, 0, 0, 255], [255, 255, 255, 254]], [[255, 255, 255, 255]] * 2]
    assert read_map(save(tmp_path, pixels), []).values.tolist() == [[0, 0], [100, -1]]


def test_grey_that_loads_as_free_is_warned_of(tmp_path):
    warnings = []
    assert read_map(save(tmp_path, [[205]], free_thresh=0.25), warnings).values[0, 0] == 0
    assert "loads as free" in warnings[0]


def test_a_broken_image_is_named(tmp_path):
    path = save(tmp_path, [[0]])
    (tmp_path / "map.png").write_bytes(b"P5\n4 4\n255\nab")
    with pytest.raises(InvalidInput, match=r"map\.png: not a whole"):
        read_map(path, [])


@pytest.mark.parametrize(
    ("unknown", "low", "high"),
    [("uncertain", 1, 4.5), ("free", 1, 1.5), ("blocked", np.inf, np.inf)],
)
def test_occupancy_to_cost(unknown, low, high):
    ground = Occupancy(Frame(1, 6), np.array([[0, 49, 98, 99, 100, -1]], np.int8))
    grid = occupancy_grid(ground, TerrainSettings(max_cost=3, uncertainty=0.5, unknown=unknown))
    assert grid.unflatten(grid.walking.low).tolist() == [[1, 2, 3, np.inf, np.inf, low]]
    assert grid.unflatten(grid.walking.high).tolist() == [[1.5, 3, 4.5, np.inf, np.inf, high]]


def test_a_finer_no_fly_map_loses_no_obstacle():
    fine = np.zeros((20, 20), np.int8)
    fine[3, 12] = 100
    assert Occupancy(Frame(20, 20, 0.1), fine).onto(Frame(2, 3)).tolist() == [
        [0, 100, -1],
        [0, 0, -1],
    ]


def test_a_scenario_on_three_maps(tmp_path):
    save(tmp_path, [[255] * 10])
    save(tmp_path, [[255] * 9 + [0]], "air")
    save(tmp_path, [[0] * 3 + [255] * 2], "meet", resolution=2)
    (tmp_path / "s.yaml").write_text(
        "terrain: {map: map.yaml, uav_map: air.yaml, meeting_map: meet.yaml}\n"
        "uav: {at: [0.5, 0.5]}\nrescuee: {at: [0.5, 0.5]}\nlandmarks: {a: [9.5, 0.5], b: [8.5, 0.5]}"
    )
    found = plan(load_scenario(tmp_path / "s.yaml"))
    assert (found.signal, found.rendezvous.x) == (
        "b",
        6.5,
    ) and "UAV cannot reach" in found.warnings[0]


@pytest.mark.parametrize(
    ("name", "unknown", "yaw"),
    [("depot", False, 0), ("tb3_sandbox", True, 0), ("testmap", False, 1)],
)
def test_nav2s_own_maps(outside, name, unknown, yaw):
    found = read_map(outside(f"data/nav2/{name}.yaml"), [])
    assert set(np.unique(found.values)) == {0, 100} | ({-1} if unknown else set())
    assert found.frame.yaw == yaw
