"""Where she is, from sightings that may be noisy, late, out of order or wild."""

import math

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.rescue import Fault
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.inputs import Sighting

_FIRST_NOISE_M = 5.0  # assumed until the sightings themselves tell
_AGREEING, _AGREE_FOR_S = 3, 1.0
_FASTEST = 3.0  # times her top speed: downhill on a trail, and hurrying


class Tracker:
    def __init__(self) -> None:
        self.at: Point = (math.nan, math.nan)
        self.time = -math.inf  # of the last sighting that was used
        self.sigma = 0.0  # of `at`
        self.covariance: tuple[float, ...] = (0.0, 0.0, 0.0)  # as the last sighting declared it
        self.jumps = 0
        self._noise = _FIRST_NOISE_M**2
        self._recent: list[Sighting] = []
        self._doubted: list[Sighting] = []

    def restart(self, sighting: Sighting) -> None:
        """Believe one sighting, and nothing before it."""
        self.at, self.time, self.covariance = (
            (sighting.x, sighting.y),
            sighting.time,
            sighting.covariance,
        )
        self.sigma, self._recent, self._doubted = self._sigma_of(sighting), [sighting], []

    def _sigma_of(self, sighting: Sighting) -> float:
        return math.sqrt(max(sighting.covariance[0], sighting.covariance[2]) or self._noise)

    def take(self, sighting: Sighting, now: float, speed: float, timeout_s: float) -> Alert | None:
        """Use a sighting, or say why not."""
        if sighting.time < self.time:
            return Fault.SIGHTING_DISORDERED()
        if now - sighting.time > timeout_s:
            return Fault.SIGHTING_LATE()
        if not self._near(sighting, self.at, self.time, speed):
            return self._doubt(sighting, speed)
        noise, elapsed = self._sigma_of(sighting), sighting.time - self.time
        prior = (self.sigma + speed * elapsed) ** 2
        gain = prior / (prior + noise**2) if noise else 1.0
        self.at = (
            self.at[0] + gain * (sighting.x - self.at[0]),
            self.at[1] + gain * (sighting.y - self.at[1]),
        )
        self.sigma, self.time = noise * math.sqrt(gain), sighting.time
        self.covariance, self._doubted = sighting.covariance, []
        self._learn_noise(sighting)
        return None

    def _near(self, sighting: Sighting, at: Point, time: float, speed: float) -> bool:
        reach = _FASTEST * speed * (sighting.time - time + 1) + 6 * max(
            self._sigma_of(sighting), self.sigma
        )
        return math.dist(at, (sighting.x, sighting.y)) <= reach

    def _doubt(self, sighting: Sighting, speed: float) -> Alert:
        """If wild sightings agree with each other, it was the estimate that was wrong."""
        last = self._doubted[-1] if self._doubted else sighting
        if not self._near(sighting, (last.x, last.y), last.time, speed):
            self._doubted = []
        self._doubted = [*self._doubted[: _AGREEING - 1], sighting]
        if len(self._doubted) < _AGREEING or sighting.time - self._doubted[0].time < _AGREE_FOR_S:
            return Fault.SIGHTING_WILD()
        self.restart(sighting)
        self.jumps += 1
        return Fault.POSITION_JUMPED()

    def _learn_noise(self, sighting: Sighting) -> None:
        """Steady walking drops out of the gap between a sighting and the line of its neighbours."""
        self._recent = [*self._recent[-2:], sighting]
        first, middle, last = self._recent[0], self._recent[-2], sighting
        if len(self._recent) == 3 and 0 < last.time - first.time < 30:
            part = (middle.time - first.time) / (last.time - first.time)
            gap = math.hypot(
                first.x + part * (last.x - first.x) - middle.x,
                first.y + part * (last.y - first.y) - middle.y,
            )
            self._noise += 0.1 * (gap**2 / (2 * (1 + part**2 + (1 - part) ** 2)) - self._noise)
