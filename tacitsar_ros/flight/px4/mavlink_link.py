"""The link to PX4 over MAVLink."""

import math
import struct
from collections.abc import Iterable
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.flight.link import Battery, Mode, Trouble
from tacitsar_ros.flight.px4.link import MAIN_AUTO, MAIN_OFFBOARD, SUB_LOITER, Px4Link
from tacitsar_ros.flight.px4.mavlink_port import MavlinkPort
from tacitsar_ros.flight.px4.preflight import PARAMETERS
from tacitsar_ros.flight.px4.projection import Px4Origin
from tacitsar_ros.flight.settings import FlightSettings

# MAVLink's constants go by name, as pymavlink is imported only when a port is opened.
_AUTOPILOTS = {
    "GENERIC": "a generic autopilot",
    "ARDUPILOTMEGA": "ArduPilot",
    "OPENPILOT": "OpenPilot",
    "PPZ": "Paparazzi",
}
_PARTS = {
    "SENSOR_3D_GYRO": "gyro",
    "SENSOR_3D_ACCEL": "accelerometer",
    "SENSOR_3D_MAG": "compass",
    "SENSOR_ABSOLUTE_PRESSURE": "barometer",
    "SENSOR_GPS": "GNSS",
    "SENSOR_MOTOR_OUTPUTS": "motors",
    "SENSOR_RC_RECEIVER": "RC",
    "AHRS": "attitude estimate",
    "SENSOR_BATTERY": "battery",
    "PREARM_CHECK": "preflight checks",
}
_NOT_SET = "AX_IGNORE", "AY_IGNORE", "AZ_IGNORE", "YAW_RATE_IGNORE"
_IN_TROUBLE = "CRITICAL", "EMERGENCY", "FLIGHT_TERMINATION"
_FLAT = "CRITICAL", "EMERGENCY", "FAILED"
_RATES_HZ = {
    "ODOMETRY": 20,
    "LOCAL_POSITION_NED": 20,
    "ATTITUDE": 10,
    "EXTENDED_SYS_STATE": 2,
    "BATTERY_STATUS": 1,
    "HOME_POSITION": 0.5,
}
_SLOW_S, _LISTEN_S, _REFRESH_S = 0.2, 1.5, 5.0
_TEXT_BYTES = 50
_VALIDITY_HZ, _VALIDITY_STALE_S = 5, 3.0


def _mode(custom_mode: int) -> Mode:
    main, sub = custom_mode >> 16 & 255, custom_mode >> 24
    if main == MAIN_AUTO:
        return Mode.HOLD if sub == SUB_LOITER else Mode.AUTOMATIC
    return Mode.OFFBOARD if main == MAIN_OFFBOARD else Mode.PILOTED


def _motion(message: Any) -> tuple[Floats, Floats]:
    return np.array([message.x, message.y, message.z]), np.array(
        [message.vx, message.vy, message.vz]
    )


def _place(message: Any) -> tuple[float, float, float]:
    return message.latitude / 1e7, message.longitude / 1e7, message.altitude / 1e3


def _unhealthy(names: Any, status: Any, armed: bool) -> list[str]:
    """PX4 gives its reasons in words only to a ground station, and the bridge must not pose as one."""
    watched = (
        status.onboard_control_sensors_enabled | (not armed) * names.MAV_SYS_STATUS_PREARM_CHECK
    )
    bad = watched & ~status.onboard_control_sensors_health
    return [part for name, part in _PARTS.items() if bad & getattr(names, f"MAV_SYS_STATUS_{name}")]


class MavlinkLink(Px4Link):
    """With `passive` it only reads, and asks for no rates."""

    _carries_texts = True
    faster_positions = (
        "The bridge asks for more; to be sure, set this port's MAV_n_MODE to 2 (Onboard)."
    )

    def __init__(self, settings: FlightSettings, passive: bool = False) -> None:
        super().__init__()
        self._port = MavlinkPort(settings.connection, settings.baud, settings.target_system)
        self._passive, self._names = passive, self._port.names
        # By system: when it was first heard, and its last heartbeat.
        self._beats: dict[int, tuple[float, Any]] = {}
        self._located: set[int] = set()
        self._batteries: dict[int, tuple[float, Any]] = {}
        self._greeted = self._refreshed = self._odometry_heard = -math.inf
        self._validity_heard, self._validity_gap_s = -math.inf, math.inf
        self._texts = self._restarts = 0

    @property
    def has_all_parameters(self) -> bool:
        return len(self.parameters) == len(PARAMETERS)

    @property
    def _target(self) -> tuple[int, int]:
        return self._port.system, self._names.MAV_COMP_ID_AUTOPILOT1

    def _numbers(self, prefix: str, names: Iterable[str]) -> list[int]:
        return [getattr(self._names, f"{prefix}_{name}") for name in names]

    def poll(self, now: float) -> None:
        names = self._names
        for message in self._port.receive(now):
            if message.get_srcComponent() == names.MAV_COMP_ID_AUTOPILOT1:
                self._survey(now, message)
                if message.get_srcSystem() == self._port.system and not self.problem:
                    self._take(now, message)
        self._forget_old_wind(now)
        if now - self._validity_heard > _VALIDITY_STALE_S:
            self.vehicle.position_valid, self._validity_gap_s = None, math.inf
        if self.vehicle.restarts != self._restarts:
            self._restarts, self.parameters = self.vehicle.restarts, {}
        if not self._port.system:
            self._bind(now)
        if now - self._greeted >= 1:
            self._greeted = now
            self._port.send(
                "heartbeat",
                names.MAV_TYPE_ONBOARD_CONTROLLER,
                names.MAV_AUTOPILOT_INVALID,
                0,
                0,
                names.MAV_STATE_ACTIVE,
            )
            if self._port.system and not self.problem:
                self._ask(now)

    def _survey(self, now: float, message: Any) -> None:
        system, kind = message.get_srcSystem(), message.get_type()
        if kind in ("ODOMETRY", "LOCAL_POSITION_NED"):
            self._located.add(system)
        elif kind == "HEARTBEAT" and message.autopilot != self._names.MAV_AUTOPILOT_INVALID:
            self._beats[system] = self._beats.get(system, (now,))[0], message
            if system == self._port.system:
                self.problem = self._refusal(message)

    def _refusal(self, beat: Any) -> str:
        known = dict(
            zip(self._numbers("MAV_AUTOPILOT", _AUTOPILOTS), _AUTOPILOTS.values(), strict=True)
        )
        name = known.get(beat.autopilot, f"autopilot number {beat.autopilot}")
        return (
            ""
            if beat.autopilot == self._names.MAV_AUTOPILOT_PX4
            else f"System {beat.get_srcSystem()} is {name}, and this bridge flies only PX4."
        )

    def _bind(self, now: float) -> None:
        """Another aircraft's heartbeat may be forwarded here. Ours also sends its position."""
        if not any(now - first >= _LISTEN_S for first, _ in self._beats.values()):
            return
        ours = sorted(self._located & self._beats.keys())
        if len(ours) == 1:
            self._port.system, beat = ours[0], self._beats[ours[0]][1]
            self.problem = self._refusal(beat)
            if not self.problem:
                self._take(now, beat)
        elif ours:
            self.problem = f"Systems {' and '.join(map(str, ours))} are heard; set target_system."
        else:
            refusals = [self._refusal(beat) for _, beat in self._beats.values()]
            self.problem = refusals[0] if all(refusals) else ""

    def _ask(self, now: float) -> None:
        """PX4 sends its origin once, and a message can be lost."""
        vehicle, again = self.vehicle, now - self._refreshed >= _REFRESH_S
        if again or vehicle.origin is None:
            self._send_command(
                "REQUEST_MESSAGE", self._names.MAVLINK_MSG_ID_GPS_GLOBAL_ORIGIN, 0, 0
            )
        for name in PARAMETERS:
            if name not in self.parameters or (again and not vehicle.armed):
                self._port.send("param_request_read", *self._target, name.encode(), -1)
        slow = vehicle.position_gap_s > _SLOW_S or now - self._odometry_heard > 1
        if again and slow and not self._passive:
            for name, rate_hz in _RATES_HZ.items():
                self._ask_for_rate(name, rate_hz)
        if again and self._validity_gap_s > 2 / _VALIDITY_HZ and not self._passive:
            self._ask_for_rate("ESTIMATOR_STATUS", _VALIDITY_HZ)
        self._refreshed = now if again else self._refreshed

    def _ask_for_rate(self, name: str, rate_hz: float) -> None:
        number = getattr(self._names, f"MAVLINK_MSG_ID_{name}")
        self._send_command("SET_MESSAGE_INTERVAL", number, 1e6 / rate_hz, 0)

    def _take(self, now: float, message: Any) -> None:
        kind, vehicle, names = message.get_type(), self.vehicle, self._names
        if kind == "HEARTBEAT" and message.autopilot == names.MAV_AUTOPILOT_PX4:
            vehicle.mode, vehicle.mode_number = _mode(message.custom_mode), message.custom_mode
            vehicle.armed = bool(message.base_mode & names.MAV_MODE_FLAG_SAFETY_ARMED)
            vehicle.status_heard = now
            vehicle.failsafe = message.system_status in self._numbers("MAV_STATE", _IN_TROUBLE)
            self._find_faults(now)
        elif (
            kind == "ODOMETRY"
            and message.frame_id == message.child_frame_id == names.MAV_FRAME_LOCAL_NED
        ):
            self._odometry_heard = now
            vehicle.move(now, message.time_usec / 1e6, *_motion(message), message.reset_counter)
        elif kind == "LOCAL_POSITION_NED" and now - self._odometry_heard > 0.5:
            vehicle.move(now, message.time_boot_ms / 1e3, *_motion(message), None)
        elif kind == "ESTIMATOR_STATUS":
            # The position streams regardless. These flags are its `xy_valid` and `z_valid`.
            needed = names.ESTIMATOR_POS_HORIZ_REL | names.ESTIMATOR_VELOCITY_VERT
            vehicle.position_valid = message.flags & needed == needed
            self._validity_heard, self._validity_gap_s = now, now - self._validity_heard
        elif kind == "ATTITUDE" and math.isfinite(message.yaw):
            vehicle.yaw_ned_rad = message.yaw
        elif (
            kind == "EXTENDED_SYS_STATE"
            and message.landed_state != names.MAV_LANDED_STATE_UNDEFINED
        ):
            vehicle.landed = message.landed_state == names.MAV_LANDED_STATE_ON_GROUND
        elif kind == "GPS_GLOBAL_ORIGIN":
            vehicle.origin = Px4Origin(*_place(message))
        elif kind == "HOME_POSITION":
            vehicle.home = _place(message)
        elif kind == "BATTERY_STATUS" and message.battery_remaining >= 0:
            self._take_battery(now, message)
        elif kind == "WIND_COV":
            self._take_wind(now, message.wind_x, message.wind_y)
        elif kind == "COMMAND_ACK":
            self._take_answer(now, message.command, message.result)
        elif kind == "STATUSTEXT" and message.severity <= names.MAV_SEVERITY_WARNING:
            vehicle.remarks.append((now, message.text.strip()))
        elif kind == "SYS_STATUS":
            vehicle.unhealthy = _unhealthy(names, message, vehicle.armed)
        elif kind == "PARAM_VALUE" and message.param_id in PARAMETERS:
            value = message.param_value  # PX4 sends an integer's bytes as they are
            whole = struct.unpack("<i", struct.pack("<f", value))[0]
            self.parameters[message.param_id] = (
                value if message.param_type == names.MAV_PARAM_TYPE_REAL32 else whole
            )
            given = self.parameters.get
            acts = given("GF_ACTION", 0) > 1  # more than a warning
            vehicle.fence = given("GF_MAX_HOR_DIST", 0) * acts, given("GF_MAX_VER_DIST", 0) * acts

    def _take_battery(self, now: float, message: Any) -> None:
        """Of several, the emptiest counts."""
        self._batteries[message.id] = now, message
        live = [each for heard, each in self._batteries.values() if now - heard < _REFRESH_S]
        worst = min(live, key=lambda each: each.battery_remaining)
        self.vehicle.battery = Battery(
            now, worst.battery_remaining / 100, worst.time_remaining or None
        )
        self._find_faults(now)

    def _find_faults(self, now: float) -> None:
        """MAVLink has no flags for them, so they are worked out."""
        vehicle = self.vehicle
        flat = any(
            each.charge_state in self._numbers("MAV_BATTERY_CHARGE_STATE", _FLAT)
            for heard, each in self._batteries.values()
            if now - heard < _REFRESH_S
        )
        said = any(
            "geofence" in text.lower()
            for heard, text in vehicle.remarks
            if now - heard < _REFRESH_S
        )
        # Of a fence that was drawn, only the text tells; it is taken to last as long as the failsafe.
        drawn = (
            not any(vehicle.fence)
            and vehicle.failsafe
            and (said or Trouble.GEOFENCE in vehicle.faults)
        )
        vehicle.faults = {
            name
            for name, found in (
                (Trouble.BATTERY, flat),
                (Trouble.GEOFENCE, vehicle.outside_fence or drawn),
            )
            if found
        }

    def send_setpoint(self, ned: Floats, velocity_ned: Floats, yaw_ned_rad: float) -> None:
        stamp_ms = int(self.vehicle.clock_s * 1e3) % 2**32
        mask = sum(self._numbers("POSITION_TARGET_TYPEMASK", _NOT_SET))
        header = stamp_ms, *self._target, self._names.MAV_FRAME_LOCAL_NED, mask
        self._port.send(
            "set_position_target_local_ned", *header, *ned, *velocity_ned, 0, 0, 0, yaw_ned_rad, 0
        )

    def _send_command(self, name: str, *parameters: float) -> int:
        number: int = getattr(self._names, f"MAV_CMD_{name}")
        self._port.send("command_long", *self._target, number, 0, *parameters, 0, 0, 0, 0)
        return number

    def _result_number(self, name: str) -> int | None:
        return getattr(self._names, f"MAV_RESULT_{name}", None)

    def tell_pilot(self, text: str, urgent: bool) -> None:
        data = text.encode("ascii", "replace")
        # A chunk that is not full ends the text.
        chunks = [data[at : at + _TEXT_BYTES] for at in range(0, len(data) + 1, _TEXT_BYTES)]
        self._texts = self._texts % 60_000 + 1
        for number, chunk in enumerate(chunks if self._port.system else ()):
            self._port.send(
                "statustext",
                self._names.MAV_SEVERITY_WARNING if urgent else self._names.MAV_SEVERITY_NOTICE,
                chunk,
                self._texts * (len(chunks) > 1),
                number,
            )

    def source(self, what: str) -> str:
        if what == "validity":
            return f"ESTIMATOR_STATUS on {self._port.name}"
        silent = what == "status" and (self._port.system or not self._beats)
        return f"{'HEARTBEAT' if silent else 'ODOMETRY or LOCAL_POSITION_NED'} on {self._port.name}"

    def close(self) -> None:
        self._port.close()
