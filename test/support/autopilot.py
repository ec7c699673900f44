"""A MAVLink autopilot on loopback, with the habits of PX4 1.17 and its defaults on hardware.

The names in brackets are the parts of PX4's source that have each habit.

- It accepts every mode change before it decides, and reports its mode once a second (Commander).
- A second after the stream stops it returns, and it re-enters Offboard by itself if the stream
  comes back. Any mode that is asked for cancels a failsafe, though its cause lasts (failsafe).
- It disarms after landing, and goes back to the mode that it had before (UserModeIntention).
- It sends texts only where it hears a ground station (streams/STATUSTEXT), and its origin only
  once unless asked (streams/GPS_GLOBAL_ORIGIN).
- The gripper answers "in progress", and then "accepted", whether or not anything fell
  (payload_deliverer).
- Its position streams whether it is valid or not. Only ESTIMATOR_STATUS tells, once a second unless
  asked for more (streams/ODOMETRY, ekf_helper). With none it cannot stay in Offboard (offboardCheck).
- When GNSS returns, its position is reset to the truth (gps_control).
- It sends the wind only if EKF2_DRAG_CTRL is set (EKF2), and ignores a parameter that it lacks.
"""

import contextlib
import math
import socket
import struct
import threading
import time

import numpy as np
from pymavlink.dialects.v20 import common

from tacitsar_ros.flight.px4.projection import Px4Origin

MODES = {"position": 3 << 16, "offboard": 6 << 16}
MODES |= {name: sub << 24 | 4 << 16 for name, sub in (("hold", 3), ("return", 5), ("land", 6))}
DEFAULTS = {
    "COM_LOW_BAT_ACT": 0,
    "BAT_CRIT_THR": 0.07,
    "COM_OBL_RC_ACT": 0,
    "COM_OF_LOSS_T": 1.0,
    "RTL_RETURN_ALT": 60.0,
    "GF_ACTION": 2,
    "GF_MAX_HOR_DIST": 0.0,
    "GF_MAX_VER_DIST": 0.0,
    "COM_RC_OVERRIDE": 1,
    "COM_RC_IN_MODE": 3,
    "COM_RCL_EXCEPT": 0,
    "NAV_RCL_ACT": 2,
    "EKF2_DRAG_CTRL": 0,
    "BAT_AVRG_CURRENT": 15.0,
    "MAV_0_FORWARD": 1,
    "MAV_1_FORWARD": 0,
    "MAV_2_FORWARD": 0,
    "MAV_2_MODE": 0,
}
_COMPASS, _PREARM = 4, 1 << 28
_VALID, _NO_POSITION = 0b111111, 0b100101  # ESTIMATOR_STATUS's flags


def free_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Autopilot:
    """`step` takes the time that modes and timeouts follow; it flies `speedup` times as fast."""

    def __init__(self, origin=(47.0, 8.0, 400.0), speedup=1.0, system=1):
        self.port, self.origin, self.speedup = free_port(), origin, speedup
        self.connection = f"udpin:127.0.0.1:{self.port}"
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.bind(("127.0.0.1", 0))
        self._socket.setblocking(False)
        self._mav = common.MAVLink(self, system, 1)
        self.make, self.parameters = 12, dict(DEFAULTS)
        self.mode, self.armed, self.failsafe, self.landed = "hold", False, False, True
        self.refuses_offboard = self.bad_compass = self.mute = self.normal_rates = False
        self.says_landed = self.has_gripper = self.knows_capacity = True
        self.position_valid = self.says_validity = self.says_home = True
        self.wind_ned, self._validity_every_s, self._validity_sent = (0.0, 0.0), 1.0, -1.0
        self.origins_lost, self.charge, self.endurance_s = 0, 1.0, 1e5
        self.ground = lambda east, north: 0.0
        self.ned, self.velocity = np.zeros(3), np.zeros(3)  # the truth
        self.home, self._zero = np.zeros(3), np.zeros(3)  # `_zero` is that of its local frame
        self.error, self.resets = np.zeros(3), 0  # of the estimate
        self.commands, self.setpoint_times, self.track, self.modes = [], [], [], []
        self.releases, self.texts = [], []
        self.yaw = 0.5
        self.setpoint = self._gripping = self._touched = None
        self._chosen, self._causes = "hold", set()
        self.now, self.clock, self._beat, self._booted = None, 1.0, -1.0, None

    def write(self, data):
        if not self.mute:
            self._socket.sendto(data, ("127.0.0.1", self.port))

    def read(self):
        return self._socket.recv(4096)

    @property
    def enu(self):
        return np.array([self.ned[1], self.ned[0], -self.ned[2]])

    @property
    def streamed(self):
        return bool(self.setpoint_times) and self.now - self.setpoint_times[-1] < 1

    def select(self, mode):
        """As the pilot's switch does."""
        if mode != "offboard" or (
            self.streamed and self.position_valid and not self.refuses_offboard
        ):
            self.mode, self.failsafe = mode, False
            self._chosen = self._chosen if mode in ("land", "return") else mode
        return self.mode == mode

    def hover(self, height=30.0):
        self.armed, self.landed, self.home = True, False, self.ned.copy()
        self.ned[2] -= height

    def reset_estimate(self, jump_ned):
        self.error, self.resets = self.error + jump_ned, self.resets + 1

    def regain_gnss(self):
        self.position_valid = True
        self.reset_estimate(-self.error)

    def reboot(self):
        """On the ground. Its local frame begins anew, where it stands."""
        self.mode, self.armed, self.failsafe, self._chosen = "hold", False, False, "hold"
        self._zero, self.home, self.error = self.ned.copy(), self.ned.copy(), np.zeros(3)
        self.clock, self.resets, self._booted, self._validity_every_s = 1.0, 0, self.now, 1.0
        self._send_origin()

    def _on_earth(self, ned):
        lat, lon = Px4Origin(*self.origin).to_lat_lon(ned[1], ned[0])
        return round(lat * 1e7), round(lon * 1e7), round((self.origin[2] - ned[2]) * 1e3)

    def _send_origin(self):
        self.origins_lost -= 1
        if self.origins_lost < 0:
            self._mav.gps_global_origin_send(*self._on_earth(self._zero))

    def _receive(self):
        with contextlib.suppress(BlockingIOError):
            while data := self.read():
                for message in self._mav.parse_buffer(data) or ():
                    if getattr(message, "target_system", 0) in (0, self._mav.srcSystem):
                        self._take(message.get_type(), message)

    def _take(self, kind, message):
        if kind == "SET_POSITION_TARGET_LOCAL_NED":
            assert message.coordinate_frame == 1 and not message.type_mask & 7
            self.setpoint = message
            self.setpoint_times.append(self.now)
        elif kind == "COMMAND_LONG":
            self._obey(message)
        elif kind == "STATUSTEXT":
            self.texts.append((self.texts.pop() if message.chunk_seq else "") + message.text)
        elif kind == "PARAM_SET":
            self.commands.append(f"set {message.param_id}")
        elif kind == "PARAM_REQUEST_READ" and message.param_id in self.parameters:
            value = self.parameters[message.param_id]
            real = isinstance(value, float)
            value = value if real else struct.unpack("<f", struct.pack("<i", value))[0]
            self._mav.param_value_send(message.param_id.encode(), value, 9 if real else 6, 8, 0)

    def _obey(self, command):
        if command.command == 176:
            self._mav.command_ack_send(176, 0)
            wanted = int(command.param3) << 24 | int(command.param2) << 16
            mode = next(name for name, code in MODES.items() if code == wanted)
            self.commands.append(mode)
            self._mav.command_ack_send(176, 0 if self.select(mode) else 1)
        elif command.command == 400:
            self.commands.append("arm")
            if not self.armed and self.now - self._booted > 4 and not self.bad_compass:
                self.armed, self.home = True, self.ned.copy()
            self._mav.command_ack_send(400, 0 if self.armed else 1)
        elif command.command == 211:
            self.commands.append("release")
            self._mav.command_ack_send(211, 5 if self.has_gripper else 4)
            self._gripping = self.now if self.has_gripper else None
        elif command.command == 511:
            self.normal_rates &= command.param1 != 331
            if command.param1 == 230:
                self._validity_every_s = command.param2 / 1e6
        elif command.command == 512:
            self._send_origin()

    def _wanted_velocity(self):
        if self.mode == "offboard":
            aim = self.setpoint
            at = self.ned - self._zero + self.error
            return np.array([aim.x + aim.vx, aim.y + aim.vy, aim.z + aim.vz]) - at
        way = (self.home - self.ned) * [1, 1, 0]
        if self.mode == "land" or (self.mode == "return" and math.hypot(*way) < 1):
            return np.array([0, 0, 1.5])
        if self.mode == "return":
            climb = min(self.home[2] - self.parameters["RTL_RETURN_ALT"] - self.ned[2], 0)
            return way / 2 if climb > -1 else np.array([0, 0, climb])
        return np.zeros(3)

    def _fly(self, seconds):
        self.clock += seconds
        if not self.armed:
            self._touched = None
            return
        self.charge = max(self.charge - seconds / self.endurance_s, 0)
        wanted = self._wanted_velocity()
        wanted[:2] *= min(1, 12 / max(math.hypot(*wanted[:2]), 1e-9))
        wanted[2] = min(max(wanted[2], -3), 1.5)
        if self.landed and wanted[2] >= 0:
            if self._touched and self.clock - self._touched > 2:
                self.armed, self.failsafe, self.mode = False, False, self._chosen
            return
        self.velocity += np.clip(4 * (wanted - self.velocity), -4, 4) * seconds
        self.ned += self.velocity * seconds
        self.landed = -self.ned[2] <= self.ground(*self.ned[1::-1]) and self.velocity[2] > 0
        self.track.append(self.enu)
        if self.landed:
            self.ned[2], self.velocity[:] = -self.ground(*self.ned[1::-1]), 0
            self._touched = self.clock

    def _fail_safe(self):
        given, causes = self.parameters, {}
        if self.armed and 0 < given["GF_MAX_HOR_DIST"] < math.dist(self.ned[:2], self.home[:2]):
            causes["geofence"] = {2: "hold", 3: "return"}.get(given["GF_ACTION"])
        if self.armed and self.charge < given["BAT_CRIT_THR"] and given["COM_LOW_BAT_ACT"]:
            causes["battery"] = "return"
        for cause in causes.keys() - self._causes:
            self.mode, self.failsafe = causes[cause], cause
        self._causes = set(causes)
        if self.mode == "offboard" and self.armed and not self.position_valid:
            self.mode, self.failsafe = "land", "position"
        elif self.mode == "offboard" and self.armed and not self.streamed:
            self.mode, self.failsafe = "return", "stream"
        elif self.failsafe == "geofence" and self._chosen == "offboard" and not self.streamed:
            self.mode = "return"  # the worse of two failsafes acts
        elif self.failsafe == "stream" and self.streamed:
            self.mode, self.failsafe = "offboard", False

    def _report(self):
        mav, at = self._mav, self.ned - self._zero + self.error
        if self.says_validity and self.now - self._validity_sent >= self._validity_every_s - 1e-6:
            self._validity_sent = self.now
            mav.estimator_status_send(0, _VALID if self.position_valid else _NO_POSITION, *[0] * 8)
        if self.now - self._beat >= 1:
            self._beat, state = self.now, 5 if self.failsafe else 4 if self.armed else 3
            mav.heartbeat_send(2, self.make, 1 + 128 * self.armed, MODES[self.mode], state)
            health = 0 if self.bad_compass else _COMPASS | _PREARM
            mav.sys_status_send(_COMPASS, _COMPASS, health, *[0] * 10)
            left = round(self.charge * self.endurance_s) * self.knows_capacity
            level = 3 if self.charge < self.parameters["BAT_CRIT_THR"] else 1
            charge = round(self.charge * 100)
            mav.battery_status_send(0, 1, 1, 0, [0] * 10, 0, 0, 0, charge, left, level)
            if self.parameters["EKF2_DRAG_CTRL"] and not self.landed:
                mav.wind_cov_send(0, *self.wind_ned, *[0] * 6)
            if self.says_home:
                mav.home_position_send(*self._on_earth(self.home), 0, 0, 0, [1, 0, 0, 0], 0, 0, 0)
            mav.extended_sys_state_send(0, (1 if self.landed else 2) * self.says_landed)
            if self.normal_rates:
                mav.local_position_ned_send(int(self.clock * 1e3), *at, *self.velocity)
        if self.mode == "offboard" and self.setpoint and not self.landed:
            self.yaw = self.setpoint.yaw
        mav.attitude_send(0, 0, 0, self.yaw, 0, 0, 0)
        if not self.normal_rates:
            motion, unknown = (*at, [1, 0, 0, 0], *self.velocity, 0, 0, 0), [0] * 21
            mav.odometry_send(int(self.clock * 1e6), 1, 1, *motion, unknown, unknown, self.resets)

    def step(self, now):
        seconds = 0 if self.now is None else (now - self.now) * self.speedup
        self.now, self._booted = now, now if self._booted is None else self._booted
        self._receive()
        self._fail_safe()
        if self.modes[-1:] != [self.mode]:
            self.modes.append(self.mode)
        for _ in range(parts := int(seconds / 0.13) + 1):
            self._fly(seconds / parts)
        if self._gripping and now - self._gripping > 1:
            self._gripping = None
            self.releases.append(self.enu)
            self._mav.command_ack_send(211, 0)
        self._report()

    @contextlib.contextmanager
    def running(self):
        """Step in real time, on a thread."""
        stop = threading.Event()

        def loop():
            while not stop.wait(0.02):
                self.step(time.monotonic())

        thread = threading.Thread(target=loop)
        thread.start()
        try:
            yield self
        finally:
            stop.set()
            thread.join()
            self.close()

    def close(self):
        self._socket.close()
