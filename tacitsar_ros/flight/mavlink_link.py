"""The link to PX4 over MAVLink."""

import contextlib
import math
import os
import re
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.flight.link import Command, Link, Mode
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.settings.errors import InvalidInput

_ONBOARD_COMPUTER, _ONBOARD_CONTROLLER, _NOT_AN_AUTOPILOT = 191, 18, 8
_LOCAL_NED = 1
_POSITION_VELOCITY_YAW = 64 | 128 | 256 | 2048  # the bits name what is ignored
_ARMED, _ON_GROUND = 128, 1
_IN_TROUBLE = (5, 6, 8)  # critical, emergency, flight termination
_AUTO, _OFFBOARD, _LOITER = 4, 6, 3
_REQUEST_MESSAGE, _GPS_GLOBAL_ORIGIN = 512, 49
_MOST_MESSAGES_A_POLL = 2000


def _mode(custom_mode: int) -> Mode:
    main, sub = custom_mode >> 16 & 255, custom_mode >> 24
    if main == _AUTO:
        return Mode.HOLD if sub == _LOITER else Mode.AUTOMATIC
    return Mode.OFFBOARD if main == _OFFBOARD else Mode.PILOTED


class MavlinkLink(Link):
    def __init__(self, settings: FlightSettings, wants_origin: bool = False) -> None:
        super().__init__()
        os.environ["MAVLINK20"] = "1"  # read at import; ODOMETRY needs it
        try:
            from pymavlink import mavutil
        except ImportError:
            raise InvalidInput(
                "link: mavlink needs pymavlink; run: pip install pymavlink pyserial"
            ) from None
        self._name, self._system = settings.connection, settings.target_system
        # pymavlink would read a regular file as a log, or run it.
        if not re.match(r"udp(in|out)?:.+:\d+$|/dev/", self._name):
            raise InvalidInput(
                f"connection: '{self._name}' is not udpin:HOST:PORT, udpout:HOST:PORT or /dev/..."
            )
        try:
            self._port = mavutil.mavlink_connection(
                self._name, settings.baud, self._system or 1, _ONBOARD_COMPUTER, dialect="common"
            )
        except (OSError, ImportError, ValueError, OverflowError) as error:
            raise InvalidInput(f"connection: cannot open '{self._name}': {error}") from None
        self._wants_origin = wants_origin
        self._greeted = self._odometry_heard = -math.inf

    def poll(self, now: float) -> None:
        # A failing port shows as silence, to which the sequence has its answer.
        with contextlib.suppress(OSError):
            for _ in range(_MOST_MESSAGES_A_POLL):
                if (message := self._port.recv_msg()) is None:
                    break
                self._take(now, message)
            if now - self._greeted >= 1:
                self._greeted = now
                self._port.mav.heartbeat_send(_ONBOARD_CONTROLLER, _NOT_AN_AUTOPILOT, 0, 0, 4)
                if self._wants_origin and self._system and self.vehicle.origin is None:
                    self.send_command((_REQUEST_MESSAGE, (_GPS_GLOBAL_ORIGIN, 0, 0)))

    def _take(self, now: float, message: Any) -> None:
        kind, vehicle = message.get_type(), self.vehicle
        beat = kind == "HEARTBEAT" and message.autopilot != _NOT_AN_AUTOPILOT
        if beat and not self._system and message.get_srcComponent() == 1:
            self._system = self._port.mav.srcSystem = message.get_srcSystem()
        if (message.get_srcSystem(), message.get_srcComponent()) != (self._system, 1):
            return
        if beat:
            vehicle.mode, vehicle.status_heard = _mode(message.custom_mode), now
            vehicle.armed = bool(message.base_mode & _ARMED)
            vehicle.failsafe = message.system_status in _IN_TROUBLE
        elif kind == "ODOMETRY" and message.frame_id == message.child_frame_id == _LOCAL_NED:
            self._odometry_heard = now
            vehicle.move(now, message.time_usec / 1e6, *_motion(message), message.reset_counter)
        elif kind == "LOCAL_POSITION_NED" and now - self._odometry_heard > 0.5:
            vehicle.move(now, message.time_boot_ms / 1e3, *_motion(message), None)
        elif kind == "ATTITUDE" and math.isfinite(message.yaw):
            vehicle.yaw_ned_rad = message.yaw
        elif kind == "EXTENDED_SYS_STATE":
            vehicle.landed = message.landed_state == _ON_GROUND
        elif kind == "GPS_GLOBAL_ORIGIN":
            vehicle.origin = message.latitude / 1e7, message.longitude / 1e7, message.altitude / 1e3

    def send_setpoint(self, ned: Floats, velocity_ned: Floats, yaw_ned_rad: float) -> None:
        stamp_ms = int(self.vehicle.clock_s * 1e3) % 2**32
        header = stamp_ms, self._system, 1, _LOCAL_NED, _POSITION_VELOCITY_YAW
        with contextlib.suppress(OSError):
            self._port.mav.set_position_target_local_ned_send(
                *header, *ned, *velocity_ned, 0, 0, 0, yaw_ned_rad, 0
            )

    def send_command(self, command: Command) -> None:
        with contextlib.suppress(OSError):
            self._port.mav.command_long_send(
                self._system, 1, command[0], 0, *command[1], 0, 0, 0, 0
            )

    def source(self, what: str) -> str:
        message = "HEARTBEAT" if what == "status" else "ODOMETRY or LOCAL_POSITION_NED"
        return f"{message} on {self._name}"

    def close(self) -> None:
        self._port.close()


def _motion(message: Any) -> tuple[Floats, Floats]:
    return np.array([message.x, message.y, message.z]), np.array(
        [message.vx, message.vy, message.vz]
    )
