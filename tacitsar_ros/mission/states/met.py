"""They have met. The UAV stays where it is, and then does what `after_meeting` says."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import AtRest

_GREETS_S = 5.0  # so that she, and the operator, can tell that they have


class Met(AtRest):
    def enter(self, event: events.HaveMet | events.DeclareMet) -> None:
        board, declared = self.board, isinstance(event, events.DeclareMet)
        place = self.now.uav if declared else board.last.path[-1]
        board.go_dark()
        board.outlook, board.ground_team = Outlook(place, board.last.probability), None
        board.decide(d.MET, (Why.DECLARED_MET() if declared else Why.HAVE_MET(),), (place,))

    def guard(self) -> Event | None:
        after = self.now.briefing.mission.after_meeting
        if (
            (late := super().guard())
            or after == "hold"
            or self.now.time < self.board.last.time + _GREETS_S
        ):
            return late
        return events.Deliver() if after == "deliver" else events.GoHome((Why.HAVE_MET(),))
