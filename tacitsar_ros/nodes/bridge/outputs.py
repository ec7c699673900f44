"""Publishes how the vehicle stands: `uav/status`, and the released topics beside it."""

import math
from dataclasses import replace

import numpy as np
from geometry_msgs.msg import PoseStamped, Vector3
from nav_msgs.msg import Odometry
from std_msgs.msg import Float64, Header, String

from tacitsar_ros.flight.sequence import FlightSequence, Motion
from tacitsar_ros.mission.seam import Load, Task, UavState
from tacitsar_ros.msg import UavStatus
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.running import LATCHED, RescueNode
from tacitsar_ros.nodes.common.seam import status_message

_EVERY_S = 0.25
# As released. PX4 cannot tell whether the load fell, so "released" says that it took the command.
_ERRANDS = {
    Load.ABOARD: "",
    Load.COMMANDED: "released",
    Load.RELEASED: "released",
    Load.NOT_RELEASED: "not_released",
}


class Outputs:
    """A planner that hears of the UAV before it hears of a bridge would take itself to be in control."""

    def __init__(self, node: RescueNode, frame: str) -> None:
        self._node, self._frame = node, frame
        self._to_status = node.create_publisher(UavStatus, "uav/status", LATCHED)
        self._to_status.publish(status_message(self._header(), UavState()))
        self._to_odom = node.create_publisher(Odometry, "uav/odom", 10)
        self._to_flight_time = node.create_publisher(Float64, "uav/flight_time", 10)
        self._to_home = node.create_publisher(PoseStamped, "uav/home", LATCHED)
        self._to_errand = node.create_publisher(String, "uav/errand", LATCHED)
        # As last published.
        self._sent_at, self._standing = -math.inf, UavState()
        self._home, self._errand = (math.inf, math.inf, math.inf), ""

    def _header(self) -> Header:
        return Header(stamp=self._node.get_clock().now().to_msg(), frame_id=self._frame)

    def publish(self, flight: FlightSequence, now: float) -> None:
        state = flight.state
        standing = replace(state, home=None, wind=None, flight_time=None)  # without what drifts
        moved = state.home is not None and math.dist(state.home, self._home) > 1
        if moved or standing != self._standing or not 0 <= now - self._sent_at < _EVERY_S:
            self._sent_at, self._standing = now, standing
            self._to_status.publish(status_message(self._header(), state))
            if state.flight_time is not None:
                self._to_flight_time.publish(Float64(data=float(state.flight_time)))
        if moved and state.home:
            self._home = state.home
            self._to_home.publish(PoseStamped(header=self._header(), pose=convert.pose(state.home)))
        errand = _ERRANDS[state.load] if flight.order.task is Task.DELIVER else ""
        if (errand := "go_home" if state.turned_back else errand) != self._errand:
            self._errand = errand
            self._to_errand.publish(String(data=errand))
        if flight.motion:
            self._to_odom.publish(self._odometry(flight.motion))

    def _odometry(self, motion: Motion) -> Odometry:
        odometry = Odometry(header=self._header(), child_frame_id="base_link")
        odometry.pose.pose = convert.pose(motion.position, motion.yaw_rad)
        # Odometry gives its twist in the child frame.
        level = complex(*motion.velocity[:2]) * np.exp(-1j * motion.yaw_rad)
        odometry.twist.twist.linear = Vector3(
            x=float(level.real), y=float(level.imag), z=float(motion.velocity[2])
        )
        return odometry
