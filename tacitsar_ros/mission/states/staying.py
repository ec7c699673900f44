"""She was told to stay, and the UAV comes to her."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events, lookout, watch
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import Rescuing


class Staying(Rescuing):
    name = d.STAYING

    def enter(self, event: events.CanMeetHere) -> None:
        board, now = self.board, self.now
        self._overdue_at = watch.overdue_at(now, now.time, now.flight_s(event.place, now.uav))
        board.pending.settle()
        board.show(d.STAY)
        chance = board.outlook.probability if board.outlook else 0.0
        board.outlook, board.ground_team = Outlook(event.place, chance), None
        board.decide(d.STAYING, (Why.CAN_MEET_HERE(),), event.path)

    def carry_on(self, samples: int | None) -> Event | None:
        board, now = self.board, self.now
        path = now.chart.flight(now.uav, [board.goal])
        can_meet = now.chart.can_meet(board.goal) or now.chart.can_meet(now.her)
        if board.kind != d.STAY or len(path) < 2 or not can_meet:
            return super().carry_on(samples)
        board.pending.settle()
        board.decide(d.STAYING, board.last.why, path)
        return None

    def step(self) -> Event | None:
        board, now, last = self.board, self.now, self.board.last
        if not (now.watching or now.guides):
            return lookout.overdue(now, self._overdue_at)
        near = (
            math.dist(now.her, board.goal) < now.reach_m + 4 * now.tracker.sigma + now.chart.cell_m
        )
        if near and not (now.guides and now.time > self._overdue_at):
            return None
        self.board.signals.may_stay = False
        return lookout.astray(self.board, last.expected, Why.DID_NOT_STAY())
