"""What is known of someone who is being led."""

import cmath
import math

from tacitsar_ros.core.terrain.lines import walk_costs
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.guide.way_out import WayOut
from tacitsar_ros.mission.situation import Situation

_STRETCH_M = 10.0  # at least; and long beside the noise
_LEARNING = 0.2
_OFF_LINE_RAD = math.radians(20)
_KEPT_LINE = 0.7  # she gained this share of what the line to the UAV offered


class Lead:
    """It learns once for each stretch that she walks."""

    def __init__(self, now: Situation) -> None:
        self._now = now
        self._way: WayOut | None = None
        self.pace = sum(now.briefing.scenario.rescuee.speed) / 2  # where the cost is 1
        self.veering = 0.5  # rises while she takes easier ground than that line
        self.reckoned: Point | None = None  # while she is led unseen
        self.moved_at = self.gained_at = self.strayed_at = -math.inf
        self.off_line = 0  # stretches in a row on which she did not make for the UAV
        self._learnt = 0  # stretches
        self._anchor: Point | None = None

    @property
    def way(self) -> WayOut:
        now = self._now
        way, wanted = self._way, (now.chart, now.reach_m, now.briefing.mission.allow_steep)
        if not (way and (way.chart, way.reach_m, way.allow_steep) == wanted):
            self._way = way = WayOut(*wanted)
        way.under_way = math.isfinite(self.moved_at)
        return way

    @property
    def whereabouts(self) -> Point:
        return self._now.her if self._now.in_sight or self.reckoned is None else self.reckoned

    @property
    def stretch_m(self) -> float:
        return max(_STRETCH_M, 4 * self._now.tracker.sigma)

    @property
    def sure_share(self) -> float:
        """Of `pace`, what she is unlikely to fall short of."""
        return 0.85 - 0.3 / (self._learnt + 1)

    def seconds(self, start: Point, end: Point) -> float:
        """Of a straight walk at her pace; as if level, where it touches closed ground."""
        cost = float(walk_costs(self._now.chart.grid, self.way.true_cost, start, end)[0])
        return (cost if math.isfinite(cost) else math.dist(start, end)) / self.pace

    def begin(self) -> None:
        """She has just been shown "follow me", or has come into sight again."""
        self._anchor, self.moved_at, self.reckoned = self._now.her, self._now.time, None

    def observe(self, post: Point) -> None:
        now, start = self._now, self._anchor
        if start is None or math.dist(start, now.her) < self.stretch_m:
            return
        before, after, at_post = self.way.to_go([start, now.her, post]).tolist()
        offered = (after - at_post) / max(math.dist(now.her, post), 1)
        kept_line = before - after > _KEPT_LINE * offered * math.dist(start, now.her)
        self.veering = min(max(self.veering + (-0.1 if kept_line else 0.25), 0.1), 2.0)
        went, shown = (complex(*at) - complex(*start) for at in (now.her, post))
        aside = abs(cmath.phase(went * shown.conjugate())) > _OFF_LINE_RAD
        self.off_line = (self.off_line + 1) * aside
        if after < before:
            # A first stretch includes the time that she took to set off, and any may hold a rest.
            if self.gained_at == self.moved_at and now.time > self.moved_at:
                ratio = self.seconds(start, now.her) / (now.time - self.moved_at)
                self.pace *= min(max(ratio, 0.6), 1.6) ** max(1 / (self._learnt + 1.5), _LEARNING)
                self._learnt += 1
            self.gained_at = now.time
        else:
            self.strayed_at = now.time
        self.begin()
