"""A short-sighted UAV stays near her, on ground where they can meet if there is any."""

from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events, lookout, watch
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import Rescuing


class Watching(Rescuing):
    name = d.WATCHING

    def enter(self, event: events.StayClose) -> None:
        self._course = event.course
        self.board.decide(d.WATCHING, event.why, event.path)

    def step(self) -> Event | None:
        board, last = self.board, self.board.last
        if self.now.watching:
            return lookout.on_her_way(board, self._course)
        if watch.time_to_leave(self.now, last.expected, last.rendezvous):
            return lookout.out_of_sight(board)
        return lookout.better_post(board, self._course)
