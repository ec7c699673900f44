"""She cannot be led, or does not move. A ground team is sent, and the UAV stays with her."""

import math

from tacitsar_ros.mission import cues, events
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.state import State


class Stranded(State):
    def enter(self, event: events.Strand) -> None:
        board, now, last = self.board, self.now, self.board.decision
        board.owed.settle()
        now.belief.forget()
        self._at, post = now.her, leader.present_post(board)
        changes = {"signal": "", "expected": ""} | board.for_ground_team(now.her)
        # "Follow me" stays on only for as long as she could safely do so.
        if not (
            last
            and last.kind == d.FOLLOW
            and post
            and posts.ahead_of(now, board.lead, now.her, post)
        ):
            changes |= board.show(d.STAY)
            post = posts.in_her_sight(now)
        path = now.chart.flight(now.uav, [post] if post else [])
        reason = f"{event.reason} Send a ground team to her."
        board.decide(d.STRANDED, reason, path, rendezvous=now.her, probability=0.0, **changes)

    def guard(self) -> Event | None:
        return cues.time_is_up(self.board)

    def step(self) -> Event | None:
        moved = math.dist(self.now.her, self._at) > 1.5 * self.board.lead.stretch_m
        return events.Weigh("She has moved.") if moved else None
