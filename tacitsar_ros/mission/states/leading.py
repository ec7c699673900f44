"""The UAV shows "follow me" from a little way along her best route, and moves at her pace."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.guide.weighing import weigh
from tacitsar_ros.mission.meeting_plan import can_meet_here
from tacitsar_ros.mission.state import Rescuing

_BLINK_S = 3.0  # so short a loss of her, or of a post, may be noise
_REACTS_S, _REST_S = 25.0, 60.0
_OFF_LINE_STRETCHES = 3


class Leading(Rescuing):
    name = d.LEADING

    def enter(self, event: events.InPlace) -> Event | None:
        board, now, last = self.board, self.now, self.board.decision
        board.drop_landmark()
        if other := leader.reason_not_to_lead(board):
            return other
        if now.in_sight:
            board.ground_team = None
        if anew := board.kind != d.FOLLOW:
            self._beckon()
            board.lead.gained_at = -math.inf
        if anew or (last and last.state != d.LEADING):
            board.lead.begin()
        self._had_post_at = self._was_ahead_at = now.time
        leader.move(board, d.LEADING, (*event.why, Why.LEADING()), event.post, anew=True)
        return None

    def guard(self) -> Event | None:
        return super().guard() or leader.time_to_part(self.board)

    def step(self) -> Event | None:
        board, now, lead = self.board, self.now, self.board.lead
        present = board.goal
        if not now.in_sight or (now.unseen_s > _BLINK_S and leader.near_canopy(now, now.her)):
            return events.Hidden()
        lead.observe(present)
        stretch_s = (
            lead.seconds(now.her, present) * lead.stretch_m / max(math.dist(now.her, present), 1)
        )
        if now.time - lead.moved_at > max(now.briefing.mission.patience, _REST_S + 2 * stretch_s):
            return events.Strand(Why.MAY_BE_HURT())
        if not now.chart.can_meet(present) and (here := can_meet_here(board)):
            return here
        if post := posts.ahead_of(now, lead, now.her, present):
            self._had_post_at = now.time
        elif now.time - self._had_post_at > _BLINK_S:
            return weigh(board, (Why.NO_PLACE_AHEAD(),))
        if now.unseen_s > _BLINK_S or posts.draws_her_on(
            now, post or present, leader.STILL_AHEAD_RAD
        ):
            self._was_ahead_at = now.time
        elif post and now.time - self._was_ahead_at > _BLINK_S:
            return events.Lead((Why.OUT_OF_POSITION(),))
        if self._heeds(stretch_s):
            leader.move(board, d.LEADING, (Why.LEADING(),), post or present)
        else:
            self._beckon()
            leader.move(board, d.LEADING, (Why.BECKONING(),), post or present, anew=True)
        return None

    def _beckon(self) -> None:
        self.board.signals.shown_at, self.board.lead.off_line = self.now.time, 0
        self.board.show(d.FOLLOW)

    def _heeds(self, stretch_s: float) -> bool:
        """Whether she follows, or may yet."""
        now, lead, shown_at = self.now, self.board.lead, self.board.signals.shown_at
        if lead.off_line >= _OFF_LINE_STRETCHES and now.time > shown_at + _REST_S:
            return False  # she may have taken it for "go that way"
        if lead.strayed_at > max(shown_at + _REACTS_S, lead.gained_at):
            return False
        pause_s = _REST_S if math.isfinite(lead.gained_at) else _REACTS_S
        return now.time - max(shown_at, lead.moved_at) < pause_s + 1.5 * stretch_s
