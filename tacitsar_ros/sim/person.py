"""A simulated person. docs/missions.md describes her; none of this has been tried on people."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.settings import Settings
from tacitsar_ros.mission.decision import FOLLOW, GO, STAY
from tacitsar_ros.sim.ground import EYE_M, TrueGround, slowness
from tacitsar_ros.sim.local import local_route
from tacitsar_ros.sim.track import Track

STRANGER, HURRIED, HURT, TURNS_BACK = "stranger", "hurried", "hurt", "turns_back"
# Each kind of stranger, with her pace over the usual one.
STRANGERS = {STRANGER: 1.0, HURRIED: 1.9, HURT: 1 / 3, TURNS_BACK: 1.0}
_TURNS_BACK_M = 100.0
_BACK = "back"  # an order of her own
_HEARD_M = 60.0  # under canopy
_OVERHEAD_M = 15.0  # nearer than this, she cannot tell which way the UAV is
_LANDMARK_M, _FARTHEST_SEEN_M = 10.0, 2000.0
# Laplace's distribution, with the median of 20° and the 90th percentile of 60° of real tracks.
_BEARING_ERROR_RAD = math.radians(27)
_WOBBLE_RAD, _WOBBLE_S = math.radians(10), 20.0
_REST_EVERY_S, _REST_S = 600.0, (20.0, 70.0)
_KEEPS_ON_S = 10.0  # after she has lost the UAV
_TURNS = np.radians([0, *(side * turn for turn in (15, 30, 45, 60, 75, 88) for side in (1, -1))])
_LOOKS = np.array([0.0, 0.25, 0.5, 1.0])


class Order(NamedTuple):
    """What she takes a signal to mean. With no `goal`, "go" is along `bearing` for ever."""

    kind: str
    goal: complex | None = None
    bearing: float = 0.0


@dataclass(frozen=True)
class Habits:
    walker: str  # one of the paper's, or of `STRANGERS`
    speed: float
    reaction_s: float = 20.0
    rests: bool = True


class Person:
    """Stands until she has read a signal. Positions are complex numbers."""

    def __init__(
        self,
        ground: TrueGround,
        at: complex,
        habits: Habits,
        settings: Settings,
        sight_m: float,
        seed: tuple[int, ...],
    ) -> None:
        self.ground, self.at, self.habits = ground, at, habits
        self._settings, self._sight_m = settings, sight_m
        self._random, self._rests = (np.random.default_rng([*seed, stream]) for stream in (2, 3))
        self.order, self.time = Order(STAY), 0.0
        self._next: tuple[float, Order] | None = None
        self._route: Track | None = None
        self._spent = self._wobble = self._bearing = 0.0
        self._sensed_at = self._rested_at = -math.inf
        self._until_rest_s = self._rests.exponential(_REST_EVERY_S) if habits.rests else math.inf
        if math.isinf(ground.cost_at(np.array([at]))[0]):
            self.at = complex(ground.centres[ground.cell(at)])
        self._found_at = self.at
        self._trusts_m = _TURNS_BACK_M if habits.walker == TURNS_BACK else math.inf

    def sees(self, uav: complex, z: float) -> bool:
        """`z` is above sea level."""
        slant = math.hypot(abs(uav - self.at), z - self.ground.height(self.at) - EYE_M)
        return slant <= self._sight_m and self.ground.in_view(self.at, uav, z)

    def tell(self, order: Order) -> None:
        """She goes on as before while she makes up her mind."""
        self._next = self.time + self.habits.reaction_s, order

    def _take(self, order: Order) -> None:
        self.order, self._route, self._spent = order, None, 0.0
        self._bearing, self._sensed_at = order.bearing, -math.inf
        if order.kind == GO and order.goal is not None:
            error = self._random.laplace(0, _BEARING_ERROR_RAD)
            self._bearing = cmath.phase(order.goal - self.at) + error
            if self.habits.walker not in STRANGERS:
                self._route = local_route(
                    self.ground,
                    self.habits.walker,
                    self._settings,
                    self.at,
                    order.goal,
                    self._random,
                )
                self.order = order if self._route else Order(STAY)

    @property
    def has_arrived(self) -> bool:
        if self._route:
            return bool(self._spent >= self._route.times[-1])
        return self.order.goal is not None and abs(self.order.goal - self.at) < 1

    @property
    def stands(self) -> bool:
        """Whether she will stay where she is until she reads another signal."""
        return not self._next and (self.order.kind not in (GO, FOLLOW, _BACK) or self.has_arrived)

    @property
    def is_drawn(self) -> bool:
        """Whether she makes for the UAV, which she senses or has only just lost."""
        sensed_at = max(self._sensed_at, self._rested_at)
        return self.order.kind == FOLLOW and self.time - sensed_at < _KEEPS_ON_S

    def walk_until(self, time: float, uav: complex, z: float) -> None:
        seconds, self.time = time - self.time, time
        if self._next and self._next[0] <= time:
            seconds = min(seconds, time - self._next[0])
            self._take(self._next[1])
            self._next = None
        if (
            self.order.kind not in (GO, FOLLOW, _BACK)
            or self.has_arrived
            or time < self._rested_at
            or seconds <= 0
        ):
            return
        self._until_rest_s -= seconds
        if self._until_rest_s < 0:
            self._rested_at = time + self._rests.uniform(*_REST_S)
            self._until_rest_s = self._rests.exponential(_REST_EVERY_S)
        if self._route:
            self._spent += seconds * self.habits.speed
            self.at = complex(*self._route.at(self._spent))
        elif (metres := self._aim(uav, z)) > 0:
            before = self.at
            self._step(seconds, metres)
            self._trusts_m -= abs(self.at - before)
            if self._trusts_m < 0:  # once; she heeds the next signal that is shown anew
                self.order, self._trusts_m = Order(_BACK, self._found_at), math.inf
                if self._next and self._next[1].kind == FOLLOW:
                    self._next = None

    def _aim(self, uav: complex, z: float) -> float:
        """Turn to what she can make out, and return how far she would go."""
        ground, goal = self.ground, self.order.goal
        if self.order.kind == FOLLOW:
            if abs(uav - self.at) < _HEARD_M if ground.has_canopy(self.at) else self.sees(uav, z):
                self._bearing, self._sensed_at = cmath.phase(uav - self.at), self.time
                return abs(uav - self.at) - min(_OVERHEAD_M, self._settings.contact_radius / 2)
            return math.inf if self.time - self._sensed_at < _KEEPS_ON_S else 0.0
        if goal is not None and self.order.kind == _BACK:
            self._bearing = cmath.phase(goal - self.at)
            return abs(goal - self.at)
        if goal is None or abs(goal - self.at) > _FARTHEST_SEEN_M:
            return math.inf
        if abs(goal - self.at) < _HEARD_M or ground.in_view(
            self.at, goal, ground.height(goal) + _LANDMARK_M
        ):
            self._bearing = cmath.phase(goal - self.at)
            return abs(goal - self.at)
        return math.inf

    def _step(self, seconds: float, metres: float) -> None:
        """She takes the way that brings her on fastest, judging only by the ground just ahead."""
        kept = math.exp(-seconds / _WOBBLE_S)
        self._wobble = (
            kept * self._wobble + math.sqrt(1 - kept**2) * _WOBBLE_RAD * self._random.normal()
        )
        headings = np.exp(1j * (self._bearing + self._wobble + _TURNS))
        look_m = min(
            max(1.25 * self.habits.speed * seconds, min(self.ground.frame.resolution, 4.0)), metres
        )
        ahead = self.at + np.outer(headings, look_m * _LOOKS)
        rise = np.diff(self.ground.height_at(ahead[:, [0, -1]]))[:, 0]
        pace = 1 / (
            self.ground.cost_at(ahead).mean(axis=1) * slowness(np.clip(rise / look_m, -3, 3))
        )
        best = int(np.argmax(pace * np.cos(_TURNS)))
        there = self.at + complex(headings[best]) * min(
            self.habits.speed * pace[best] * seconds, look_m
        )
        if np.isfinite(self.ground.cost_at(np.array([there]))[0]):
            self.at = there
