import subprocess
import sys

import yaml
from PIL import Image
from support import EXAMPLES, ROOT
from support.rescue_checks import check_simulated_rescue


def test_a_whole_rescue_from_the_launch_files_parameters(probe):
    for program in ("rescue_planner", "rescue_simulator"):
        probe.start(program, {"use_sim_time": True}, ("rescue.yaml", "demo.yaml"))
    check_simulated_rescue(probe)


def test_the_demo(tmp_path):
    command = [sys.executable, "-m", "tacitsar_ros.nodes.demo", "--plot", tmp_path / "demo.png"]
    out = subprocess.check_output(command, text=True)
    assert "on her way, before the landmark" in out and "led a stranger to the road" in out
    assert Image.open(tmp_path / "demo-guided.png").width > 800
    assert Image.open(tmp_path / "demo.png").width > 1000


def test_the_demos_parameters_name_its_scenarios_landmarks():
    given = yaml.safe_load((ROOT / "config" / "demo.yaml").read_text())
    landmarks = given["/**"]["ros__parameters"]["landmarks"]
    expected = yaml.safe_load((EXAMPLES / "jacksboro.yaml").read_text())["landmarks"]
    assert {name: landmarks[name] for name in landmarks["names"]} == expected
