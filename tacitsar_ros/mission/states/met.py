"""They have met. The UAV stays where it is, and then does what `after_meeting` says."""

from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import AtRest

_GREETS_S = 5.0  # so that she, and the operator, can tell that they have


class Met(AtRest):
    def enter(self, event: events.HaveMet | events.DeclareMet) -> None:
        board, declared = self.board, isinstance(event, events.DeclareMet)
        place = self.now.uav if declared else board.last.path[-1]
        reason = "An operator says that they have met." if declared else "They have met."
        changes = {"kind": d.NONE, "rendezvous": place} | board.for_ground_team(None)
        board.decide(d.MET, reason, (place,), **changes)

    def guard(self) -> Event | None:
        after = self.now.briefing.mission.after_meeting
        if (
            (late := super().guard())
            or after == "hold"
            or self.now.now < self.board.last.time + _GREETS_S
        ):
            return late
        return events.Deliver() if after == "deliver" else events.GoHome("They have met.")
