"""The `signal_display` node: turns `signal_intent` into frames for an LED ring, while it holds."""

import array
import math
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Image
from std_msgs.msg import ColorRGBA, Empty, Header
from visualization_msgs.msg import Marker

from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.core.arrays import Bytes
from tacitsar_ros.flight.lights import COLOURS, LightSettings, follow_frame, ring_frame
from tacitsar_ros.flight.lights_gate import LightsGate
from tacitsar_ros.mission.decision import FOLLOW, GO, NONE, STAY
from tacitsar_ros.mission.seam import Flyer
from tacitsar_ros.msg import MissionState, SignalIntent, UavStatus
from tacitsar_ros.nodes.common import convert, signals
from tacitsar_ros.nodes.common.map_inputs import subscribe_to_any
from tacitsar_ros.nodes.common.markers import marker
from tacitsar_ros.nodes.common.parameters import Parameters
from tacitsar_ros.nodes.common.running import ANY_STREAM, RescueNode, run
from tacitsar_ros.nodes.common.seam import state_of
from tacitsar_ros.nodes.common.status import Status
from tacitsar_ros.nodes.display.overview import Overview

_FRAME_S = 0.05
_STALE_S = 1.0
_DRAWN_RADIUS_M = 8.0  # far larger than life, to be seen on a map


class SignalDisplay(RescueNode):
    def __init__(self) -> None:
        super().__init__("signal_display")
        self._status = Status(self)
        self._settings = Parameters(self, (LightSettings,)).section(LightSettings)
        self._signal: SignalIntent | None = None
        self._uav: tuple[Any, float] | None = None
        subscribe_to_any(self, SignalIntent, "signal_intent", self._on_signal)
        self._gate, self._overview = LightsGate(), Overview(self)
        subscribe_to_any(self, UavStatus, "uav/status", self._on_status)
        self.create_subscription(Empty, "planner_heartbeat", self._on_heartbeat, ANY_STREAM)
        subscribe_to_any(self, MissionState, "mission_state", self._on_state)
        for kind, topic in ((PoseStamped, "uav/pose"), (Odometry, "uav/odom")):
            self.create_subscription(kind, topic, self._on_pose, ANY_STREAM)
        self._to_ring = self.create_publisher(Image, "led_ring", 1)
        self._to_marker = self.create_publisher(Marker, "led_ring/marker", 1)
        self.create_wall_timer(_FRAME_S, self._tick)

    def _on_signal(self, signal: SignalIntent) -> None:
        self._signal = signal
        shared = signal.index >= len(COLOURS)
        self._status.alert("colour", Flight.COLOUR_SHARED(signal.landmark) if shared else None)

    def _on_status(self, status: UavStatus) -> None:
        self._gate.flyer, self._gate.status_heard = state_of(status).flyer, self.steady_seconds()

    def _on_heartbeat(self, _: Empty) -> None:
        self._gate.heartbeat_heard = self.steady_seconds()

    def _on_state(self, state: MissionState) -> None:
        self._gate.state_heard = self.steady_seconds()
        if self._uav:
            self._overview.show_state(state, self._uav[0])

    def _on_pose(self, message: Any) -> None:
        self._uav = message, self.seconds()
        self._overview.show_uav(message)

    def _direction(self, signal: SignalIntent) -> float | None:
        """From the nose to the landmark, if the UAV's pose can be trusted."""
        if self._uav is None or self.seconds() - self._uav[1] > _STALE_S:
            return None
        pose = convert.pose_of(self._uav[0])
        east, north, _ = convert.xyz_of(signal.position) - convert.xyz_of(pose.position)
        direction = math.atan2(north, east) - convert.yaw_of(pose.orientation)
        same_frame = convert.frame_of(self._uav[0].header) in ("", convert.frame_of(signal.header))
        return direction if same_frame and math.isfinite(direction) else None

    def _tick(self) -> None:
        frame: Bytes = np.zeros((self._settings.count, 3), np.uint8)
        signal, gate, blind = self._signal, self._gate, False
        if gate.flyer is None and self.count_publishers("uav/status"):
            gate.flyer = Flyer.UNKNOWN
        asked = signals.kind_of(signal) if signal else NONE
        kind = gate.shown(asked, self.steady_seconds())
        if signal and kind == GO:
            direction = self._direction(signal)
            frame = ring_frame(self._settings, signal.index, direction, self.seconds())
            blind = direction is None
        elif kind == FOLLOW:
            frame = follow_frame(self._settings, self.seconds())
        elif kind == STAY:
            frame[:] = 255
        self._status.alert("heading", Flight.NO_HEADING() if blind else None)
        withheld = asked in (GO, FOLLOW) and kind != asked
        self._status.alert("signal", Flight.SIGNAL_WITHHELD() if withheld else None)
        header = Header(stamp=self.get_clock().now().to_msg(), frame_id="led_ring")
        size = {"height": 1, "width": len(frame), "step": frame.size}
        self._to_ring.publish(
            Image(header=header, encoding="rgb8", data=array.array("B", frame.tobytes()), **size)
        )
        if self._uav and self._to_marker.get_subscription_count():
            self._draw(self._uav[0], frame)

    def _draw(self, uav: Any, frame: Bytes) -> None:
        angles = math.radians(self._settings.first_angle) + np.linspace(
            0, math.tau, len(frame), endpoint=False
        )
        size = (math.tau * _DRAWN_RADIUS_M / len(frame),) * 3
        ring = marker(uav.header, "led_ring", Marker.SPHERE_LIST, (0, 0), size, (1, 1, 1, 1))
        ring.pose = convert.pose_of(uav)
        ring.points = [
            convert.point(_DRAWN_RADIUS_M * np.array([math.cos(a), math.sin(a)])) for a in angles
        ]
        ring.colors = [ColorRGBA(r=r, g=g, b=b, a=1.0) for r, g, b in (frame / 255).tolist()]
        self._to_marker.publish(ring)


def main() -> int:
    return run(SignalDisplay)
