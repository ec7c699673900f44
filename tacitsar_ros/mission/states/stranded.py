"""She cannot be led, or does not move. A ground team is sent, and the UAV stays with her."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events, lookout
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.guide.weighing import weigh
from tacitsar_ros.mission.state import State


class Stranded(State):
    def enter(self, event: events.Strand) -> None:
        board, now, last = self.board, self.now, self.board.decision
        board.pending.settle()
        now.belief.forget()
        self._at, post = now.her, leader.present_post(board)
        board.drop_landmark()
        board.outlook, board.ground_team = Outlook(now.her), now.her
        # "Follow me" stays on only for as long as she could safely do so.
        if not (
            last
            and last.kind == d.FOLLOW
            and post
            and posts.ahead_of(now, board.lead, now.her, post)
        ):
            board.show(d.STAY)
            post = posts.in_her_sight(now)
        path = now.chart.flight(now.uav, [post] if post else [])
        board.decide(d.STRANDED, (event.cause,), path)

    def guard(self) -> Event | None:
        return lookout.time_is_up(self.board)

    def step(self) -> Event | None:
        moved = math.dist(self.now.her, self._at) > 1.5 * self.board.lead.stretch_m
        return weigh(self.board, (Why.HAS_MOVED(),)) if moved else None
