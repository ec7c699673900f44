"""They have met. The UAV stays where it is, and then does what `after_meeting` says."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.decision import Decision, Reasons
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import AtRest

_GREETS_S = 5.0  # so that she, and the operator, can tell that they have


class Met(AtRest):
    name = d.MET

    cause: Reasons = (Why.HAVE_MET(),)
    _since = -math.inf

    def enter(self, event: events.HaveMet | events.DeclareMet) -> None:
        board, place = self.board, self.board.goal
        if isinstance(event, events.DeclareMet):
            self.cause, place = (Why.DECLARED_MET(),), self.now.uav
        self._since = self.now.time
        board.go_dark()
        board.signals.unlit = False
        chance = board.outlook.probability if board.outlook else 0.0
        board.outlook, board.ground_team = Outlook(place, chance), None
        board.decide(d.MET, self.cause, (place,))

    def restore(self, last: Decision) -> None:
        self.cause = last.because(Why.DECLARED_MET) or self.cause

    def step(self) -> Event | None:
        after = self.now.briefing.mission.after_meeting
        if after == "hold" or self.now.time < self._since + _GREETS_S:
            return None
        return events.Deliver() if after == "deliver" else events.GoHome(self.cause)
