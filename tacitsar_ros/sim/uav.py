"""A simulated UAV, which flies the bridge's own setpoints exactly."""

import math

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.mission.seam import Order, Task
from tacitsar_ros.motion.navigator import Navigator
from tacitsar_ros.motion.sortie import Cue, SortiePlanner

_STEP_S = 0.5


class SimulatedUav:
    """It starts at flight height."""

    def __init__(self, sorties: SortiePlanner, at: tuple[float, float]) -> None:
        self.navigator = Navigator(sorties)
        self.position: Floats = sorties.profile(np.array([at], float))[0]
        self.velocity, self._rests = np.zeros(3), False
        self.order: Order | None = None

    def obey(self, order: Order) -> None:
        """An order that it has already only moves its people."""
        last, navigator, self.order = self.order, self.navigator, order
        navigator.people = order.people
        if last and last.number == order.number:
            return
        if not last or (last.kind, last.showing) != (order.kind, order.showing):
            cue = None
            if order.people and order.landmark:
                cue = Cue(np.array(order.people[0].at), np.array(order.landmark))
            navigator.show(order.kind, cue)
        if order.path:
            navigator.fly(np.array(order.path), homeward=order.task is Task.GO_HOME)
        else:
            navigator.cancel()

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
