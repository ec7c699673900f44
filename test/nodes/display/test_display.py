import math

from sensor_msgs.msg import Image
from support.ros import pose_message
from tacitsar_ros.msg import SignalIntent
from visualization_msgs.msg import Marker

from tacitsar_ros.nodes.common import convert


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
