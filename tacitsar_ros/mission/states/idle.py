"""No rescue is under way, and `start` has not been called."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import AtRest


class Idle(AtRest):
    name = d.IDLE

    cause = (Why.RESET(),)

    def enter(self, event: events.Reset) -> Event | None:
        board = self.board
        board.forget_her()
        if board.decision:
            board.go_dark()
            board.drop_landmark()
            board.outlook = board.ground_team = None
            board.decide(d.IDLE, self.cause, ())
        return events.Start() if self.now.briefing.mission.auto_start else None

    def guard(self) -> Event | None:
        event = super().guard()
        return events.GoHome(event.why[-1:]) if isinstance(event, events.GoHome) else None
