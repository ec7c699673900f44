"""Someone who was being led is lost from sight. The UAV searches where she can have gone.

It shows "stay", as it goes where she must not follow.
"""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.decision import Decision, Point
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader
from tacitsar_ros.mission.guide.sweep import Sweep
from tacitsar_ros.mission.standoff import ending_clear
from tacitsar_ros.mission.state import State

_LOOK_S = 10.0  # at least, between one flight and the next
_WOOD_AGAIN_S = 300.0


class Seeking(State):
    name = d.SEARCHING
    signals = False
    cause = (Why.LOST_FROM_SIGHT(),)

    def enter(self, event: events.Lost) -> None:
        self._begin()
        self._fly(self._sweep.next_place() if event.has_looked else None)

    def restore(self, last: Decision) -> None:
        self._begin()

    def _begin(self) -> None:
        now = self.now
        self._sweep, self._since, self._flown_at = Sweep(now, self.board.lead), now.time, -math.inf
        self._place: Point | None = None

    def carry_on(self, samples: int | None) -> Event | None:
        if self._sees_her():
            return events.Lead((Why.SEEN_AGAIN(),))
        if self.now.has_seen_her:
            self._fly(self._place or self._sweep.next_place())
        return None

    def step(self) -> Event | None:
        board, now = self.board, self.now
        if self._sees_her():
            return events.Lead((Why.SEEN_AGAIN(),))
        self._sweep.look()
        if not now.is_at(board.goal) or now.time < self._flown_at + _LOOK_S:
            return None
        if now.time > self._since + _WOOD_AGAIN_S and leader.may_be_in_wood(board):
            return events.Lead(self.cause)  # where she can only be led out by ear
        self._fly(self._sweep.next_place())
        return None

    def _sees_her(self) -> bool:
        return self.now.in_sight and self.now.tracker.time >= self._since

    def _fly(self, place: Point | None) -> None:
        board, now = self.board, self.now
        board.pending.settle()
        if board.kind != d.STAY:
            board.show(d.STAY)
        if place != self._place or place is None:
            self._place, self._flown_at = place, now.time
        board.lead.reckoned, board.outlook, board.ground_team = None, Outlook(now.her), now.her
        path = now.chart.flight(now.uav, [place] if place else [])
        board.decide(d.SEARCHING, (*self.cause, Why.SEEKING()), ending_clear(now, path))
