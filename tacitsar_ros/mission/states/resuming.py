"""A new planner has taken up a rescue, and owes a plan for the signal that she saw."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.blackboard import Signals
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import State


class Resuming(State):
    def enter(self, event: events.Restart) -> Event | None:
        board, last = self.board, event.last
        board.take_up(last)
        board.pending.why = (Why.RESTARTED(),)
        board.signals = Signals(event.time, self.now.chart.landmarks.get(last.expected), free=False)
        return events.WasOver() if last.state in d.ENDED else None
