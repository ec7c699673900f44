"""The running nodes keep every released parameter, service and topic."""

import re
import shutil
import subprocess
import time

import pytest
from support.node_surface import graph_of, parameters_of
from support.ros import pose_message
from support.surface import broken, released

DISCOVERY_S = 120  # is waited out only when something is gone


@pytest.mark.parametrize("line", released("nodes"))
def test_a_node_offers_all_that_it_did(probe, line):
    node, *given = line.split()
    probe.start(node, dict(each.split(":=") for each in given), files=())
    promised, parameters = released("nodes")[line], list(parameters_of(probe, node))
    end = time.monotonic() + DISCOVERY_S
    while (faults := broken(promised, [*parameters, *graph_of(probe, node)])) and (
        time.monotonic() < end
    ):
        probe.pause(0.5)
    assert not faults


def test_the_released_parameter_files_still_give_a_plan(probe):
    probe.send("uav/pose", pose_message((945, 2205, 900)), 10)
    probe.send("rescuee/pose", pose_message((795, 2055)), 10)
    probe.start("rescue_planner", files=("rescue.yaml", "demo.yaml", "flight_demo.yaml"))
    assert probe.last("rescue_plan").landmark in ("ridge", "spur", "knoll")


@pytest.mark.skipif(not shutil.which("ros2"), reason="needs the ros2 command")
@pytest.mark.parametrize("file", released("launch"))
def test_ros2_launch_shows_the_released_arguments(file):
    line = ["ros2", "launch", "tacitsar_ros", file, "--show-args"]
    shown = re.findall(r"^\s+'(\w+)':$", subprocess.check_output(line, text=True), re.MULTILINE)
    assert {each for each in released("launch")[file] if each.isidentifier()} <= set(shown)
