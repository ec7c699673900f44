"""She was told to stay, and the UAV comes to her."""

import math

from tacitsar_ros.mission import cues, events, watch
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import Rescuing


class Staying(Rescuing):
    def enter(self, event: events.CanMeetHere) -> None:
        board, now = self.board, self.now
        self._overdue_at = watch.overdue_at(now, now.now, now.flight_s(event.place, now.uav))
        board.owed.settle()
        changes = board.show(d.STAY) | board.for_ground_team(None)
        board.decide(
            d.STAYING, "They can meet where she is.", event.path, rendezvous=event.place, **changes
        )

    def step(self) -> Event | None:
        now, last = self.now, self.board.last
        if not (now.watching or now.guides):
            return cues.overdue(now, self._overdue_at)
        near = (
            math.dist(now.her, last.path[-1])
            < now.reach_m + 4 * now.tracker.sigma + now.chart.cell_m
        )
        if near and not (now.guides and now.now > self._overdue_at):
            return None
        self.board.signals.may_stay = False
        return cues.astray(now, last.expected, "She did not stay.")
