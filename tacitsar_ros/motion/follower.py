"""Moves a setpoint along the legs of a sortie, no faster than the vehicle keeps up."""

import math

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.motion.sortie import Leg

_LEASH_M = 3.0
_ARRIVED_M = 1.0


class Follower:
    """It stops and starts by slowing its own clock, so it never leaves the line."""

    def __init__(self, legs: list[Leg], acceleration: float) -> None:
        self.legs, self._acceleration = legs, acceleration
        self._time, self._rate = 0.0, 1.0

    @property
    def phase(self) -> str:
        return self.legs[0].phase

    @property
    def setpoint(self) -> tuple[Floats, Floats]:
        position, velocity = self.legs[0].trajectory.at(self._time)
        return position, velocity * self._rate

    @property
    def at_rest(self) -> bool:
        return bool(np.linalg.norm(self.setpoint[1]) < 0.05)

    def arrived(self, position: Floats) -> bool:
        done = len(self.legs) == 1 and self._time >= self.legs[0].trajectory.duration
        return done and math.dist(position, self.setpoint[0]) < _ARRIVED_M

    def remaining(self) -> Floats:
        """The corners that are still ahead."""
        current = self.legs[0].trajectory
        parts = [
            current.points[current.times > self._time],
            *(leg.trajectory.points for leg in self.legs[1:]),
        ]
        points = np.vstack([self.setpoint[0], *parts])
        steps = np.diff(points[:, :2], axis=0)
        turns = np.abs(np.diff(np.arctan2(steps[:, 1], steps[:, 0]))) > 1e-6
        corners: Floats = points[np.r_[True, turns, True]] if len(points) > 1 else points
        return corners

    def advance(self, seconds: float, position: Floats, go: bool) -> None:
        trajectory = self.legs[0].trajectory
        target, velocity = trajectory.at(self._time)
        wanted = np.clip(2 - math.dist(position, target) / _LEASH_M, 0, 1) if go else 0.0
        change = self._acceleration * seconds / max(float(np.linalg.norm(velocity)), 0.1)
        self._rate += float(np.clip(wanted - self._rate, -change, change))
        self._time += seconds * self._rate
        if self._time >= trajectory.duration and len(self.legs) > 1:
            self._time -= trajectory.duration
            self.legs = self.legs[1:]
