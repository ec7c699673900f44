"""The link to PX4 over uXRCE-DDS. It is a ROS client, so it lives among the nodes."""

import math
import re
from collections import deque
from typing import Any

import numpy as np
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.flight.link import Battery, Mode, Trouble
from tacitsar_ros.flight.px4.clock import SteadyClock
from tacitsar_ros.flight.px4.link import Px4Link
from tacitsar_ros.flight.px4.projection import Px4Origin
from tacitsar_ros.flight.px4.topics import topic_name
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.nodes.common.running import ANY_STREAM
from tacitsar_ros.settings.errors import InvalidInput

_QOS = QoSProfile(
    depth=1, reliability=ReliabilityPolicy.BEST_EFFORT, durability=DurabilityPolicy.VOLATILE
)
_ARMED = _CRITICAL = 2
_FAULTS = {
    "geofence_breached": Trouble.GEOFENCE,
    "battery_unhealthy": Trouble.BAD_BATTERY,
    "wind_limit_exceeded": Trouble.WIND,
    "flight_time_limit_exceeded": Trouble.FLIGHT_TIME,
    "fd_critical_failure": Trouble.CRITICAL,
    "fd_motor_failure": Trouble.MOTOR,
}
_MODES = {14: Mode.OFFBOARD, 4: Mode.HOLD} | dict.fromkeys((0, 1, 2, 6, 8, 10, 15), Mode.PILOTED)


class Px4DdsLink(Px4Link):
    def __init__(self, node: Node, settings: FlightSettings) -> None:
        super().__init__()
        try:
            from px4_msgs import msg
        except ImportError:
            raise InvalidInput(
                "link: px4_dds needs the package px4_msgs; build the branch that matches your PX4 "
                "release in this workspace, and source it."
            ) from None
        self._node, self._msg, self._system = node, msg, settings.target_system
        self._inbox: dict[str, Any] = {}
        self._acks: deque[Any] = deque(maxlen=20)
        self._detects_landing, self._clock = False, SteadyClock()
        self._too_vague = False  # PX4's commander also refuses a position whose error is too large

        def name(direction: str, kind: Any) -> str:
            return topic_name(settings.px4_namespace, direction, kind)

        self._topics = {}
        for what, kind in (
            ("status", msg.VehicleStatus),
            ("landed", msg.VehicleLandDetected),
            ("position", msg.VehicleLocalPosition),
            ("battery", msg.BatteryStatus),
            ("home", msg.HomePosition),
            ("flags", msg.FailsafeFlags),
            ("wind", msg.Wind),
        ):
            self._topics[what] = name("out", kind)
            node.create_subscription(
                kind, name("out", kind), lambda m, what=what: self._inbox.update({what: m}), _QOS
            )
        node.create_subscription(
            msg.VehicleCommandAck,
            name("out", msg.VehicleCommandAck),
            lambda ack: self._acks.append(ack),
            ANY_STREAM,
        )
        self._to = {
            kind: node.create_publisher(
                kind, name("in", kind), 10 if kind is msg.VehicleCommand else _QOS
            )
            for kind in (msg.OffboardControlMode, msg.TrajectorySetpoint, msg.VehicleCommand)
        }

    def poll(self, now: float) -> None:
        vehicle, inbox, self._inbox = self.vehicle, self._inbox, {}
        if status := inbox.get("status"):
            vehicle.mode, vehicle.status_heard = _MODES.get(status.nav_state, Mode.AUTOMATIC), now
            vehicle.armed, vehicle.failsafe = status.arming_state == _ARMED, status.failsafe
            vehicle.mode_number, self._system = status.nav_state, self._system or status.system_id
            if not self._detects_landing:  # PX4 1.15 does not publish that
                vehicle.landed = status.takeoff_time == 0
            vehicle.unhealthy = ["preflight checks"] * (
                not (status.pre_flight_checks_pass or vehicle.armed)
            )
        if landed := inbox.get("landed"):
            vehicle.landed, self._detects_landing = landed.landed, True
        if flags := inbox.get("flags"):
            vehicle.faults = {name for flag, name in _FAULTS.items() if getattr(flags, flag, False)}
            vehicle.faults |= {Trouble.BATTERY} if flags.battery_warning >= _CRITICAL else set()
            self._too_vague = flags.local_position_invalid
        if at := inbox.get("position"):
            valid = at.xy_valid and at.z_valid and at.v_xy_valid and at.v_z_valid
            vehicle.position_valid = valid and not self._too_vague
            motion = np.array([at.x, at.y, at.z]), np.array([at.vx, at.vy, at.vz])
            resets = at.xy_reset_counter << 8 | at.z_reset_counter
            vehicle.move(now, self._clock.seconds(now, at.timestamp / 1e6), *motion, resets)
            vehicle.yaw_ned_rad = at.heading if math.isfinite(at.heading) else vehicle.yaw_ned_rad
            if at.xy_global and at.z_global:
                vehicle.origin = Px4Origin(at.ref_lat, at.ref_lon, at.ref_alt)
        if (home := inbox.get("home")) and home.valid_hpos and home.valid_alt:
            vehicle.home = home.lat, home.lon, home.alt
        if (battery := inbox.get("battery")) and battery.connected and battery.remaining >= 0:
            seconds = battery.time_remaining_s
            vehicle.battery = Battery(now, battery.remaining, seconds if seconds > 0 else None)
        if wind := inbox.get("wind"):
            self._take_wind(now, wind.windspeed_north, wind.windspeed_east)
        self._forget_old_wind(now)
        while self._acks:
            ack = self._acks.popleft()
            self._take_answer(now, ack.command, ack.result)

    def _send(self, message: Any) -> None:
        # The timestamp stays 0, which PX4 replaces with its own time.
        self._to[type(message)].publish(message)

    def send_setpoint(self, ned: Floats, velocity_ned: Floats, yaw_ned_rad: float) -> None:
        self._send(self._msg.OffboardControlMode(position=True))
        # In any other mode it would collide with the setpoints that PX4 makes for the pilot.
        if self.vehicle.mode == Mode.OFFBOARD:
            free = [math.nan] * 3
            self._send(
                self._msg.TrajectorySetpoint(
                    position=ned.tolist(),
                    velocity=velocity_ned.tolist(),
                    acceleration=free,
                    jerk=free,
                    yaw=float(yaw_ned_rad),
                    yawspeed=math.nan,
                )
            )

    def _result_number(self, name: str) -> int | None:
        return getattr(self._msg.VehicleCommandAck, f"VEHICLE_CMD_RESULT_{name}", None)

    def _send_command(self, name: str, *parameters: float) -> int:
        number: int = getattr(self._msg.VehicleCommand, f"VEHICLE_CMD_{name}")
        values = {f"param{at}": float(value) for at, value in enumerate(parameters, 1)}
        ends = {
            "target_system": self._system,
            "target_component": 1,
            "source_system": self._system,
            "source_component": 191,
        }
        self._send(self._msg.VehicleCommand(command=number, from_external=True, **ends, **values))
        return number

    def source(self, what: str) -> str:
        wanted = self._topics["position" if what == "validity" else what]
        stem = re.sub(r"_v\d+$", "", wanted[wanted.index("/fmu/") :])
        others = [
            name
            for name, _ in self._node.get_topic_names_and_types()
            if name != wanted and re.search(re.escape(stem) + r"(_v\d+)?$", name)
        ]
        hint = (
            f" (there is {others[0]}: check px4_namespace and the px4_msgs branch)"
            if others
            else ""
        )
        return wanted + hint
