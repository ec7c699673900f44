"""The UAV flies to its place ahead of her, and shows "follow me" only from there."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.guide.weighing import weigh
from tacitsar_ros.mission.state import State


class Approaching(State):
    name = d.APPROACHING

    def enter(self, event: events.Lead) -> Event | None:
        board = self.board
        board.pending.settle()
        self.now.belief.forget()
        self._why = event.why
        return self._approach()

    def step(self) -> Event | None:
        return self._approach()

    def _approach(self) -> Event | None:
        board, now = self.board, self.now
        post = posts.ahead_of(now, board.lead, now.her, leader.present_post(board))
        if post is None:
            return weigh(board, (Why.NO_PLACE_AHEAD(),))
        follows = board.kind == d.FOLLOW
        if follows and posts.draws_her_on(now, post, leader.STILL_AHEAD_RAD):
            return events.InPlace(post, self._why)
        ahead = posts.draws_her_on(now, post, leader.AHEAD_RAD) and posts.can_signal_from(
            now, now.uav
        )
        if ahead or (now.is_at(post) and posts.draws_her_on(now, post, leader.STILL_AHEAD_RAD)):
            return events.InPlace(post, self._why)
        if anew := follows:  # she must not come after it meanwhile
            board.show(d.STAY)
        elif board.kind == d.GO:
            board.go_dark()
        board.drop_landmark()
        leader.move(board, d.APPROACHING, (*self._why, Why.FLYING_AHEAD()), post, anew)
        return None
