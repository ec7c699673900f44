"""A simulated UAV, which flies the bridge's own setpoints exactly."""

import math

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.motion.navigator import Navigator
from tacitsar_ros.motion.sortie import SortiePlanner

_STEP_S = 0.5


class SimulatedUav:
    """It starts at flight height."""

    def __init__(self, sorties: SortiePlanner, at: tuple[float, float]) -> None:
        self.navigator = Navigator(sorties)
        self.position: Floats = sorties.profile(np.array([at], float))[0]
        self.velocity, self._rests = np.zeros(3), False

    def fly(self, seconds: float) -> list[Floats]:
        """Return the positions that it passes."""
        if self._rests and self.navigator.is_idle:
            return [self.position]
        passed = []
        for _ in range(count := math.ceil(seconds / _STEP_S)):
            self.position, self.velocity = self.navigator.setpoint(
                seconds / count, self.position, self.velocity
            )
            passed.append(self.position)
        self._rests = not self.velocity.any()
        return passed

    @property
    def waits(self) -> bool:
        """Whether it has stopped at the end of its path."""
        path = self.navigator.path
        there = path is not None and math.dist(path[-1, :2], self.position[:2]) < 2
        return there and math.hypot(*self.velocity[:2]) < 0.7
