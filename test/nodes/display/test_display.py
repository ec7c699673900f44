import math

from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Image
from std_msgs.msg import Header
from support.ros import pose_message
from tacitsar_ros.msg import MissionState, SignalIntent
from visualization_msgs.msg import Marker

from tacitsar_ros.mission.seam import Flyer, UavState
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.seam import status_message


def test_the_ring_is_corrected_for_the_heading(probe):
    probe.start("signal_display")
    probe.listen("led_ring", Image, 1)
    probe.listen("led_ring/marker", Marker, 1)
    signal = SignalIntent(landmark="hut", index=1, position=convert.point((0, 500)))
    signal.header.frame_id = "map"
    probe.send("signal_intent", signal)
    for yaw, led in ((0, 6), (math.pi, 18)):
        pose = pose_message((0, 0))
        pose.pose.orientation = convert.quaternion(yaw)
        probe.send("uav/pose", pose, 10)
        probe.last(
            "led_ring", lambda ring, led=led: tuple(ring.data[3 * led :][:3]) == (86, 180, 233)
        )
    assert len(probe.last("led_ring/marker").colors) == 24
    del probe.repeated["uav/pose"]
    probe.says("shows no direction", "signal_display")


class Ring:
    """The display on a clock of the test's, with a planner that says "follow me"."""

    def __init__(self, probe):
        self.probe, self.now = probe, 100.0
        probe.listen("led_ring", Image, 1)
        probe.send("signal_intent", SignalIntent(kind=SignalIntent.FOLLOW))
        probe.send("mission_state", MissionState(state="leading"), 10)
        probe.start("signal_display", {"use_sim_time": True})

    def flown_by(self, flyer):
        self.probe.send("uav/status", status_message(Header(), UavState(flyer=flyer)), 10)

    def shows(self, kind, after_s=0.0):
        def fits(ring):
            seen = {0: "none", 255: "stay"}.get(sum(ring.data) / len(ring.data), "follow")
            return seen == kind and convert.seconds_of(ring.header.stamp) == self.now

        self.now += after_s
        self.probe.send("/clock", Clock(clock=Time(seconds=self.now).to_msg()), 10)
        self.probe.last("led_ring", fits)


def test_follow_is_lit_only_while_a_fresh_status_says_in_control(probe):
    ring = Ring(probe)
    ring.flown_by(Flyer.NOBODY)
    ring.shows("none")
    probe.says("not shown", "signal_display")
    ring.flown_by(Flyer.PLANNER)
    ring.shows("follow")
    ring.flown_by(Flyer.PILOT)
    ring.shows("stay")
    ring.shows("stay", 9)
    ring.shows("none", 2)
    ring.flown_by(Flyer.PLANNER)
    ring.shows("follow")
    probe.repeated.pop("uav/status")
    probe.repeated.pop("mission_state")
    probe.lets_run("signal_display")
    ring.shows("stay", 3)
    ring.shows("none", 8)


def test_with_no_bridge_it_follows_the_planner_until_that_dies(probe):
    ring = Ring(probe)
    ring.shows("follow")
    probe.until(probe.publishers["mission_state"].get_subscription_count)
    probe.lets_run("signal_display")
    del probe.repeated["mission_state"]
    probe.lets_run("signal_display")
    ring.shows("follow", 9)
    ring.shows("stay", 2)
    ring.shows("none", 10)
