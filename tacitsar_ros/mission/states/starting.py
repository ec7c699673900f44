"""A rescue has been asked for, and has no plan yet."""

from tacitsar_ros.mission import events
from tacitsar_ros.mission.blackboard import Signals
from tacitsar_ros.mission.state import State


class Starting(State):
    def enter(self, event: events.Start) -> None:
        if event.afresh:
            self.board.signals, self.now.set_off = Signals(), False
            self.board.owed.reason = "Started."
