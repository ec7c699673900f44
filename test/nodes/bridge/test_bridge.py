import subprocess
from importlib.util import find_spec

import numpy as np
import pytest
from nav_msgs.msg import Odometry
from std_srvs.srv import Trigger
from support.autopilot import Autopilot
from support.flown_rescue import ORIGIN, check_flown_rescue, start_rescue
from support.ros import map_message, pose_message

from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.running import ANY_STREAM

# A busy test machine may stall any process; the stall rule has its own test in test/flight.
PATIENT = {"stream_timeout": 3.0}


def test_a_whole_rescue_through_planner_and_bridge(probe):
    with Autopilot(ORIGIN, speedup=4).running() as px4:
        start_rescue(probe, {"connection": px4.connection, **PATIENT}, speedup=4)
        figures = check_flown_rescue(probe)
        assert px4.modes == ["hold", "offboard"] and figures["arrival_error_m"] < 0.5


def test_it_holds_when_the_planner_dies_and_commands_hold_when_it_leaves(probe):
    with Autopilot(speedup=3).running() as px4:
        px4.hover()
        own = {"connection": px4.connection, "gesture": {"repeats": 0}, **PATIENT}
        bridge = probe.start("flight_bridge", own)
        probe.send("map", map_message(np.zeros((3, 200)), 10, (-5, -15)))
        probe.send("rescuee/pose", pose_message((1950, 0)), 10)
        planner = probe.start("rescue_planner", {"landmarks": {"names": ["a"], "a": [1900, 0]}})
        probe.last("goal_pose")
        probe.says("waiting for Offboard", "flight_bridge")
        assert px4.commands == [] and px4.select("offboard")
        probe.until(lambda: px4.enu[0] > 30)
        px4.select("position")
        probe.says("the pilot has control", "flight_bridge")
        assert probe.call("flight_bridge/resume", Trigger).success
        probe.says("In control: transit", "flight_bridge")
        probe.kill(planner)
        probe.says("the planner is silent", "flight_bridge")
        probe.pause(3)
        assert np.linalg.norm(px4.velocity) < 0.2 and px4.enu[0] < 500 and px4.mode == "offboard"
        assert probe.stop(bridge) == 0
        probe.pause(1.5)
        assert px4.modes[-2:] == ["offboard", "hold"]


def test_a_goal_without_a_path_is_flown_straight_and_a_bad_one_refused(probe):
    with Autopilot(speedup=4).running() as px4:
        px4.hover()
        probe.start("flight_bridge", {"connection": px4.connection, **PATIENT})
        probe.listen("uav/odom", Odometry, ANY_STREAM)
        probe.send("goal_pose", pose_message((40, 30), "odom"))
        probe.says("frame 'odom'", "flight_bridge")
        assert px4.select("offboard")
        probe.send("goal_pose", pose_message((40, 30)))
        probe.says("waiting at the goal", "flight_bridge")
        odometry = probe.last("uav/odom")
        assert odometry.header.frame_id == "map"
        assert convert.xyz_of(odometry.pose.pose.position) == pytest.approx([40, 30, 30], abs=1.5)


def test_a_silent_link_or_a_missing_package_is_named(probe):
    process = probe.start("flight_bridge", {"link": "px4_dds"}, stderr=subprocess.PIPE)
    if find_spec("px4_msgs"):
        assert "/fmu/out/vehicle_status" in probe.says("Waiting for", "flight_bridge").message
    else:
        probe.running.remove(process)
        assert b"needs the package px4_msgs" in process.communicate(timeout=60)[1]
