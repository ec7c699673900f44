import subprocess
from importlib.util import find_spec
from itertools import groupby

import numpy as np
import pytest
from std_srvs.srv import Trigger
from support.flown_rescue import (
    ORIGIN,
    check_flown_rescue,
    check_guided_rescue,
    check_take_over,
    start_rescue,
)
from support.ros import map_message, pose_message

from tacitsar_ros.nodes.common import convert


def test_a_whole_rescue_through_planner_and_bridge(probe, lockstep):
    sim = lockstep(ORIGIN)
    start_rescue(probe, sim.parameters)
    figures = check_flown_rescue(probe)
    assert sim.px4.modes == ["hold", "offboard"] and figures["arrival_error_m"] < 0.5


def test_a_guided_rescue_with_a_take_over_through_delivery_to_landing(probe, lockstep):
    sim = lockstep(ORIGIN)
    start_rescue(probe, sim.parameters, "guide")
    check_take_over(
        probe, lambda: sim.px4.select("position"), lambda: sim.px4.select("offboard"), sim.run
    )
    check_guided_rescue(probe)
    # A launch's command is sent again after a second, which may be just before PX4's next report.
    launch, end = sim.px4.commands[:-2], sim.px4.commands[-2:]
    assert [each for each, _ in groupby(launch)] == ["offboard", "arm"] and len(launch) <= 4
    assert end == ["release", "land"]
    assert "SAR: leading" in sim.px4.texts
    assert any(each.startswith("SAR: met. Last seen 36.57") for each in sim.px4.texts)


def test_it_holds_when_the_planner_dies_and_commands_hold_when_it_leaves(probe, lockstep):
    px4 = (sim := lockstep()).px4
    px4.hover()
    bridge = probe.start("flight_bridge", sim.parameters | {"gesture": {"repeats": 0}})
    probe.send("map", map_message(np.zeros((3, 200)), 10, (-5, -15)))
    probe.send("rescuee/pose", pose_message((1950, 0)), 10)
    landmarks = {"names": ["a"], "a": [1900, 0]}
    planner = probe.start("rescue_planner", {"landmarks": landmarks, "use_sim_time": True})
    probe.last("goal_pose")
    probe.says("waiting for Offboard", "flight_bridge")
    assert px4.commands == [] and px4.select("offboard")
    probe.until(lambda: px4.enu[0] > 30)
    px4.select("position")
    probe.says("the pilot has control", "flight_bridge")
    px4.refuses_offboard = True
    answer = probe.call("flight_bridge/resume", Trigger)
    assert not answer.success and "did not enter Offboard" in answer.message
    px4.refuses_offboard = False
    assert probe.call("flight_bridge/resume", Trigger).success
    probe.says("In control: transit", "flight_bridge")
    probe.kill(planner)
    probe.says("the planner is silent", "flight_bridge")
    sim.run(9)
    assert np.linalg.norm(px4.velocity) < 0.2 and px4.enu[0] < 500 and px4.mode == "offboard"
    assert probe.interrupt(bridge) == 0
    sim.run(1.5)
    assert px4.modes[-2:] == ["offboard", "hold"]


def test_a_goal_without_a_path_is_flown_straight_and_a_bad_one_refused(probe, lockstep):
    px4 = (sim := lockstep()).px4
    px4.hover()
    probe.start("flight_bridge", sim.parameters)
    probe.send("goal_pose", pose_message((40, 30), "odom"))
    probe.says("frame 'odom'", "flight_bridge")
    assert px4.select("offboard")
    probe.send("goal_pose", pose_message((40, 30)))
    probe.says("waiting at the goal", "flight_bridge")
    odometry = probe.last("uav/odom")
    assert odometry.header.frame_id == "map"
    assert convert.xyz_of(odometry.pose.pose.position) == pytest.approx([40, 30, 30], abs=1.5)


def test_a_latched_goal_launches_nothing_and_the_crew_is_told_what_to_set(probe, lockstep):
    px4 = (sim := lockstep()).px4
    probe.send("goal_pose", pose_message((40, 30)))
    probe.start("flight_bridge", sim.parameters | {"auto_arm": True})
    probe.says("older than this bridge", "flight_bridge")
    probe.says("COM_LOW_BAT_ACT is 0; set it to 3", "flight_bridge")
    assert "COM_OBL_RC_ACT" in probe.call("flight_bridge/preflight", Trigger).message
    sim.run(10)
    assert px4.commands == []


def test_a_silent_link_or_a_missing_package_is_named(probe):
    process = probe.start("flight_bridge", {"link": "px4_dds"}, stderr=subprocess.PIPE)
    if find_spec("px4_msgs"):
        assert "/fmu/out/vehicle_status" in probe.says("Waiting for", "flight_bridge").message
    else:
        probe.running.remove(process)
        assert b"needs the package px4_msgs" in process.communicate()[1]
