"""They have met, and the UAV stays where it is."""

from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.state import State


class Met(State):
    running = False

    def enter(self, event: events.HaveMet) -> None:
        place = self.board.last.path[-1]
        self.board.decide(d.MET, "They have met.", (place,), kind=d.NONE, rendezvous=place)
