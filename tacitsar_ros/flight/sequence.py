"""The flight sequence: one call to `step` for each setpoint. Time is an argument."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.flight.authority import Authority, State
from tacitsar_ros.flight.follower import Follower
from tacitsar_ros.flight.frames import GlobalAnchor, LocalAnchor, swap_enu_ned, swap_yaw_rad
from tacitsar_ros.flight.link import Link
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.sortie import GESTURE, TRANSIT, Cue, Leg, SortiePlanner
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
        self.link, self.settings, self.sorties, self._earth = link, settings, sorties, earth
        self.authority = Authority(settings)
        self.motion: Motion | None = None
        self.home: Floats | None = None
        self.activity = "no goal yet"
        self.refusal = self.warning = ""
        self.hold_reason = ""  # set by the caller, to stop where it is
        self.her: Floats | None = None  # her latest position, if it is known
        self._path: Floats | None = None
        self._cue: Cue | None = None
        self._changed = False
        self._follower: Follower | None = None
        self._held: Floats | None = None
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
            self._lay_out(self.motion.position, path, None)
        except TacitsarError as error:
            self.refusal = f"Refused a goal: {error}"
        else:
            self._changed |= self._path is None or not np.array_equal(path, self._path)
            self._path, self.refusal = path, ""

    def signal(self, cue: Cue | None) -> None:
        """Fly this gesture before the next transit."""
        self._cue, self._changed = cue, True
        self._abandon_gesture()

    def cancel(self) -> None:
        """Forget the goal, and hold position."""
        self._path = None
        self.signal(None)

    def set_airspace(self, airspace: Airspace) -> None:
        self.sorties = replace(self.sorties, airspace=airspace)
        if self._follower is None or not airspace.is_clear(self._follower.remaining()):
            self._changed = True
            self._abandon_gesture()

    def _abandon_gesture(self) -> None:
        if self._follower:
            self._follower.legs = [leg._replace(phase=TRANSIT) for leg in self._follower.legs]

    def _lay_out(self, start: Floats, path: Floats, cue: Cue | None) -> list[Leg]:
        self._check_limits(path)
        if np.hypot(*np.diff(path[:, :2], axis=0).T).sum() > 20 * self.settings.max_range:
            raise InvalidInput("the route is over 20 times as long as max_range.")
        legs = self.sorties.to(start, path, cue)
        # The pilot may have left the vehicle outside the limits; it may fly back in.
        self._check_limits(np.vstack([leg.trajectory.points for leg in legs]), start)
        return legs

    def _check_limits(self, points: Floats, start: Floats | None = None) -> None:
        assert self.home is not None
        reach, ceiling, airspace = (
            self.settings.max_range,
            self.settings.ceiling,
            self.sorties.airspace,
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
        has_goal = self._path is not None and not self.hold_reason
        if command := self.authority.step(now, vehicle, anchor is not None, has_goal):
            self.link.send_command(command)

        grounded = not vehicle.armed or (
            vehicle.landed and not (self.settings.auto_arm and has_goal)
        )
        if self.motion and anchor and self.authority.state == State.IN_CONTROL and not grounded:
            position, velocity = self._next_setpoint(seconds, self.motion)
            self.link.send_setpoint(
                anchor.to_ned(position), swap_enu_ned(velocity), self._yaw_ned_rad
            )
            return
        self._follower, self._held, self._changed = None, None, True
        self._yaw_ned_rad = vehicle.yaw_ned_rad
        self.activity = "on the ground" + ("" if self.settings.auto_arm else "; take off by hand")
        if self.authority.streaming:
            # PX4 takes off towards any setpoint that is above it, even by noise.
            below = np.array([0, 0, 1.0 if vehicle.landed else 0])
            self.link.send_setpoint(vehicle.ned + below, np.zeros(3), vehicle.yaw_ned_rad)

    def _next_setpoint(self, seconds: float, motion: Motion) -> tuple[Floats, Floats]:
        if self._held is None:
            # Where it comes to rest, if the pilot hands it over while it moves.
            braking_s = float(np.linalg.norm(motion.velocity)) / self.sorties.motion.acceleration
            self._held = motion.position + motion.velocity * braking_s / 2
        follower = self._follower
        if follower and follower.phase == GESTURE and self._too_near(follower):
            self.signal(None)
            self.warning = "The gesture was cut short, as she came too near."
        # A new path waits for the gesture, and then for the vehicle to stop.
        if follower and follower.phase == TRANSIT and not self._changed:
            self._cue = None
        gesturing = follower is not None and follower.phase != TRANSIT
        if gesturing and self._changed and follower and len(follower.legs) == 2:
            self._cue = None
        if self._changed and not gesturing and (follower is None or follower.at_rest):
            follower = self._follower = self._start(self._held)
            gesturing = follower is not None and follower.phase != TRANSIT
        if follower is None:
            self.activity = "holding position, with no goal"
            return self._held, np.zeros(3)
        go = not self.hold_reason and (gesturing or not self._changed)
        follower.advance(seconds, motion.position, go)
        self._held, velocity = follower.setpoint
        self.activity = (
            "waiting at the goal" if follower.arrived(motion.position) else follower.phase
        )
        if self.hold_reason:
            self.activity = f"holding position: {self.hold_reason}"
        return self._held, velocity

    def _too_near(self, follower: Follower) -> bool:
        keep_m = self.sorties.gesture.min_distance
        # The margin covers braking, and her next steps.
        return self.her is not None and math.dist(self.her, follower.setpoint[0][:2]) < 1.4 * keep_m

    def _start(self, start: Floats) -> Follower | None:
        self._changed = False
        if self._path is None:
            return None
        cue = self._cue and self._cue._replace(her=self._cue.her if self.her is None else self.her)
        for attempt in (cue, None):
            try:
                legs = self._lay_out(start, self._path, attempt)
            except TacitsarError as error:
                self.refusal = f"Refused a goal: {error}"
                continue
            self.refusal = ""
            if cue:
                missing = self.sorties.gesture.repeats and len(legs) == 1
                self.warning = "There is no room for the gesture; lights alone." if missing else ""
            return Follower(legs, self.sorties.motion.acceleration)
        return None
