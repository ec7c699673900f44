"""The flight sequence: one call to `step` for each setpoint. Time is an argument."""

import math
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.flight.authority import Authority, State
from tacitsar_ros.flight.frames import GlobalAnchor, LocalAnchor, swap_enu_ned, swap_yaw_rad
from tacitsar_ros.flight.link import Link
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.motion.navigator import Navigator
from tacitsar_ros.motion.sortie import Leg, SortiePlanner
from tacitsar_ros.settings.errors import InvalidInput, TacitsarError

_LONGEST_STEP_S = 0.5


class Motion(NamedTuple):
    """The vehicle in the map frame."""

    position: Floats
    velocity: Floats
    yaw_rad: float


class FlightSequence:
    """Flies the latest accepted path whenever `Authority` allows it."""

    def __init__(
        self,
        link: Link,
        settings: FlightSettings,
        sorties: SortiePlanner,
        earth: tuple[Georeference, float] | None = None,
    ) -> None:
        self.link, self.settings, self._earth = link, settings, earth
        self.authority, self.navigator = Authority(settings), Navigator(sorties, self._check_legs)
        self.motion: Motion | None = None
        self.home: Floats | None = None
        self.hold_reason = ""  # set by the caller, to stop where it is
        self._clock_s: float | None = None
        self._yaw_ned_rad = 0.0

    def fly(self, path: Floats, frame: str) -> None:
        """Take a new path, or refuse it and carry on as before."""
        try:
            if frame != self.settings.map_frame:
                raise InvalidInput(f"it is in frame '{frame}', not '{self.settings.map_frame}'.")
            if len(path) == 0 or not np.all(np.isfinite(path)):
                raise InvalidInput("it is empty, or holds NaN or infinity.")
            assert self.motion is not None
            self._check_limits(path)
            if np.hypot(*np.diff(path[:, :2], axis=0).T).sum() > 20 * self.settings.max_range:
                raise InvalidInput("the route is over 20 times as long as max_range.")
            start = self.motion.position
            self._check_legs(self.navigator.sorties.to(start, path), start)
        except TacitsarError as error:
            self.navigator.refusal = f"Refused a goal: {error}"
        else:
            self.navigator.fly(path)

    def _check_legs(self, legs: list[Leg], start: Floats) -> None:
        # The pilot may have left the vehicle outside the limits; it may fly back in.
        self._check_limits(np.vstack([leg.trajectory.points for leg in legs]), start)

    def _check_limits(self, points: Floats, start: Floats | None = None) -> None:
        assert self.home is not None
        reach, ceiling, airspace = (
            self.settings.max_range,
            self.settings.ceiling,
            self.navigator.sorties.airspace,
        )
        if start is not None:
            reach = max(reach, math.dist(start[:2], self.home[:2]) + 1)
            ceiling = max(ceiling, start[2] - airspace.ground_at(start[None])[0] + 1)
        if (farthest := np.hypot(*(points - self.home)[:, :2].T).max()) > reach:
            raise InvalidInput(
                f"it goes {farthest:.4g} m from home, beyond max_range ({reach:g} m)."
            )
        if (highest := (points[:, 2] - airspace.ground_at(points)).max()) > ceiling:
            raise InvalidInput(
                f"it goes {highest:.4g} m above the ground, over the ceiling ({ceiling:g} m)."
            )

    def _anchor(self) -> LocalAnchor | GlobalAnchor | None:
        vehicle = self.link.vehicle
        if self._earth is None:
            return LocalAnchor(vehicle.shift_ned)
        return vehicle.origin and GlobalAnchor(*self._earth, vehicle.origin)

    def step(self, now: float) -> None:
        self.link.poll(now)
        vehicle, anchor = self.link.vehicle, self._anchor()
        seconds = min(max(vehicle.clock_s - (self._clock_s or vehicle.clock_s), 0), _LONGEST_STEP_S)
        self._clock_s = vehicle.clock_s
        self.motion = None
        if anchor and self.authority.hears(now, vehicle):
            velocity, yaw = swap_enu_ned(vehicle.velocity_ned), swap_yaw_rad(vehicle.yaw_ned_rad)
            self.motion = Motion(anchor.to_map(vehicle.ned), velocity, yaw)
            if self.home is None or not vehicle.armed:
                self.home = self.motion.position
        has_goal = self.navigator.path is not None and not self.hold_reason
        if command := self.authority.step(now, vehicle, anchor is not None, has_goal):
            self.link.send_command(command)

        grounded = not vehicle.armed or (
            vehicle.landed and not (self.settings.auto_arm and has_goal)
        )
        if self.motion and anchor and self.authority.state == State.IN_CONTROL and not grounded:
            position, velocity = self.navigator.setpoint(
                seconds, *self.motion[:2], self.hold_reason
            )
            self.link.send_setpoint(
                anchor.to_ned(position), swap_enu_ned(velocity), self._yaw_ned_rad
            )
            return
        self.navigator.release()
        self._yaw_ned_rad = vehicle.yaw_ned_rad
        self.navigator.activity = "on the ground" + (
            "" if self.settings.auto_arm else "; take off by hand"
        )
        if self.authority.streaming:
            # PX4 takes off towards any setpoint that is above it, even by noise.
            below = np.array([0, 0, 1.0 if vehicle.landed else 0])
            self.link.send_setpoint(vehicle.ned + below, np.zeros(3), vehicle.yaw_ned_rad)
