import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
import yaml
from PIL import Image
from support import EXAMPLES

from tacitsar_ros import load_scenario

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
