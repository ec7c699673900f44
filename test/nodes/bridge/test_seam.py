"""The bridge between `flight_order` and `uav/status`, with the test as its planner."""

from dataclasses import replace

import numpy as np
import pytest
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.time import Time
from std_msgs.msg import Empty, Header
from std_srvs.srv import Trigger
from support.ros import pose_message
from tacitsar_ros.msg import MissionState, UavStatus

from tacitsar_ros.alerts.alert import in_words
from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.formats.log.flight import Commanded, Flown, Ordered, Raised, read_flight_log
from tacitsar_ros.mission.seam import Flyer, Order, Task
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.seam import order_message


def header(sim):
    return Header(stamp=Time(seconds=sim.now).to_msg(), frame_id="map")


def decide(probe, sim, order, twin=None):
    """As our planner does, with a twin that gives itself away if it is flown."""
    decided = header(sim)
    probe.send("planner_heartbeat", Empty(), 10)
    if twin:
        probe.send("uav_path", convert.path(decided, np.array([twin], float)))
        probe.send("mission_state", MissionState(state="going_home"))
    probe.send("flight_order", order_message(Header(frame_id="map"), decided.stamp, order), 10)


def flown_by(probe, who):
    return probe.last("uav/status", lambda status: status.flown_by == who)


def test_orders_are_flown_and_their_twins_are_not_but_a_goal_by_hand_is(probe, lockstep):
    px4 = (sim := lockstep()).px4
    probe.listen("uav/status", UavStatus)
    probe.start("flight_bridge", sim.parameters | {"auto_arm": True})
    assert not flown_by(probe, UavStatus.NOBODY).in_control
    order = Order(task=Task.STAND_BY, started=sim.now)
    decide(probe, sim, order)
    assert flown_by(probe, UavStatus.PLANNER).has_order and px4.enu[2] > 23
    assert UavStatus.BRIDGE in [each.flown_by for each in probe.heard["uav/status"]]
    order = replace(order, number=1, task=Task.FLY, path=((40.0, 0.0, 30.0),))
    decide(probe, sim, order, twin=(-90, 0, 30))
    probe.until(lambda: px4.enu[0] > 39.5)
    probe.send("goal_pose", pose_message((40, 30)))
    probe.until(lambda: px4.enu[1] > 29.5)
    decide(probe, sim, replace(order, number=2))
    probe.until(lambda: px4.enu[1] < 20)
    assert np.array(px4.track)[:, 0].min() > -1
    px4.select("position")
    assert not flown_by(probe, UavStatus.PILOT).in_control
    stamps = [convert.seconds_of(each.header.stamp) for each in probe.heard["uav/status"][-20:]]
    assert np.median(np.diff(stamps)) <= 0.5


def test_with_both_restarted_and_home_unsaid_go_home_ends_at_the_launch(probe, lockstep):
    px4 = (sim := lockstep()).px4
    px4.says_home = False
    parameters = sim.parameters | {"auto_arm": True, "log_folder": str(probe.folder)}
    parameters |= {"resume_within": 1e5, "uav.altitude": 10}
    probe.listen("uav/status", UavStatus)
    bridge = probe.start("flight_bridge", parameters)
    flown_by(probe, UavStatus.NOBODY)
    order = Order(task=Task.FLY, path=((90.0, 0.0, 10.0),), started=sim.now)
    decide(probe, sim, order)
    probe.until(lambda: px4.enu[0] > 80)
    decide(probe, sim, replace(order, number=1, task=Task.GO_HOME, path=()))
    probe.says("going home", "flight_bridge")
    probe.repeated.clear()
    px4.select("hold")
    flown_by(probe, UavStatus.PILOT)
    probe.lets_run("flight_bridge")
    probe.kill(bridge)
    sim.run(2)
    probe.heard["uav/status"].clear()
    probe.heard["uav/odom"].clear()
    sim.run(1)  # the clock forgets the old bridge
    probe.start("flight_bridge", parameters)
    status = probe.last("uav/status", lambda status: status.has_order)
    assert convert.xyz_of(status.home) == pytest.approx([0, 0, 0], abs=1) and px4.enu[0] > 40
    probe.send("mission_state", MissionState(state="idle"))
    probe.last("uav/odom")
    assert probe.call("flight_bridge/resume", Trigger).success
    flown_by(probe, UavStatus.NOBODY)
    assert px4.enu == pytest.approx([0, 0, 0], abs=1) and px4.commands[-1] == "land"
    (path,) = probe.folder.glob("*.jsonl")
    records = list(read_flight_log(path))
    assert Ordered(1, Task.GO_HOME, "none", ()) in records and Commanded("land") in records
    assert Flown(Flyer.PILOT, False) in records
    assert any(isinstance(each, Raised) and "home_as_ordered" in each.codes for each in records)


def test_the_pilot_hears_the_planners_alerts_that_are_for_her(probe, lockstep):
    px4 = (sim := lockstep()).px4
    (blocked := probe.folder / "file").touch()
    probe.start("flight_bridge", sim.parameters | {"log_folder": str(blocked)})
    probe.says("Cannot write the bridge's log", "flight_bridge")
    values = []
    for topic, alert in (("mission", Why.MAY_BE_HURT()), ("other", Why.MAP_CHANGED())):
        values.append(KeyValue(key=topic, value=in_words([alert])))
        values.append(KeyValue(key=f"{topic}.codes", value=f"unheard_of {alert.code.key}"))
    status = DiagnosticStatus(name=f"{probe.namespace[1:]}/rescue_planner", values=values)
    probe.send("/diagnostics", DiagnosticArray(status=[status]), 10)
    probe.until(lambda: f"SAR: {Why.MAY_BE_HURT()}" in px4.texts)
    probe.send("mission_state", MissionState(state="standby", rescuee=convert.point((30, 40))))
    probe.until(lambda: any("standby. Last seen 30 m E, 40 m N" in each for each in px4.texts))
    assert sum("hurt" in each for each in px4.texts) == 1
    assert not any("map changed" in each for each in px4.texts)
