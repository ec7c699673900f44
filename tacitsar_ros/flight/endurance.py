"""How long the battery will last."""

import math
from collections import deque

import numpy as np

from tacitsar_ros.flight.link import Vehicle

_STALE_S, _WINDOW_S, _LEAST_S = 10.0, 120.0, 20.0
_LEAST_FALL = 0.02  # MAVLink gives whole percents


class Endurance:
    """PX4's estimate if it has one, and else from how fast the charge falls in flight."""

    def __init__(self) -> None:
        self._seen: deque[tuple[float, float]] = deque()
        self._rate: float | None = None
        self._known: tuple[float, float] | None = None  # at a time, the seconds that were left
        self._heard = -math.inf

    def seconds(self, now: float, vehicle: Vehicle) -> float | None:
        """If the reports stop in flight, it counts down from the last."""
        battery = vehicle.battery
        if battery.heard > self._heard and battery.charge is not None:
            self._heard = battery.heard
            self._learn(vehicle, battery.charge)
            left = battery.seconds or (battery.charge / self._rate if self._rate else None)
            self._known = None if left is None else (now, left)
        if self._known is None or (not vehicle.armed and now - self._heard > _STALE_S):
            return None
        return max(self._known[1] - (now - self._known[0]) * vehicle.armed, 0.0)

    def _learn(self, vehicle: Vehicle, charge: float) -> None:
        if vehicle.on_ground:
            self._seen.clear()
            return
        if not self._seen or vehicle.clock_s - self._seen[-1][0] >= 1:
            self._seen.append((vehicle.clock_s, charge))
            while self._seen[-1][0] - self._seen[0][0] > _WINDOW_S:
                self._seen.popleft()
            times, charges = np.transpose(self._seen)
            if np.ptp(times) >= _LEAST_S and charges[0] - charges[-1] >= _LEAST_FALL - 1e-6:
                self._rate = max(-float(np.polyfit(times - times[0], charges, 1)[0]), 1e-6)
