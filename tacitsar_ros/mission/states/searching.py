"""She is overdue: back along her route, on to the landmark, the others by belief; and again."""

import math
from collections.abc import Iterator

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events, lookout
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.meeting_plan import can_meet_here
from tacitsar_ros.mission.state import Rescuing

_LOOK_S = 30.0


class Searching(Rescuing):
    _until: float  # when its wait at the end of this leg is over

    def enter(self, event: events.Overdue) -> None:
        self.now.has_searched, self._legs = True, self._rounds(self.board.last.expected)
        self._next_leg()

    def step(self) -> Event | None:
        board, now = self.board, self.now
        if now.watching:
            return (
                can_meet_here(board) or lookout.heads_elsewhere(board) or lookout.seen_again(board)
            )
        if now.is_at(board.last.path[-1]):
            self._until = min(self._until, now.time + self._wait_s)
        if now.time >= self._until:
            self._next_leg()
        return None

    def _next_leg(self) -> None:
        why, stops, self._wait_s = next(self._legs)
        self._until = math.inf
        self.board.decide(d.SEARCHING, (why,), self.now.chart.flight(self.now.uav, stops))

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
