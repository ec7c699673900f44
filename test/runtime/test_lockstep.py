import json
import math
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest
from support import EXAMPLES

from tacitsar_ros import InvalidInput, Mission, load_scenario
from tacitsar_ros.motion.airspace import airspace_of
from tacitsar_ros.runtime.replay import replay

EXAMPLE = EXAMPLES / "jacksboro.yaml"
UAV, HER = (1185, 1965, 900), (1125, 2025)


def test_the_example_ends_in_a_meeting():
    out = subprocess.check_output([sys.executable, EXAMPLES / "own_simulator.py"], text=True)
    assert out.endswith("met: They have met.\n")


def test_a_path_has_the_heights_that_the_bridge_flies():
    answer = Mission(EXAMPLE, {"uav.altitude": 45}).step(0, UAV, HER)
    points = np.vstack([np.linspace(a, b, 50) for a, b in pairwise(answer.path)])
    clearance = points[:, 2] - airspace_of(load_scenario(EXAMPLE).terrain, 0.0).ground_at(points)
    assert 44.7 < clearance.min() < 47 and clearance.max() < 60 and len(answer.path) < 150


def test_a_bad_setting_or_argument_is_named_and_changes_nothing(tmp_path):
    with pytest.raises(InvalidInput, match=r"did you mean 'mission\.patience'"):
        Mission(EXAMPLE, {"mission.patiense": 1})
    with pytest.raises(InvalidInput, match="Cannot write"):
        Mission(EXAMPLE, log=tmp_path)
    mission = Mission(EXAMPLE, {"mission.auto_start": False})
    with pytest.raises(InvalidInput, match="rescuee"):
        mission.step(0, UAV, (math.nan, 0), command="start")
    assert mission.step(0, UAV, HER).reason == "Waiting for the command to start."


def test_the_command_answers_each_line_before_it_reads_the_next(tmp_path):
    command = [sys.executable, "-m", "tacitsar_ros.cli", "step", EXAMPLE, "--log", tmp_path / "log"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:

        def ask(line):
            process.stdin.write(line + b"\n")
            process.stdin.flush()
            return json.loads(process.stdout.readline())

        def step(time, **more):
            given = {"time": time, "uav": dict(zip("xyz", UAV, strict=True)), "rescuee": None}
            return ask(json.dumps(given | more).encode())

        idle = step(0)
        assert (idle["state"], idle["signal"]["kind"], idle["path"]) == ("idle", "none", [])
        first = step(1, rescuee={"x": 1125, "y": 2025})
        assert first["signal"] == {
            "kind": "go",
            "showing": 0,
            "landmark": "ridge",
            "x": 345,
            "y": 2775,
        }
        for line in (b"", b"{", b"[1]", b"\xff\xfe\xfd", b'{"time": 2}', b"[" * 10**5):
            assert list(ask(line)) == ["error"]
        assert "flight_time" in step(2, flight_time=-1)["error"]
        assert "one of start" in step(2, command="refine")["error"]
        assert step(2) == first
        assert step(3, flight_time=30)["state"] == "out_of_time"
        assert step(4, command="abort")["signal"] == {"kind": "none", "showing": 0}
        process.stdin.close()
    assert process.returncode == 0 and replay(tmp_path / "log").differences == []
