"""She is overdue: back along her route, on to the landmark, the others by belief; and again."""

import math
from collections.abc import Iterator

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events, lookout
from tacitsar_ros.mission.decision import Decision, Point
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.meeting_plan import can_meet_here
from tacitsar_ros.mission.standoff import ending_clear
from tacitsar_ros.mission.state import Rescuing

_LOOK_S = 30.0


class Searching(Rescuing):
    name = d.SEARCHING

    signals = False
    _until = math.inf  # when its wait at the end of this leg is over
    _stops: list[Point] | None = None

    def enter(self, event: events.Overdue) -> None:
        self.restore(self.board.last)
        self._next_leg()

    def restore(self, last: Decision) -> None:
        self.now.has_searched, self._legs = True, self._rounds(last.expected)

    def carry_on(self, samples: int | None) -> Event | None:
        board, now = self.board, self.now
        if board.expected not in now.chart.goals:
            return super().carry_on(samples)
        board.pending.settle()
        if not now.belief.heading:
            board.expect(board.expected)
        if not (stops := self._stops):
            self._next_leg()
        else:
            near = min(range(len(stops)), key=lambda at: math.dist(stops[at], now.uav))
            after = stops[min(near + 1, len(stops) - 1)]
            passed = math.dist(now.uav, after) < math.dist(stops[near], after)
            self._fly(stops[near + passed :])
        return None

    def step(self) -> Event | None:
        board, now = self.board, self.now
        if now.watching:
            return (
                can_meet_here(board) or lookout.heads_elsewhere(board) or lookout.seen_again(board)
            )
        if now.is_at(board.goal):
            self._until = min(self._until, now.time + self._wait_s)
        if now.time >= self._until:
            self._next_leg()
        return None

    def _next_leg(self) -> None:
        self._why, stops, self._wait_s = next(self._legs)
        self._until = math.inf
        self._fly(stops)

    def _fly(self, stops: list[Point]) -> None:
        now, self._stops = self.now, stops
        path = now.chart.flight(now.uav, stops)
        path = path if now.chart.can_meet(path[-1]) else ending_clear(now, path)
        self.board.decide(d.SEARCHING, (self._why,), path)

    def _rounds(self, expected: str) -> Iterator[tuple[Alert, list[Point], float]]:
        """Each leg's reason, its stops, and how long to wait at its end."""
        now = self.now
        while True:
            chart, range_m = now.chart, now.briefing.mission.sensor_range
            apart_m = max(range_m / 2, 4 * chart.cell_m, chart.grid.frame.extent / 100)
            nodes = chart.route(now.her, expected)[:: round(apart_m / chart.cell_m)]
            route = [chart.point(node) for node in nodes] or [now.her]
            nearest = min(range(len(route)), key=lambda at: math.dist(route[at], now.uav))
            yield Why.SEARCHING_ROUTE(), route[nearest::-1], 0.0
            for name in dict.fromkeys([expected, *now.belief.ranked]):
                if goal := now.chart.goals.get(name):
                    stops = [*(route if name == expected else []), now.chart.point(goal)]
                    yield Why.SEARCHING_AT(name), stops, _LOOK_S
