import math
import subprocess

import numpy as np
import pytest
from diagnostic_msgs.msg import DiagnosticStatus
from nav_msgs.msg import Odometry
from rcl_interfaces.srv import DescribeParameters
from support.ros import TRAIL, map_message, pose_message

from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.running import ANY_STREAM

OPEN = [[0] * 10]


def send_poses(probe, uav=(9.5, 0.5), rescuee=(0.5, 0.5)):
    probe.send("uav/pose", pose_message(uav), 10)
    probe.send("rescuee/pose", pose_message(rescuee), 10)


def goal_reaches(probe, x):
    return probe.last("goal_pose", lambda goal: goal.pose.position.x == x)


def test_a_latched_map_from_before_with_its_origin_yaw_and_resolution(probe):
    probe.send("map", map_message(OPEN, 2, (100, 50), math.pi / 2, "world"))
    probe.send("uav/odom", pose_message((99, 69), "world", Odometry), ANY_STREAM)
    probe.send("rescuee/pose", pose_message((99, 51), "world"), ANY_STREAM)
    landmarks = {"names": ["lost", "hut"], "lost": [0, 0], "hut": [99, 67]}
    probe.start("rescue_planner", TRAIL | {"landmarks": landmarks})

    goal, signal, plan = (probe.last(t) for t in ("goal_pose", "signal_intent", "rescue_plan"))
    assert convert.xyz_of(goal.pose.position) == pytest.approx([99, 57, 30])
    assert goal.header.frame_id == "world"
    assert (signal.landmark, signal.index, signal.bearing) == ("hut", 1, pytest.approx(math.pi / 2))
    assert (plan.cost, plan.uav_arrival, plan.rescuee_earliest, plan.rescuee_latest) == (
        13.5,
        6,
        6,
        7.5,
    )
    assert plan.guaranteed and [option.landmark for option in plan.options] == ["hut"]
    assert convert.points_of(probe.last("uav_path"))[[0, -1], 1].tolist() == [69, 57]
    assert convert.points_of(probe.last("rescuee_path"))[[0, -1], 1].tolist() == [51, 67]
    assert list(probe.last("candidacy").data) == [100] * 9 + [0]
    assert "rendezvous" in [marker.ns for marker in probe.last("markers").markers]
    probe.says("'lost' at (0, 0) is off the map")


def test_it_says_what_it_waits_for_and_plans_again_on_each_change(probe):
    probe.start("rescue_planner", TRAIL)
    assert probe.says("Waiting for map; uav/pose").level == DiagnosticStatus.WARN
    probe.send("map", map_message(OPEN), 1)
    probe.says("Waiting for uav/pose")
    send_poses(probe)
    goal_reaches(probe, 3.5)
    probe.lets_run()
    assert len(probe.heard["goal_pose"]) == 1, "a repeated map is no change"

    assert probe.set("planner.margin", 1).successful
    goal_reaches(probe, 4.5)
    probe.send("meeting_map", map_message([[100] * 6 + [0] * 4]))
    goal_reaches(probe, 6.5)
    assert probe.set("landmarks.names", ["hut", "cairn"]).successful
    probe.says("the parameter landmarks.cairn")
    assert probe.set("landmarks.cairn", [1.5, 0.5]).successful
    probe.last("signal_intent", lambda signal: signal.landmark == "cairn")

    assert probe.set("pose_timeout", 0.3).successful
    del probe.repeated["rescuee/pose"]
    probe.says("nothing new on rescuee/pose")


def test_parameters_are_described_and_bad_ones_refused(probe):
    probe.start("rescue_planner", TRAIL)
    for name, value, reason in [
        ("planner.policy", "bold", "one of nominal"),
        ("planner.threshold", 2, "from 0 to 1"),
        ("planner.margin", math.nan, "out of range"),
        ("planner.treshold", 0.5, "planner.threshold"),
        ("uav.speed", [3.0, 2.0], "swap"),
        ("landmarks.hut", [1.0], "[x, y]"),
    ]:
        result = probe.set(name, value)
        assert not result.successful and reason in result.reason
    assert probe.set("rescuee.speed", [1, 2]).successful
    service = "rescue_planner/describe_parameters"
    (described,) = probe.call(service, DescribeParameters, names=["planner.margin"]).descriptors
    assert "[s]" in described.description and described.floating_point_range[0].to_value == 86_400


def test_a_bad_parameter_file_stops_it_with_the_reason(probe):
    process = probe.start("rescue_planner", {"planner": {"samples": 0}}, stderr=subprocess.PIPE)
    probe.running.remove(process)
    message = process.communicate()[1].decode()
    assert (
        process.returncode == 2
        and "planner.samples: must be" in message
        and "Traceback" not in message
    )


def test_bad_input_gives_an_error_and_no_goal(probe):
    probe.start("rescue_planner", TRAIL)
    send_poses(probe)
    short = map_message(OPEN)
    short.info.width = 11
    for message, reason in [
        (short, "has length 10"),
        (map_message(OPEN, 0), "resolution: must be"),
        (map_message(OPEN, origin=(math.nan, 0)), "origin: expected a finite"),
        (map_message([[0] * 9 + [120]]), "holds 120"),
        (map_message([[0, 0, 100] + [0] * 7]), "No landmark is usable"),
    ]:
        probe.send("map", message)
        assert probe.says(reason).level == DiagnosticStatus.ERROR
    for message, reason in [
        (pose_message((math.nan, 0)), "NaN"),
        (pose_message((0.5, 0.5), "odom"), "frame 'odom'"),
        (pose_message((-3, 0.5)), "off the map"),
    ]:
        probe.send("rescuee/pose", message, 10)
        assert probe.says(reason).level == DiagnosticStatus.ERROR
    assert not probe.heard["goal_pose"] and not probe.heard["signal_intent"]

    probe.send("rescuee/pose", pose_message((2.9, 0.5)), 10)
    probe.says("nearest open cell, (3.5, 0.5)")
    goal_reaches(probe, 5.5)


def test_the_path_goes_round_a_no_fly_zone(probe):
    air = np.zeros((6, 10))
    air[:5, 7] = 100
    probe.send("uav_map", map_message(air))
    probe.send("map", map_message(np.zeros((6, 10))))
    send_poses(probe)
    probe.start(
        "rescue_planner",
        TRAIL | {"landmarks": {"names": ["hut"], "hut": [6.5, 0.5]}, "required_maps": ["uav_map"]},
    )
    assert convert.points_of(probe.last("uav_path"))[:, 1].max() == 5.5
    assert len(probe.heard["uav_path"]) == 1
