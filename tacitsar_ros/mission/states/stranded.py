"""She cannot be led, or does not move. A ground team is sent, and the UAV stays with her."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import choosing, events
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.decision import Decision, Point
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.state import State


class Stranded(State):
    name = d.STRANDED

    def enter(self, event: events.Strand) -> None:
        self.now.belief.forget()
        self.cause, self._at = (event.cause,), self.now.her
        self._stay_with_her()

    def restore(self, last: Decision) -> None:
        """If the log does not say why, she may be hurt."""
        self.cause = last.because(Why.NO_WAY) or (Why.MAY_BE_HURT(),)
        self._at = last.ground_team or last.rendezvous

    def carry_on(self, samples: int | None) -> Event | None:
        if self.cause[0].code is Why.NO_WAY:  # there may now be one
            return super().carry_on(samples)
        self._stay_with_her()
        return None

    def step(self) -> Event | None:
        board, now = self.board, self.now
        if math.dist(now.her, self._at) > 1.5 * board.lead.stretch_m:
            if board.kind == d.STAY:  # she may have misread it, so it is shown anew
                board.show(d.STAY)
            board.pending.why = (Why.HAS_MOVED(),)
            return choosing.afresh(board)
        return None

    def _stay_with_her(self) -> None:
        board, now = self.board, self.now
        board.pending.settle()
        board.drop_landmark()
        board.outlook, board.ground_team = Outlook(self._at), self._at
        post: Point | None = board.goal
        # "Follow me" stays on only for as long as she could safely do so.
        if not (
            board.kind == d.FOLLOW
            and posts.draws_her_on(now, board.goal, leader.STILL_AHEAD_RAD)
            and posts.ahead_of(now, board.lead, now.her, post)
        ):
            if board.kind != d.STAY:
                board.show(d.STAY)
            post = posts.in_her_sight(now)
        board.decide(d.STRANDED, self.cause, now.chart.flight(now.uav, [post] if post else []))
