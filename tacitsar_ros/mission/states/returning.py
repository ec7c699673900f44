"""The UAV flies back into her sight, to signal again."""

from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events, lookout
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.meeting_plan import can_meet_here, show_again
from tacitsar_ros.mission.state import State


class Returning(State):
    name = d.RETURNING

    def enter(self, event: events.OutOfHerSight) -> None:
        self._landmark = event.landmark
        if event.path:  # or else it is on its way already
            self.board.decide(d.RETURNING, event.why, event.path)

    def step(self) -> Event | None:
        board = self.board
        if not self.now.watching:
            return lookout.out_of_sight(board)
        return can_meet_here(board) or show_again(board, self._landmark, board.last.why)
