"""A rescue has been asked for, and has no plan yet."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.state import State


class Starting(State):
    name = d.STARTING

    def enter(self, event: events.Start | events.NewFlight) -> None:
        board = self.board
        if isinstance(event, events.NewFlight):
            return
        board.started, board.pending.retry_at = self.now.time, -math.inf
        board.pending.why = board.pending.why or (Why.SETTINGS_CHANGED(),)
        if event.afresh:
            signals, self.now.set_off = self.board.signals, False
            signals.free, signals.repeats = True, 0
            signals.may_stay = signals.may_send = True
            self.board.pending.why = (Why.STARTED(),)
