"""The real `ros2 launch` and `ros2 param`, as a user types them."""

import json
import os
import re
import shutil
import signal
import subprocess
from contextlib import suppress

import pytest
import yaml
from ament_index_python.packages import get_packages_with_prefixes
from support import EXAMPLES
from support.node_surface import parameter_of
from support.ros import PATIENCE_S, pose_message

from tacitsar_ros.formats.scenario.parameter_file import write_parameters

pytestmark = pytest.mark.skipif(not shutil.which("ros2"), reason="needs the ros2 command")
EXAMPLE = yaml.safe_load((EXAMPLES / "jacksboro.yaml").read_text())


class Launch:
    def __init__(self, probe):
        self.probe, self.process, self.log = probe, None, probe.folder / "launch.log"

    def start(self, *arguments, parameters=None):
        words = ["ros2", "launch", "tacitsar_ros", "rescue.launch.py", *arguments]
        if parameters:
            write_parameters(self.probe.folder / "params.yaml", parameters)
            words.append("params_file:=params.yaml")
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [*words, f"namespace:={self.probe.namespace}"],
                cwd=self.probe.folder,
                env=os.environ | {"PYTHONUNBUFFERED": "1"},
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def pids(self, node=r"\w+"):
        found = re.findall(
            rf"\[{node}-\d+\]: process started with pid \[(\d+)", self.log.read_text()
        )
        return list(map(int, found))

    def ended(self):
        """Its exit status and its output, once no node is left."""
        status, text = self.process.wait(PATIENCE_S), self.log.read_text()
        with pytest.raises(ProcessLookupError):
            os.killpg(self.process.pid, 0)
        assert "Traceback" not in text, text
        return status, text

    def interrupt(self):
        os.killpg(self.process.pid, signal.SIGINT)
        assert self.ended()[0] == 0

    def plan(self):
        self.probe.until(lambda: self.probe.heard["rescue_plan"] or self.process.poll() is not None)
        assert self.process.poll() is None, self.log.read_text()
        return self.probe.heard["rescue_plan"][0]


@pytest.fixture
def launch(probe):
    """Launches in a folder that holds my.yaml, which is the example with another landmark."""
    shutil.copy(EXAMPLES / "jacksboro.tif", probe.folder / "my.tif")
    mine = {"terrain": {"elevation": "my.tif", "resolution": 30}, "landmarks": {"hut": [945, 2205]}}
    (probe.folder / "my.yaml").write_text(yaml.safe_dump(EXAMPLE | mine))
    yield (made := Launch(probe))
    if made.process:
        with suppress(ProcessLookupError):
            os.killpg(made.process.pid, signal.SIGKILL)
        made.process.wait()


def send_poses(probe):
    probe.send("uav/pose", pose_message((*EXAMPLE["uav"]["at"], 900)), 10)
    probe.send("rescuee/pose", pose_message(EXAMPLE["rescuee"]["at"]), 10)


@pytest.mark.parametrize(
    ("arguments", "parameters", "scenario"),
    [
        (["sim:=true"], None, EXAMPLES / "jacksboro.yaml"),
        (["sim:=true"], {"terrain.elevation": "my.tif"}, EXAMPLES / "jacksboro.yaml"),
        (["sim:=true", "scenario:=my.yaml"], None, "my.yaml"),
        (["sim:=true"], {"scenario": "my.yaml"}, "my.yaml"),
        (["scenario:=my.yaml"], None, "my.yaml"),
        ([], {"scenario": "my.yaml"}, "my.yaml"),
    ],
)
def test_it_plans_as_the_command_line_does(launch, probe, command, arguments, parameters, scenario):
    if "sim:=true" not in arguments:
        send_poses(probe)
    launch.start(*arguments, parameters=parameters)
    found, wanted = launch.plan(), json.loads(command("plan", probe.folder / scenario, "--json")[1])
    launch.interrupt()
    assert found.landmark == wanted["signal"]
    assert [found.rendezvous.x, found.rendezvous.y] == [wanted["rendezvous"][key] for key in "xy"]
    for name in ("rescuee_earliest", "rescuee_latest", "meet_probability"):
        assert getattr(found, name) == pytest.approx(wanted[name])


@pytest.mark.parametrize(
    ("arguments", "parameters", "reason"),
    [
        (["params_file:=my.yaml"], None, "is a scenario; give it as scenario:="),
        (["params_file:=missing.yaml"], None, "missing.yaml does not exist"),
        (["scenario:=missing.yaml"], None, "scenario: missing.yaml"),
        (["sim:=true"], {"planner.polcy": "robust"}, "planner.policy"),
        (["flight:=mavlink"], {"connection": "udpin:127.0.0.1:0", "uav.sped": 5}, "uav.speed"),
        (["sim:=true", "rviz:=true"], None, "needs the package rviz2"),
    ],
)
def test_it_runs_whole_or_stops_with_the_reason(launch, arguments, parameters, reason):
    if "rviz:=true" in arguments and "rviz2" in get_packages_with_prefixes():
        pytest.skip("RViz is installed")
    launch.start(*arguments, parameters=parameters)
    status, text = launch.ended()
    assert status and reason in text, text


def test_sim_world_chooses_the_simulators_world(launch, probe):
    launch.start("sim:=true", "sim_world:=gazebo")
    assert parameter_of(probe, "rescue_simulator", "world") == "gazebo"
    launch.interrupt()


def test_with_a_flight_link_the_planner_is_told_of_the_bridge(launch, probe):
    launch.start("flight:=mavlink", parameters={"connection": "udpin:127.0.0.1:0"})
    assert parameter_of(probe, "rescue_planner", "flown") is True
    assert parameter_of(probe, "rescue_planner", "bridged") is True
    launch.interrupt()


def test_dumped_parameters_load_again_and_a_missing_file_is_refused(launch, probe):
    def param(verb, *words):
        node = f"{probe.namespace}/rescue_planner"
        line = ["ros2", "param", verb, "--no-daemon", "--spin-time", "5", node, *words]
        return subprocess.run(line, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)

    send_poses(probe)
    launch.start("scenario:=my.yaml")
    first = launch.plan()
    assert "failed: landmarks_file" in param("set", "landmarks_file", "missing.gpx").stdout
    (probe.folder / "dump.yaml").write_text(param("dump").stdout)
    launch.interrupt()
    probe.heard["rescue_plan"].clear()
    launch.start("params_file:=dump.yaml")
    assert launch.plan().rendezvous == first.rendezvous
    launch.interrupt()


def test_aboard_a_killed_planner_starts_again_and_takes_up_the_rescue(launch, probe):
    send_poses(probe)
    launch.start("scenario:=my.yaml")
    launch.plan()
    log = probe.until(lambda: {v.key: v.value for v in probe.says("").values}.get("log"))
    os.kill(launch.pids("rescue_planner")[0], signal.SIGKILL)
    probe.has_said("after a restart")
    assert len(launch.pids("rescue_planner")) == 2
    assert {v.key: v.value for v in probe.says("").values}["log"] == log
    assert probe.last("signal_intent").landmark == "hut"
    launch.interrupt()
