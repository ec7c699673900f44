"""Moves a setpoint smoothly after a goal that keeps moving, as it does while the UAV leads her."""

import math

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.motion.gate import Gate
from tacitsar_ros.motion.gesture import sizes
from tacitsar_ros.motion.sortie import GESTURE, LOOK_AHEAD_M, SortiePlanner
from tacitsar_ros.settings.errors import OutsideMap

LEADING = "leading her"
_FARTHEST_M = 120.0
# Critically damped: it closes the gap over the first time, and changes its velocity over the second.
_CLOSE_S, _SETTLE_S = 3.0, 0.75
_BECKON_WITHIN_M, _LEASH_M, _ARRIVED_M = 8.0, 3.0, 1.0
_AHEAD = np.linspace(0, 1, 7)


def _limited(value: complex, most: float) -> complex:
    return value if abs(value) <= most else value * most / abs(value)


class Pursuer:
    """It never has to stop for a new goal. Level positions are complex numbers here."""

    def __init__(self, sorties: SortiePlanner, start: Floats, velocity: Floats) -> None:
        self.sorties = sorties
        self._at, self._velocity = complex(*start[:2]), complex(*velocity[:2])
        self._z, self._climb = float(start[2]), float(velocity[2])
        self._goal, self._goal_z = self._at, self._z
        self._bob_m = 0.0  # how far it is still to rise, to be noticed

    def aim(self, goal: Floats, gate: Gate) -> bool:
        """Take a goal, unless it is far, or swinging round to it could brush someone or a no-fly cell."""
        airspace, end, speed = self.sorties.airspace, complex(*goal[:2]), abs(self._velocity)
        drift = self._velocity * (_SETTLE_S + speed / self.sorties.motion.acceleration / 2)
        lines = [[self._at, self._at + part * drift, end] for part in (0, 0.5, 1)]
        points = np.array(lines).view(float).reshape(3, 3, 2)
        try:
            airspace.ground_at(points[-1])
        except OutsideMap:
            return False
        if abs(end - self._at) > _FARTHEST_M or not all(map(airspace.has_room, points)):
            return False
        if airspace.is_closed(points[0, :1]).any() or not gate.passes(points[0]):
            return False
        self._goal, self._goal_z = end, self.sorties.level_z(goal)
        return True

    def beckon(self) -> bool:
        """Rise and sink once, if it is in its place."""
        near = abs(self._goal - self._at) < _BECKON_WITHIN_M
        there = near and abs(float(self._heights().max()) - self._z) < 3
        if there and self.sorties.gesture.repeats:
            self._bob_m = sizes(self.sorties.gesture.max_distance, self.sorties.motion.altitude)[0]
        return there

    @property
    def phase(self) -> str:
        return GESTURE if self._bob_m else LEADING

    @property
    def setpoint(self) -> tuple[Floats, Floats]:
        at, velocity = self._at, self._velocity
        return np.array([at.real, at.imag, self._z]), np.array(
            [velocity.real, velocity.imag, self._climb]
        )

    @property
    def at_rest(self) -> bool:
        return math.hypot(abs(self._velocity), self._climb) < 0.1

    def arrived(self, position: Floats) -> bool:
        return not self._bob_m and abs(complex(*position[:2]) - self._goal) < _ARRIVED_M

    def remaining(self) -> Floats:
        return np.array([self._at, self._goal]).view(float).reshape(2, 2)

    def _heights(self) -> Floats:
        """The heights to fly at, from here to as far as it needs to stop."""
        if not (airspace := self.sorties.airspace).ground:
            return np.array([self._goal_z])
        ahead = _limited(self._goal - self._at, LOOK_AHEAD_M + 1.5 * abs(self._velocity))
        points = (self._at + _AHEAD * ahead).view(float).reshape(-1, 2)
        return airspace.ground_at(points) + self.sorties.motion.altitude

    def advance(self, seconds: float, position: Floats, go: bool) -> None:
        limits, most = self.sorties.motion, self.sorties.motion.acceleration * seconds
        short = self._heights() - self._z
        below = float(short.max())
        if below + self._bob_m < 1:
            self._bob_m = 0.0
        # It slows while it is too low or far too high, and while the vehicle lags.
        lag = math.dist(position, self.setpoint[0]) / _LEASH_M
        share = min(1.5 - float(short[0]) / 2, 2.5 - below / 2, 4 + below / 5, 2 - lag, 1)
        gap = self._goal - self._at
        fastest = min(self.sorties.speed * max(share, 0), math.sqrt(limits.acceleration * abs(gap)))
        wanted = _limited(gap / _CLOSE_S, fastest) * go
        climb = min(max((below + self._bob_m) / 1.5, -limits.descent_rate), limits.climb_rate) * go
        gain = 1 - math.exp(-seconds / _SETTLE_S)
        self._velocity += _limited((wanted - self._velocity) * gain, most)
        self._climb += _limited((climb - self._climb) * (1 - (1 - gain) ** 2), most).real
        self._at += self._velocity * seconds
        self._z += self._climb * seconds
