"""A new planner has taken up a rescue, and owes a plan for the signal that she saw."""

from tacitsar_ros.mission import choosing
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import State


class Resuming(State):
    name = d.MEETING

    def carry_on(self, samples: int | None) -> Event:
        return choosing.afresh(self.board, samples, resumed=self.board.is_sent)
