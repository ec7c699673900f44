"""The flight sequence: one order in, one state out, and a `step` for each setpoint.

Time is an argument. `Order.started` is on the same clock.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.flight.authority import Authority, State
from tacitsar_ros.flight.delivery import Delivery
from tacitsar_ros.flight.endurance import Endurance
from tacitsar_ros.flight.envelope import Envelope
from tacitsar_ros.flight.frames import swap_enu_ned, swap_yaw_rad
from tacitsar_ros.flight.going_home import GoingHome
from tacitsar_ros.flight.link import Link, Verb
from tacitsar_ros.flight.people import People
from tacitsar_ros.flight.placement import Placement
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.formats.log import flight as log
from tacitsar_ros.mission.decision import FOLLOW, NONE
from tacitsar_ros.mission.seam import Flyer, Load, Order, Task, UavState
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.gate import Gate
from tacitsar_ros.motion.heading import turned_rad
from tacitsar_ros.motion.navigator import Navigator
from tacitsar_ros.motion.sortie import Cue, Leg, SortiePlanner
from tacitsar_ros.settings.errors import TacitsarError

_LONGEST_STEP_S = 0.5
_RECKON_EVERY_S = 1.0
_LOG_HOME_EVERY_S = 30.0  # which also shows a restarted bridge that the log is of this flight
# Of the reserve. A planner that lives turns for home first, and so can give a last signal.
_PLANNER_FIRST = 0.9
_TURNED_RAD = math.radians(5)
_WITH_PATH = Task.FLY, Task.DELIVER
_GOALS = Task.STAND_BY, *_WITH_PATH


class Motion(NamedTuple):
    """The vehicle in the map frame."""

    position: Floats
    velocity: Floats
    yaw_rad: float


class FlightSequence:
    """Flies the latest accepted order whenever `Authority` allows it, until it must go home."""

    def __init__(
        self,
        link: Link,
        settings: FlightSettings,
        sorties: SortiePlanner,
        earth: tuple[Georeference, float] | None = None,
        mission: MissionSettings | None = None,
        record: Callable[[log.Record], None] = lambda record: None,
    ) -> None:
        self.link, self.settings, self.mission = link, settings, mission or MissionSettings()
        self.authority, self.navigator = Authority(settings), Navigator(sorties, self._check_legs)
        self.placement, self.people = Placement(settings, earth), People()
        self.going_home = GoingHome(
            self.navigator, self.authority, self.placement, settings.auto_land
        )
        self._envelope = Envelope(settings, link, self.placement, self.navigator)
        self.delivery: Delivery | None = None
        self.motion: Motion | None = None
        self.flight_time: float | None = None
        self.order = Order()  # that holds now, without its people
        self.hold: Alert | None = None  # why it stops where it is
        self.planner_silent_s = 0.0  # the caller sets this
        self._record, self._endurance = record, Endurance()
        self._offered: Order | None = None  # the last one, whether it was taken or refused
        self._waiting: tuple[Order, bool, str] | None = None  # until the vehicle is heard
        self._refusal: Alert | None = None
        self._memory: log.Memory | None = None
        self._path = np.empty((0, 3))
        self._shown: object = None
        self._flown = log.Flown(Flyer.UNKNOWN, False)
        self._logged_home = -math.inf, np.full(3, np.inf)
        self._since: float | None = None  # its start, or its last landing
        self._held_back: float | None = None  # `started` of the rescue that it last found too old
        self._reckoned = -math.inf
        self._has_order = self._has_flown = self._has_stood = False
        self._is_ready = self.is_leaving = False
        self._restarts, self._yaw_ned_rad = 0, 0.0
        self._clock_s: float | None = None

    @property
    def state(self) -> UavState:
        """As of the last step."""
        vehicle, home = self.link.vehicle, self.placement.home
        return UavState(
            flyer=self._flown.flyer,
            turned_back=self.going_home.turned_back,
            has_order=self._has_order and not vehicle.on_ground,
            home=None if home is None else _place(home),
            wind=vehicle.wind_ned and vehicle.wind_ned[::-1],
            flight_time=self.flight_time,
            load=self.delivery.load if self.delivery else Load.ABOARD,
        )

    @property
    def refusal(self) -> Alert | None:
        return self._refusal or self.navigator.refusal

    def take(self, order: Order, now: float, old: bool = False, frame: str | None = None) -> None:
        """Take an order, or refuse its path and carry on as before. A repeat only moves its people.

        One that is `old`, or whose rescue began before this bridge or its last landing, launches
        nothing. `frame` is that of its places, if it may not be the map's.
        """
        frame = self.settings.map_frame if frame is None else frame
        if frame == self.settings.map_frame:
            self.people.tell(order.people, now)
        order = replace(order, people=())
        # As text, since NaN equals nothing.
        if order != self._offered and repr(order) != repr(self._offered):
            self._offered, self._waiting = order, (order, old, frame)
            self._obey(now)

    def recall(self, memory: log.Memory) -> None:
        """Take up an earlier bridge's flight, unless the vehicle turns out to be on the ground."""
        self._memory = memory

    def leave(self, now: float) -> None:
        """Begin shutting down."""
        self.is_leaving = True
        self.authority.leave(now)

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
        self._end_flight(now)
        self._take_up_flight()
        self._obey(now)
        if self.delivery:
            self.delivery.listen(now, self.link)
        has_goal = self.order.task in _GOALS and not self._why_hold()
        if verb := self.authority.step(now, vehicle, placement.known, has_goal):
            self._command(verb)
        grounded = vehicle.on_ground and not (
            vehicle.armed and self.authority.launching and has_goal
        )
        if self.motion and self.authority.state == State.IN_CONTROL and not grounded:
            self._fly(now, seconds, self.motion)
        else:
            self._stand_aside()
        self._note_flyer(now)
        self._note_home(now)

    def _command(self, verb: Verb) -> None:
        self.link.command(verb)
        self._record(log.Commanded(verb.name.lower()))

    def _obey(self, now: float) -> None:
        if self._waiting is None or self.motion is None:
            return
        (order, old, frame), self._waiting = self._waiting, None
        last, navigator, self._refusal = self.order, self.navigator, None
        if order.speed:
            navigator.sorties = replace(navigator.sorties, speed=order.speed)
        try:
            if order.task in _WITH_PATH:
                self._path = self._envelope.path_of(order, frame, self.motion.position)
        except TacitsarError as error:
            self._refusal = Flight.GOAL_REFUSED(error)
        self._record(
            log.Ordered(order.number, order.task, order.kind, order.path, str(self._refusal or ""))
        )
        if frame != self.settings.map_frame:
            order = replace(order, kind=NONE)
        self._show(order, now)
        if self._refusal:
            self.order = replace(order, task=last.task, path=last.path, started=last.started)
            return
        self.order, self._has_order = order, True
        if order.task in (Task.HOLD, Task.FLY):
            self.delivery = None
        elif order.task is Task.DELIVER and not (self.delivery and last.task in _GOALS):
            self.delivery = Delivery(navigator, self._command)
        if not self.going_home.cause:
            self._steer()
        old = old or (self._since is not None and order.started < self._since)
        # Once for each rescue, so that `resume` outlasts the planner's next order.
        if old and order.task in _GOALS and order.started != self._held_back:
            self._held_back = order.started
            if self.link.vehicle.on_ground:
                self.authority.refuse_old_goal()

    def _show(self, order: Order, now: float) -> None:
        if self._shown != (shown := (order.kind, order.showing, order.landmark)):
            self._shown, her, cue = shown, self.people.her(now), None
            if her and order.landmark:
                cue = Cue(np.array(her), np.array(order.landmark))
            self.navigator.show(NONE if self.going_home.turned_back else order.kind, cue)

    def _steer(self) -> None:
        """A delivery and the way home are steered at each step."""
        task, navigator = self.order.task, self.navigator
        if task is Task.HOLD:
            navigator.cancel()
        elif task is Task.STAND_BY:
            navigator.climb(self._envelope.level_z())
        elif task is Task.FLY:
            navigator.fly(self._path)

    def _check_legs(self, legs: list[Leg], start: Floats) -> None:
        if not self.going_home.cause:
            self._envelope.check(legs, start)

    def _end_flight(self, now: float) -> None:
        """An order does not outlast a landing, or a restart of the autopilot."""
        vehicle = self.link.vehicle
        if (self._has_flown and vehicle.on_ground) or vehicle.restarts != self._restarts:
            self.order, self._has_order, self._since = Order(), False, now
            self.delivery = self._offered = self._held_back = self._refusal = None
            self.going_home.begin(None)
            self.navigator.cancel()
        self._since = now if self._since is None else self._since
        self._has_flown, self._restarts = not vehicle.on_ground, vehicle.restarts
        self._has_stood |= self.motion is not None and self._surely_stands

    def _take_up_flight(self) -> None:
        if self._memory is None or self._has_stood or self.link.vehicle.on_ground:
            return
        memory, self._memory = self._memory, None
        if memory.home:
            self.placement.remember_home(np.array(memory.home))
        if memory.turned_back:
            self.going_home.begin(Flight.HOME_AS_BEFORE())
        if memory.task is Task.GO_HOME and not self._has_order:
            self.order = Order(task=Task.GO_HOME)
        self._has_order |= memory.task is not None

    @property
    def _surely_stands(self) -> bool:
        """A bridge that starts in the air hears that the vehicle is armed before it hears where."""
        return not self.link.vehicle.armed or bool(self.link.vehicle.landed)

    @property
    def _planner_is_silent(self) -> bool:
        return self.planner_silent_s > self.settings.planner_timeout

    def _why_hold(self) -> Alert | None:
        if self.is_leaving:
            return Flight.HOLDS_TO_LEAVE()
        if self.placement.problem:
            return Flight.HOLDS_FOR_HEIGHTS()
        if self._planner_is_silent and not self.going_home.cause:
            return Flight.HOLDS_FOR_PLANNER()
        return None

    def _why_home(self, now: float, position: Floats) -> Alert | None:
        vehicle, centre = self.link.vehicle, self.placement.centre
        assert centre is not None
        if vehicle.on_ground:
            return None
        if self.going_home.turned_back:
            return self.going_home.cause
        if vehicle.faults:
            return Flight.HOME_FOR_FAULT(vehicle.faults_in_words)
        if self.flight_time is not None and now - self._reckoned >= _RECKON_EVERY_S:
            self._reckoned = now
            way_s = self.going_home.seconds(position, centre, self.state.wind or (0.0, 0.0))
            if self.flight_time < way_s + _PLANNER_FIRST * self.mission.reserve:
                return Flight.HOME_FOR_BATTERY()
        if self.order.task is Task.GO_HOME:
            return Flight.HOME_AS_ORDERED()
        if self.planner_silent_s > self.settings.planner_patience:
            return Flight.HOME_FOR_SILENCE()
        return None

    def _fly(self, now: float, seconds: float, motion: Motion) -> None:
        navigator, going_home = self.navigator, self.going_home
        navigator.people = self.people.for_flight(now)
        if (cause := self._why_home(now, motion.position)) != going_home.cause:
            going_home.begin(cause)
            if not cause:
                self._steer()
        self.hold = self._why_hold()
        if cause:
            going_home.step(now, motion.position)
        elif self.delivery and self.order.task is Task.DELIVER and not self.hold:
            airspace = navigator.sorties.airspace
            floor_z = -math.inf if airspace.ground else self.placement.launch_z or 0.0
            down_to = max(airspace.ground_at(self._path[-1:])[0], floor_z)
            gate = Gate(navigator.gate.min_distance, self.people.for_load(now))
            self.delivery.step(
                now, self._path, motion.position, down_to + self.mission.delivery_height, gate
            )
        only_waits = self.hold and self.hold.code is Flight.HOLDS_FOR_PLANNER
        holds = bool(self.hold) and not (only_waits and self._is_in_zone(motion))
        position, velocity = navigator.setpoint(seconds, *motion[:2], holds=holds)
        if self.order.faces_her and not going_home.is_unasked and (her := self.people.her(now)):
            yaw_rad = turned_rad(swap_yaw_rad(self._yaw_ned_rad), motion.position, her, seconds)
            self._yaw_ned_rad = swap_yaw_rad(yaw_rad)
        self.link.send_setpoint(
            self.placement.to_ned(position), swap_enu_ned(velocity), self._yaw_ned_rad
        )

    def _stand_aside(self) -> None:
        """Everything is laid out again from wherever the vehicle is left."""
        vehicle = self.link.vehicle
        self.navigator.release()
        self.going_home.begin(self.going_home.cause)
        self.hold, self._yaw_ned_rad = None, vehicle.yaw_ned_rad
        if self.authority.streaming:
            # PX4 takes off towards any setpoint that is above it, even by noise.
            below = np.array([0, 0, 1.0 if vehicle.on_ground else 0])
            self.link.send_setpoint(vehicle.ned + below, np.zeros(3), vehicle.yaw_ned_rad)

    def _is_in_zone(self, motion: Motion) -> bool:
        return bool(self.navigator.sorties.airspace.is_closed(motion.position[None])[0])

    def _has_turned(self, now: float, motion: Motion) -> bool:
        """Whether the nose has come round to her."""
        her, yaw_rad = self.people.her(now), swap_yaw_rad(self._yaw_ned_rad)
        if not (her and self.order.faces_her):
            return True
        still_rad = turned_rad(yaw_rad, motion.position, her, 1.0) - yaw_rad
        return abs(math.remainder(still_rad, math.tau)) < _TURNED_RAD

    def _find_flyer(self, now: float) -> Flyer:
        flyer = self.authority.flyer(now, self.link.vehicle)
        if flyer is Flyer.NOBODY and not self._surely_stands:
            return Flyer.UNKNOWN
        if (
            self.is_leaving
            and flyer is Flyer.AUTOPILOT
            and self.authority.state == State.IN_CONTROL
        ):
            return Flyer.BRIDGE
        if flyer is not Flyer.PLANNER or self.motion is None:
            self._is_ready = False
            return Flyer.UNKNOWN if flyer is Flyer.PLANNER else flyer
        stands_by = self.order.task is Task.STAND_BY
        self._is_ready = stands_by and (
            self._is_ready
            or (
                self._envelope.is_high_enough(self.motion.position)
                and self._has_turned(now, self.motion)
                and not self._is_in_zone(self.motion)
            )
        )
        own = self.hold or self._planner_is_silent or self.going_home.is_unasked
        return Flyer.BRIDGE if own or (stands_by and not self._is_ready) else Flyer.PLANNER

    def _note_flyer(self, now: float) -> None:
        flown = log.Flown(self._find_flyer(now), self.going_home.turned_back)
        if flown == self._flown:
            return
        if self._flown.flyer is Flyer.PLANNER:
            self.navigator.signal(None)
            if self.order.kind == FOLLOW:  # a planner that does not know of this leads on
                self._shown = None
        self._flown = flown
        self._record(flown)

    def _note_home(self, now: float) -> None:
        home, (then, logged) = self.placement.home_to_remember, self._logged_home
        due = now - then > _LOG_HOME_EVERY_S and not self.link.vehicle.on_ground
        if home is not None and (due or math.dist(home, logged) > 1):
            self._logged_home = now, home
            self._record(log.Home(_place(home)))


def _place(at: Floats) -> log.Place:
    return float(at[0]), float(at[1]), float(at[2])
