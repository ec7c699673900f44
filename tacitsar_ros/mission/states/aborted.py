"""An operator has ended the rescue: no signal, and the UAV holds."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.state import AtRest


class Aborted(AtRest):
    name = d.ABORTED

    cause = (Why.ABORTED(),)

    def enter(self, event: events.Abort) -> None:
        self.board.go_dark()
        self.board.signals.unlit = False
        self.board.decide(d.ABORTED, self.cause, ())
