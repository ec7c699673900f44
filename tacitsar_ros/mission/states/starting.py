"""A rescue has been asked for, and has no plan yet."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import events
from tacitsar_ros.mission.state import State


class Starting(State):
    def enter(self, event: events.Start) -> None:
        if event.afresh:
            signals, self.now.set_off = self.board.signals, False
            signals.free, signals.repeats = True, 0
            signals.may_stay = signals.may_send = True
            self.board.pending.why = (Why.STARTED(),)
