"""Real PX4 with its SIH simulator, in real time. docs/development.md says how to run these."""

import os
import random
import shutil
import signal
import subprocess
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from pymavlink import mavutil
from std_srvs.srv import Trigger
from support.flown_rescue import ORIGIN, check_flown_rescue, start_rescue

from tacitsar_ros.nodes.common import convert

PX4 = os.environ.get("TACITSAR_PX4")
AGENT = os.environ.get("TACITSAR_XRCE_AGENT") or shutil.which("MicroXRCEAgent")
HOLD, OFFBOARD = 3 << 24 | 4 << 16, 6 << 16
pytestmark = pytest.mark.skipif(not PX4, reason="TACITSAR_PX4 names no PX4 SITL binary")


class GroundStation:
    def __init__(self, instance):
        self.system = instance + 1
        self.port = mavutil.mavlink_connection(f"udpout:127.0.0.1:{18570 + instance}")

    def mode(self):
        while self.port.recv_msg():
            pass
        for _ in range(20):
            self.port.mav.heartbeat_send(6, 8, 0, 0, 4)
            beat = self.port.recv_match(type="HEARTBEAT", blocking=True, timeout=1.5)
            if beat and beat.get_srcComponent() == 1:
                return beat.custom_mode
        raise AssertionError("PX4 is silent")

    def select(self, mode):
        self.port.mav.command_long_send(
            self.system, 1, 176, 0, 1, mode >> 16 & 255, mode >> 24, 0, 0, 0, 0
        )


@pytest.fixture(params=["mavlink", "px4_dds"])
def px4(request, ros, tmp_path):
    """Yields the bridge's parameters, and a ground station."""
    dds, instance = request.param == "px4_dds", random.SystemRandom().randrange(1, 9)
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
        **dict(zip(("PX4_HOME_LAT", "PX4_HOME_LON", "PX4_HOME_ALT"), ORIGIN, strict=True)),
    }
    commands = [[PX4, "-d", "-i", instance, "-w", tmp_path, Path(PX4).parents[1] / "etc"]]
    commands += [[AGENT, "udp4", "-p", 8888 + instance]] * dds
    with ExitStack() as stack:
        log = stack.enter_context((tmp_path / "px4.log").open("w"))
        for command in commands:
            variables = os.environ | {name: str(value) for name, value in environment.items()}
            process = subprocess.Popen(
                list(map(str, command)), env=variables, stdout=log, stderr=log
            )
            stack.callback(process.wait)
            stack.callback(process.kill)
        station = GroundStation(instance)
        stack.callback(station.port.close)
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
