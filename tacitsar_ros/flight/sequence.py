"""The flight sequence: one call to `step` for each setpoint. Time is an argument."""

import math
from typing import NamedTuple

import numpy as np

from tacitsar_ros.alerts.autopilot import Control
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.flight.authority import Authority, State
from tacitsar_ros.flight.endurance import Endurance
from tacitsar_ros.flight.errands import Delivery, Homing, WayHome
from tacitsar_ros.flight.frames import swap_enu_ned, swap_yaw_rad
from tacitsar_ros.flight.limits import check_limits
from tacitsar_ros.flight.link import Link, Verb
from tacitsar_ros.flight.placement import Placement
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.mission.decision import DELIVERING, GOING_HOME, NONE, OUT_OF_TIME
from tacitsar_ros.mission.inputs import GO_HOME
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.navigator import Navigator
from tacitsar_ros.motion.sortie import Cue, Leg, SortiePlanner
from tacitsar_ros.settings.errors import InvalidInput, TacitsarError

_LONGEST_STEP_S = 0.5
_RECKON_EVERY_S = 1.0
_CALLED_HOME, _NO_PLANNER = "the mission says so", "the planner is silent"
# Of the reserve. A planner that lives turns for home first, and so can give a last signal.
_PLANNER_FIRST = 0.9


class Motion(NamedTuple):
    """The vehicle in the map frame."""

    position: Floats
    velocity: Floats
    yaw_rad: float


class FlightSequence:
    """Flies the latest accepted path whenever `Authority` allows it, until it must go home."""

    def __init__(
        self,
        link: Link,
        settings: FlightSettings,
        sorties: SortiePlanner,
        earth: tuple[Georeference, float] | None = None,
        mission: MissionSettings | None = None,
    ) -> None:
        self.link, self.settings, self.mission = link, settings, mission or MissionSettings()
        self.authority, self.navigator = Authority(settings), Navigator(sorties, self._check_legs)
        self.placement = Placement(settings, earth)
        self.motion: Motion | None = None
        self.flight_time: float | None = None
        self.homing: Homing | None = None
        self.delivery: Delivery | None = None
        # The caller sets these three.
        self.hold_reason = ""  # to stop where it is
        self.mission_state = ""
        self.planner_silent_s = 0.0
        self._path: Floats | None = None
        self._endurance, self._way_home = Endurance(), WayHome(self.navigator)
        self._reckoned = -math.inf
        self._has_flown, self._restarts = False, 0
        self._clock_s: float | None = None
        self._yaw_ned_rad = 0.0

    def fly(self, path: Floats, frame: str, *, old: bool = False) -> None:
        """Take a new path, or refuse it and carry on as before. One that is `old` launches nothing."""
        navigator = self.navigator
        try:
            if frame != self.settings.map_frame:
                raise InvalidInput(f"it is in frame '{frame}', not '{self.settings.map_frame}'.")
            if len(path) == 0 or not np.all(np.isfinite(path)):
                raise InvalidInput("it is empty, or holds NaN or infinity.")
            assert self.motion is not None
            path, start = self._lifted(path), self.motion.position
            self._check_limits(path)
            if np.hypot(*np.diff(path[:, :2], axis=0).T).sum() > 20 * self.settings.max_range:
                raise InvalidInput("the route is over 20 times as long as max_range.")
            self._check_limits(_points(navigator.sorties.to(start, path)), start)
        except TacitsarError as error:
            if not self.homing:
                navigator.refusal = f"Refused a goal: {error}"
            return
        self._path = path
        if not self.homing:
            navigator.fly(path)
        if old and self.link.vehicle.on_ground:
            self.authority.refuse_old_goal()

    def cancel(self) -> None:
        """Forget the goal, and hold position."""
        self._path = None
        if not self.homing:
            self.navigator.cancel()

    def show(self, kind: str, cue: Cue) -> None:
        """On a way home of its own choosing, there is no time for gestures."""
        self.navigator.show(
            NONE if self.homing and self.homing.reason != _CALLED_HOME else kind, cue
        )

    @property
    def errand(self) -> str:
        """What the planner must be told, as a command of its own; empty if nothing."""
        if self.homing and self.homing.reason not in (_CALLED_HOME, _NO_PLANNER):
            return GO_HOME
        return self.delivery.outcome if self.delivery else ""

    def _lifted(self, path: Floats) -> Floats:
        """With no elevation model, the ground is taken to be no lower than the launch."""
        sorties, launch_z = self.navigator.sorties, self.placement.launch_z
        if sorties.airspace.ground or self.settings.below_launch or launch_z is None:
            return path
        z = np.array([sorties.level_z(each) for each in path])
        return np.column_stack(
            [path[:, :2], np.maximum(z, launch_z + np.minimum(z, sorties.motion.altitude))]
        )

    def _check_legs(self, legs: list[Leg], start: Floats) -> None:
        if not self.homing:
            self._check_limits(_points(legs), start)

    def _check_limits(self, points: Floats, start: Floats | None = None) -> None:
        home, airspace = self.placement.centre, self.navigator.sorties.airspace
        assert home is not None
        check_limits(points, self.settings, self.link.vehicle, airspace, home, start)

    def step(self, now: float) -> None:
        self.link.poll(now)
        vehicle, placement, navigator = self.link.vehicle, self.placement, self.navigator
        seconds = min(max(vehicle.clock_s - (self._clock_s or vehicle.clock_s), 0), _LONGEST_STEP_S)
        self._clock_s, self.motion = vehicle.clock_s, None
        placement.update(
            vehicle, hears := self.authority.hears(now, vehicle), navigator.sorties.airspace
        )
        if placement.known and hears:
            velocity, yaw = swap_enu_ned(vehicle.velocity_ned), swap_yaw_rad(vehicle.yaw_ned_rad)
            self.motion = Motion(placement.to_map(vehicle.ned), velocity, yaw)
        self.flight_time = self._endurance.seconds(now, vehicle)
        self._end_flight()
        silent = self.planner_silent_s > self.settings.planner_timeout
        hold = (
            self.hold_reason
            or placement.problem
            or (_NO_PLANNER if silent and not self.homing else "")
        )
        has_goal = (
            self._path is not None
            and not hold
            and self.mission_state not in (GOING_HOME, OUT_OF_TIME)
        )
        if command := self.authority.step(now, vehicle, placement.known, has_goal):
            self.link.command(command)

        grounded = vehicle.on_ground and not (
            vehicle.armed and self.authority.launching and has_goal
        )
        if self.motion and self.authority.state == State.IN_CONTROL and not grounded:
            self._run_errands(now, self.motion.position)
            position, velocity = navigator.setpoint(seconds, *self.motion[:2], hold.rstrip("."))
            self.link.send_setpoint(
                placement.to_ned(position), swap_enu_ned(velocity), self._yaw_ned_rad
            )
            return
        navigator.release()
        self._yaw_ned_rad = vehicle.yaw_ned_rad
        navigator.activity = "on the ground" + (
            "" if self.authority.may_launch else "; take off by hand"
        )
        if self.homing:  # it is laid out again from wherever the pilot leaves it
            self._go_home(self.homing.reason)
        if self.authority.streaming:
            # PX4 takes off towards any setpoint that is above it, even by noise.
            below = np.array([0, 0, 1.0 if vehicle.on_ground else 0])
            self.link.send_setpoint(vehicle.ned + below, np.zeros(3), vehicle.yaw_ned_rad)

    def _end_flight(self) -> None:
        """A goal does not outlast a landing, or a restart of the autopilot."""
        vehicle = self.link.vehicle
        if (self._has_flown and vehicle.on_ground) or vehicle.restarts != self._restarts:
            self.homing = self.delivery = None
            self.cancel()
        self._has_flown, self._restarts = not vehicle.on_ground, vehicle.restarts

    def _go_home(self, reason: str) -> None:
        self.delivery, lands = None, self.settings.auto_land
        self.homing = Homing(reason, self.navigator, self._way_home, self.authority, lands)
        if reason != _CALLED_HOME:
            self.navigator.signal(None)

    def _why_home(self, now: float, position: Floats, home: Floats) -> str:
        vehicle, reason = self.link.vehicle, self.homing.reason if self.homing else ""
        if reason not in ("", _CALLED_HOME, _NO_PLANNER):
            return reason  # the battery does not get better
        if vehicle.faults:
            return f"PX4 has {vehicle.faults_in_words}"
        if self.flight_time is not None and now - self._reckoned >= _RECKON_EVERY_S:
            self._reckoned = now
            way_s = self._way_home.seconds(position, home, (vehicle.wind_ned or (0.0, 0.0))[::-1])
            if self.flight_time < way_s + _PLANNER_FIRST * self.mission.reserve:
                return "the flight time is up"
        if self.planner_silent_s > self.settings.planner_patience:
            return _NO_PLANNER
        return _CALLED_HOME if self.mission_state in (GOING_HOME, OUT_OF_TIME) else ""

    def _run_errands(self, now: float, position: Floats) -> None:
        home, navigator = self.placement.centre, self.navigator
        assert home is not None
        reason = "" if self.link.vehicle.on_ground else self._why_home(now, position, home)
        if reason != (self.homing.reason if self.homing else ""):
            if reason:
                self._go_home(reason)
            else:
                self.homing = None
                self._back_to_orders()
        if self.homing and self.placement.problem:
            self.authority.hand_over(Verb.RETURN, Control.RETURN_NO_HEIGHTS(), now)
        elif self.homing and self.placement.home is None:
            self.authority.hand_over(Verb.RETURN, Control.RETURN_NO_HOME(), now)
        elif self.homing:
            self.homing.step(now, position, home, self.placement.launch_z)
        elif self.mission_state == DELIVERING and self._path is not None:
            self.delivery = self.delivery or Delivery(
                navigator, self.link, self.mission.delivery_height
            )
            airspace = navigator.sorties.airspace
            floor_z = -math.inf if airspace.ground else self.placement.launch_z or 0.0
            self.delivery.step(
                now,
                self._path,
                position,
                max(float(airspace.ground_at(self._path[-1:])[0]), floor_z),
            )
        elif self.delivery:
            self.delivery = None
            self._back_to_orders()

    def _back_to_orders(self) -> None:
        if self._path is None:
            self.navigator.cancel()
        else:
            self.navigator.fly(self._path)


def _points(legs: list[Leg]) -> Floats:
    return np.vstack([leg.trajectory.points for leg in legs])
