"""Real PX4 with its SIH simulator, in real time. docs/simulators.md says how to run these."""

import fcntl
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import ExitStack, suppress
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
import yaml
from nav_msgs.msg import Odometry
from std_srvs.srv import Trigger
from support.autopilot import MODES
from support.flown_rescue import (
    ORIGIN,
    check_flown_rescue,
    check_guided_rescue,
    check_pilots_texts,
    check_take_over,
    start_rescue,
    write_rescue,
)
from support.ground_station import GroundStation
from support.ros import pose_message

from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.running import ANY_STREAM

PX4 = os.environ.get("TACITSAR_PX4")
AGENT = os.environ.get("TACITSAR_XRCE_AGENT") or shutil.which("MicroXRCEAgent")
HOLD, RETURN, LAND, OFFBOARD = (MODES[name] for name in ("hold", "return", "land", "offboard"))
pytestmark = pytest.mark.skipif(not PX4, reason="TACITSAR_PX4 names no PX4 SITL binary")


@pytest.fixture
def instance():
    """A number that no other test has: PX4 runs each once, even across network namespaces."""
    for number in range(1, 10):
        with (
            Path(tempfile.gettempdir(), f"tacitsar-px4-{number}.lock").open("w") as file,
            suppress(BlockingIOError),
        ):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield number
            return
    pytest.fail("nine PX4s are running already")


@pytest.fixture(params=["mavlink", "px4_dds"])
def px4(request, ros, tmp_path, instance):
    """Yields the bridge's parameters, and a ground station."""
    dds = request.param == "px4_dds"
    if dds and not (AGENT and find_spec("px4_msgs")):
        pytest.skip("px4_dds needs MicroXRCEAgent and px4_msgs")
    environment = {
        "PX4_SYS_AUTOSTART": 10040,
        "PX4_SIMULATOR": "sihsim",
        "PX4_SIM_MODEL": "quadx",
        "PX4_UXRCE_DDS_PORT": 8888 + instance,
        "PX4_PARAM_COM_RC_IN_MODE": 4,
        "PX4_PARAM_NAV_DLL_ACT": 0,
        "PX4_PARAM_SDLOG_BACKEND": 0,
        # A battery that lasts 25 minutes and can go flat.
        "PX4_PARAM_SIM_BAT_DRAIN": 1500,
        "PX4_PARAM_SIM_BAT_MIN_PCT": 0,
        **dict(zip(("PX4_HOME_LAT", "PX4_HOME_LON", "PX4_HOME_ALT"), ORIGIN, strict=True)),
    }
    commands = [[PX4, "-d", "-i", instance, "-w", tmp_path, Path(PX4).parents[1] / "etc"]]
    commands += [[AGENT, "udp4", "-p", 8888 + instance]] * dds
    with ExitStack() as stack:
        log = stack.enter_context((tmp_path / "px4.log").open("w"))
        processes = []
        for command in commands:
            variables = os.environ | {name: str(value) for name, value in environment.items()}
            process = subprocess.Popen(
                list(map(str, command)), env=variables, stdout=log, stderr=log
            )
            processes.append(process)
            stack.callback(process.wait)
            stack.callback(process.kill)
        station = GroundStation(PX4, instance)
        stack.callback(station.port.close)
        while "script returned successfully" not in (said := (tmp_path / "px4.log").read_text()):
            assert all(each.poll() is None for each in processes), said
            time.sleep(0.2)
        station.set(COM_LOW_BAT_ACT=0)  # hardware's default
        where = {
            "connection": f"udpin:127.0.0.1:{14540 + instance}",
            "px4_namespace": f"px4_{instance}",
        }
        yield {"link": request.param, **where}, station


def test_a_whole_rescue(px4, probe):
    # One link keeps to its first plan, and the other closes the loop once she walks.
    start_rescue(probe, px4[0], mode="one_signal" if px4[0]["link"] == "mavlink" else "closed_loop")
    figures = check_flown_rescue(probe)
    print(px4[0]["link"], figures)
    assert figures["flown_s"] <= figures["planned_s"]


def test_control_is_taken_away_in_mid_flight(px4, probe):
    parameters, station = px4
    bridge = start_rescue(probe, parameters | {"gesture.repeats": 0})
    probe.says("In control: transit", "flight_bridge")
    probe.last("uav/odom", lambda m: np.hypot(*convert.xyz_of(m.twist.twist.linear)[:2]) > 3)
    assert station.mode() == OFFBOARD
    station.select(HOLD)
    probe.says("the pilot has control", "flight_bridge")
    probe.pause(12)
    assert station.mode() == HOLD
    assert np.linalg.norm(convert.xyz_of(probe.last("uav/odom").twist.twist.linear)) < 0.5
    station.select(OFFBOARD)
    probe.says("In control", "flight_bridge")

    bridge.send_signal(signal.SIGSTOP)  # the stream stalls, and PX4's failsafe begins
    probe.pause(2.5)
    bridge.send_signal(signal.SIGCONT)
    probe.says("stream stopped", "flight_bridge")
    probe.pause(4)
    assert station.mode() != OFFBOARD
    assert probe.call("flight_bridge/resume", Trigger).success
    probe.says("In control", "flight_bridge")

    assert probe.stop(bridge) == 0
    probe.pause(4)
    assert station.mode() == HOLD


def test_a_guided_rescue_with_a_take_over_through_delivery_to_landing(px4, probe):
    parameters, station = px4
    probe.node.create_timer(0.3, station.listen)
    start_rescue(probe, parameters, "guide")

    def take_over():  # back to above the launch, which is behind her
        height = probe.last("uav/odom").pose.pose.position.z
        station.reposition(*ORIGIN[:2], height + 5)

    print(check_take_over(probe, take_over, lambda: station.select(OFFBOARD), probe.pause))
    print(parameters["link"], check_guided_rescue(probe), *station.texts, sep="\n")
    probe.until(lambda: not station.is_armed())
    if parameters["link"] == "mavlink":  # over DDS, PX4 takes no text
        check_pilots_texts(probe, station.texts)


@pytest.mark.parametrize("px4", ["mavlink"], indirect=True)
def test_the_preflight_check_passes_once_its_advice_is_taken(px4, command, tmp_path):
    parameters, station = px4
    scenario = write_rescue(tmp_path, True)
    words = "preflight", scenario, "--connection", parameters["connection"]
    status, before, _ = command(*words)
    advice = dict(re.findall(r"(\w+) is \S+; set it to (\d+)", before))
    assert status == 1 and {"COM_LOW_BAT_ACT", "RTL_RETURN_ALT"} <= advice.keys(), before
    station.set(**advice, BAT1_CAPACITY=5000, BAT_AVRG_CURRENT=18)
    document = yaml.safe_load(scenario.read_text())
    document["mission"]["reserve"] = int(re.search(r"mission.reserve to (\d+)", before)[1])
    scenario.write_text(yaml.safe_dump(document))
    status, after, _ = command(*words)
    print(before, after, sep="\n")
    assert status == 0


def launch(probe, parameters, goal, first=lambda: None):
    bridge = probe.start("flight_bridge", parameters | {"auto_arm": True, "uav.altitude": 8})
    probe.says("waiting for Offboard", "flight_bridge")
    probe.pause(8)
    first()
    probe.pause(2)
    message = pose_message(goal)
    message.header.stamp = probe.node.get_clock().now().to_msg()
    probe.send("goal_pose", message)
    return bridge


def test_a_field_days_mishaps(px4, probe):
    parameters, station = px4

    def resume():
        return probe.call("flight_bridge/resume", Trigger)

    bridge = launch(probe, parameters, (60, 0), lambda: station.shell("sensor_mag_sim", "stop"))
    print(probe.says("would not arm", "flight_bridge").message)
    station.shell("sensor_mag_sim", "start")
    probe.pause(15)
    assert not station.is_armed() and resume().success
    probe.says("waiting at the goal", "flight_bridge")

    station.select(HOLD)
    probe.says("the pilot has control", "flight_bridge")
    assert resume().success
    station.select(HOLD)
    probe.pause(4)
    assert station.mode() == HOLD and resume().success

    station.set(GF_MAX_HOR_DIST=40)
    print(probe.says("PX4 has taken over", "flight_bridge").message)
    answer = resume()
    assert not answer.success and station.mode() in (HOLD, RETURN)
    print(answer.message)
    station.set(GF_MAX_HOR_DIST=0)
    station.select(LAND)
    probe.until(lambda: not station.is_armed())

    assert probe.stop(bridge) == 0
    probe.start("flight_bridge", parameters | {"auto_arm": True})
    probe.says("older than this bridge", "flight_bridge")
    probe.pause(8)
    assert not station.is_armed()


def test_with_no_planner_it_lands_at_home_on_a_failing_battery(px4, probe):
    parameters, station = px4
    station.set(SIM_BAT_DRAIN=200)
    probe.listen("uav/odom", Odometry, ANY_STREAM)
    launch(probe, parameters | {"mission.reserve": 30}, (100, 0))
    probe.has_said("going home, as the flight time is up", "flight_bridge")
    probe.until(lambda: not station.is_armed())
    battery = station.shell("listener", "battery_status")
    charge = float(re.search(r"\sremaining: (\S+)", battery)[1])
    print(parameters["link"], "landed with", charge)
    assert np.hypot(*convert.xyz_of(probe.last("uav/odom").pose.pose.position)[:2]) < 2
    assert charge > 0.1


def test_a_battery_failsafe_is_named_and_stands(px4, probe):
    parameters, station = px4
    launch(probe, parameters, (100, 0))
    probe.says("waiting at the goal", "flight_bridge")
    station.set(COM_LOW_BAT_ACT=3, COM_FAIL_ACT_T=0, SIM_BAT_MIN_PCT=6, SIM_BAT_DRAIN=1)
    probe.says("PX4 has taken over, for a critically low battery", "flight_bridge")
    assert not probe.call("flight_bridge/resume", Trigger).success
    assert station.mode() in (RETURN, LAND)
