"""Which landmark she is heading for, if any, and how fast she walks."""

import math

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.settings import Table
from tacitsar_ros.mission.tracker import Tracker
from tacitsar_ros.settings.values import Interval

_MISREAD, _WANDER = 0.15, 0.03  # before she has moved, unless a table says otherwise
_CHANGE_OF_MIND = 0.01  # at each stretch
# How sharply her stretches favour the best way over the ground, or the straight line.
_THRIFT, _STRAIGHTNESS, _WHIM = 4.0, 2.5, 0.1
_PERSISTS_M = 100.0
_STRETCH_SD, _LEAST_SD = 0.3, 0.1  # of the logarithm of her speed
_BEYOND_RANGE_SD = 0.15


def chances(signal: str, names: list[str], table: Table | None) -> dict[str, float]:
    """The chance that she sets off for each landmark."""
    others = [name for name in names if name != signal]
    row = (table or {}).get(signal) or {name: _MISREAD / len(others) for name in others}
    found = {name: row.get(name, 0.0) for name in others}
    return found | {signal: 1 - sum(found.values())}


class Belief:
    """It learns once for each stretch that she walks, and a stretch is long beside the noise."""

    def __init__(self, speed: Interval) -> None:
        low, high = map(math.log, speed)
        self._log_speed = (low + high) / 2
        self._variance = (high - low) ** 2 / 12 + _BEYOND_RANGE_SD**2
        self.heading: dict[str, float] = {}  # if she moves; the rest is the chance of wandering
        self.standing = 0.0
        self.stretches = 0  # since the last signal
        self.moved_at = self.purposeful_at = 0.0
        self._anchor: Point | None = None

    def signalled(self, prior: dict[str, float], at: Point, time: float) -> None:
        self.heading = {
            name: (1 - _WANDER) * max(chance, 0.002) / sum(max(c, 0.002) for c in prior.values())
            for name, chance in prior.items()
        }
        self.stretches, self.purposeful_at = 0, time
        self.anchor(at, time)

    def forget(self) -> None:
        """She is no longer bound for any landmark."""
        self.heading, self._anchor, self.standing = {}, None, 0.0

    def anchor(self, at: Point, time: float) -> None:
        self._anchor, self.moved_at, self.standing = at, time, 0.0

    @property
    def wandering(self) -> float:
        return max(1 - sum(self.heading.values()), 0.0)

    @property
    def ranked(self) -> list[str]:
        return sorted(self.heading, key=lambda name: -self.heading[name])

    @property
    def speed(self) -> tuple[float, float, float]:
        """Low, likeliest and high, where the cost is 1."""
        spread = 2 * max(math.sqrt(self._variance), _LEAST_SD)
        low, middle, high = (math.exp(self._log_speed + each) for each in (-spread, 0, spread))
        return low, middle, high

    def observe(self, tracker: Tracker, chart: Chart) -> None:
        if self._anchor is None:
            return
        length, elapsed = math.dist(self._anchor, tracker.at), tracker.time - self.moved_at
        needed = max(1.5 * chart.cell_m, 10 * tracker.sigma, chart.grid.frame.extent / 200)
        if length < needed:
            # Had she been walking, even uphill, she would have finished the stretch by now.
            late = elapsed * self.speed[0] / (3 * (needed + length))
            self.standing = 1 / (1 + 50 * math.exp(-4 * min(late, 10) ** 2))
            return
        start, end = chart.foothold(self._anchor), chart.foothold(tracker.at)
        if start and end and start != end:
            self._learn(chart, start, end, elapsed)
        self.stretches += 1
        self.anchor(tracker.at, tracker.time)
        if self.wandering < 0.5:
            self.purposeful_at = tracker.time

    def _learn(self, chart: Chart, start: int, end: int, elapsed: float) -> None:
        """Compare where she went with every other place at that distance."""
        grid, origin = chart.grid, complex(*chart.point(start))
        walking, bound = grid.walking, 6 * self.speed[2] * elapsed + 2 * grid.walking.costliest_step
        spent, nodes = walking.field(walking.low, start, ahead=np.zeros(grid.size), bound=bound)
        x, y = grid.xy(nodes)
        offsets = x + 1j * y - origin
        on_ring = (
            np.abs(np.abs(offsets) - abs(complex(*chart.point(end)) - origin)) < 0.75 * chart.cell_m
        )
        ring, offsets = nodes[on_ring], offsets[on_ring]
        if end not in ring:
            return
        taken = int((ring == end).argmax())

        def likelihood(scores: Floats) -> float:
            weights = np.exp(scores - scores.max())
            return float(weights[taken] / weights.mean())

        # An error in her heading persists, so a short stretch is only part of one observation.
        weight = min(abs(offsets[taken]) / min(_PERSISTS_M, grid.frame.extent / 5), 1.0)
        posterior, total = {}, self.wandering
        for name in chart.goals:
            to_go, fit = chart.to_go(name), 0.0
            if math.isfinite(to_go[start]):
                regret = (spent[ring] + to_go[ring] - to_go[start]) / spent[ring]
                turn = np.angle(offsets) - np.angle(complex(*chart.landmarks[name]) - origin)
                fit = (likelihood(-_THRIFT * regret) + likelihood(_STRAIGHTNESS * np.cos(turn))) / 2
            posterior[name] = self.heading.get(name, 0.0) * (_WHIM + (1 - _WHIM) * fit) ** weight
            total += posterior[name]
        even = _CHANGE_OF_MIND / (len(posterior) + 1)
        self.heading = {
            name: (1 - _CHANGE_OF_MIND) * each / total + even for name, each in posterior.items()
        }
        # The first stretch includes the time that she took to set off.
        if self.stretches and self.standing < 0.5 and elapsed > 0:
            middle = (1 + float(walking.high_at(ring[taken : taken + 1])[0] / walking.low[end])) / 2
            if grid.timing:
                middle *= (grid.slowness[start] + grid.slowness[end]) / 2
            gain = self._variance / (self._variance + _STRETCH_SD**2)
            self._log_speed += gain * (math.log(spent[end] * middle / elapsed) - self._log_speed)
            self._variance = (1 - gain) * self._variance + 0.02**2
