"""No rescue is under way, and `start` has not been called."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import AtRest


class Idle(AtRest):
    def enter(self, event: events.WasOver | events.Reset) -> Event | None:
        if isinstance(event, events.WasOver):
            return None
        board = self.board
        if board.decision:
            board.go_dark()
            board.drop_landmark()
            board.outlook = board.ground_team = None
            board.decide(d.IDLE, (Why.RESET(),), ())
        board.forget_her()
        return events.Start() if self.now.briefing.mission.auto_start else None
