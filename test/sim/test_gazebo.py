import json
import os
import shutil
import signal
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
import yaml
from PIL import Image
from support import EXAMPLES

from tacitsar_ros import load_scenario
from tacitsar_ros.motion.airspace import airspace_of

BOX = """<model name="box_{}"><pose>{} {} {} 0 0 0</pose><link name="link"><collision name="shape">
<geometry><box><size>1 1 0.3</size></box></geometry></collision></link></model>"""
VALIDATOR = """
#include <iostream>
#include <sdf/sdf.hh>
int main(int, char **arguments) {
  sdf::Root root;
  auto errors = root.Load(arguments[1]);
  for (auto &error : errors) std::cerr << error.Message() << "\\n";
  if (errors.empty()) std::cout << root.WorldByIndex(0)->ModelCount();
  return !errors.empty();
}
"""


def numbers(element):
    return np.array(element.text.split(), float)


def test_the_world_holds_the_terrain_where_the_map_has_it(command, tmp_path):
    assert command("world", EXAMPLES / "jacksboro.yaml", "-o", tmp_path)[0] == 0
    scenario, world = (
        load_scenario(EXAMPLES / "jacksboro.yaml"),
        ElementTree.parse(tmp_path / "rescue.sdf"),
    )
    grid, shape = scenario.terrain, world.find(".//visual/geometry/heightmap")
    pixels, size = np.asarray(Image.open(tmp_path / "heightmap.png")), numbers(shape.find("size"))
    assert pixels.shape[0] == pixels.shape[1] and (len(pixels) - 1).bit_count() == 1
    for index, at in enumerate(scenario.landmarks.values()):
        truth = grid.height[grid.locate(at, "")]
        across, up = (at - numbers(shape.find("pos"))[:2]) / size[:2] + 0.5
        level = pixels[round((1 - up) * (len(pixels) - 1)), round(across * (len(pixels) - 1))]
        assert level / 65535 * size[2] + numbers(shape.find("pos"))[2] == pytest.approx(
            truth, abs=5
        )
        pose = numbers(world.find(f".//model[@name='landmark_{index}']/pose"))
        assert pose[:3] == pytest.approx([*at, truth], abs=3)
    origin = [float(world.findtext(f".//{name}_deg")) for name in ("latitude", "longitude")]
    assert origin == pytest.approx(grid.georeference.to_lat_lon(0, 0))
    parameters = yaml.safe_load((tmp_path / "params.yaml").read_text())["/**"]["ros__parameters"]
    assert parameters["terrain.origin.lat"] == origin[0]
    assert parameters["scenario"] == str(EXAMPLES / "jacksboro.yaml")


def test_libsdformat_accepts_it_whatever_the_landmarks_are_called(command, tmp_path):
    listed = shutil.which("pkg-config") and subprocess.getoutput("pkg-config --list-package-names")
    package = next((name for name in (listed or "").split() if name.startswith("sdformat")), None)
    if not package:
        pytest.skip("needs libsdformat-dev and pkg-config")
    flags = subprocess.check_output(
        ["pkg-config", "--cflags", "--libs", package], text=True
    ).split()
    (tmp_path / "check.cc").write_text(VALIDATOR)
    subprocess.check_call(["c++", "-std=c++17", "check.cc", "-o", "check", *flags], cwd=tmp_path)
    flat = yaml.safe_load((EXAMPLES / "pass.yaml").read_text())
    flat["landmarks"] = dict.fromkeys(["</model> & ::", "__world__"], flat["rescuee"]["at"])
    (tmp_path / "flat.yaml").write_text(yaml.safe_dump(flat))
    for scenario, models in ((EXAMPLES / "jacksboro.yaml", "6"), (tmp_path / "flat.yaml", "5")):
        assert command("world", scenario, "-o", tmp_path)[0] == 0
        run = subprocess.run(
            [tmp_path / "check", tmp_path / "rescue.sdf"], capture_output=True, text=True
        )
        assert (run.returncode, run.stdout, run.stderr) == (0, models, "")


def test_a_graph_has_no_world(command, tmp_path):
    status, _, error = command("world", EXAMPLES / "counterexample.yaml", "-o", tmp_path)
    assert status == 2 and "use a grid" in error


@pytest.mark.skipif(not shutil.which("gz"), reason="needs Gazebo Harmonic")
def test_boxes_come_to_rest_on_the_elevation_model(command, tmp_path):
    assert command("world", EXAMPLES / "jacksboro.yaml", "-o", tmp_path)[0] == 0
    grid = load_scenario(EXAMPLES / "jacksboro.yaml").terrain
    ground, tree = airspace_of(grid, 0.0).ground, ElementTree.parse(tmp_path / "rescue.sdf")
    cells = np.random.default_rng(0).uniform(
        2, [grid.frame.columns - 2, grid.frame.rows - 2], (10, 2)
    )
    for index, at in enumerate(np.column_stack(grid.frame.to_map(*cells.T))):
        box = BOX.format(index, *at, ground.at(at[None])[0] + 3)
        tree.find("world").append(ElementTree.fromstring(box))
    tree.write(tmp_path / "boxes.sdf")
    variables = os.environ | {"GZ_IP": "127.0.0.1", "GZ_PARTITION": tmp_path.name}
    server = subprocess.Popen(
        ["gz", "sim", "-s", "-r", "boxes.sdf"], cwd=tmp_path, env=variables, start_new_session=True
    )
    try:
        echo, seconds = ["gz", "topic", "-e", "-n1", "--json-output", "-t"], 0
        while seconds < 4:
            text = subprocess.check_output(
                [*echo, "/world/rescue/pose/info"], env=variables, timeout=300
            )
            found = json.loads(text.splitlines()[0])
            seconds = int(found["header"]["stamp"].get("sec", 0))
    finally:
        os.killpg(server.pid, signal.SIGINT)
        server.wait()
    boxes = [each["position"] for each in found["pose"] if each["name"].startswith("box_")]
    rests = np.array([[each[axis] for axis in "xyz"] for each in boxes])
    errors = rests[:, 2] - 0.15 - ground.at(rests)
    print(errors.round(2))
    assert len(errors) == 10 and abs(errors).max() < 1
