"""The UAV shows "follow me" from a little way along her best route, and moves at her pace."""

import math
from typing import Any

from tacitsar_ros.mission import cues, events
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.state import Rescuing

_BLINK_S = 3.0  # so short a loss of her, or of a post, may be noise
_REACTS_S, _REST_S = 25.0, 60.0


class Leading(Rescuing):
    def enter(self, event: events.InPlace) -> None:
        board, now, last = self.board, self.now, self.board.decision
        changes = {"signal": "", "expected": ""} | board.for_ground_team(None)
        if not last or last.kind != d.FOLLOW:
            changes |= self._beckon()
            board.lead.gained_at = -math.inf
        if "kind" in changes or (last and last.state != d.LEADING):
            board.lead.begin()
        self._had_post_at = now.now
        leader.move(board, d.LEADING, f"{event.reason} Leading her.", event.post, **changes)

    def guard(self) -> Event | None:
        return super().guard() or leader.time_to_part(self.board)

    def step(self) -> Event | None:
        board, now, lead = self.board, self.now, self.board.lead
        present = board.last.path[-1]
        if not now.in_sight or (now.unseen_s > _BLINK_S and leader.near_canopy(now, now.her)):
            return events.Hidden()
        lead.observe(present)
        stretch_s = (
            lead.seconds(now.her, present) * lead.stretch_m / max(math.dist(now.her, present), 1)
        )
        if now.now - lead.moved_at > max(now.briefing.mission.patience, _REST_S + 2 * stretch_s):
            return events.Strand("She does not move, and may be hurt.")
        if not now.chart.can_meet(present) and (here := cues.can_meet_here(board)):
            return here
        if post := posts.ahead_of(now, lead, now.her, present):
            self._had_post_at = now.now
        elif now.now - self._had_post_at > _BLINK_S:
            return events.Weigh(leader.NO_POST)
        if self._heeds(stretch_s):
            leader.move(board, d.LEADING, "Leading her.", post or present)
        else:
            reason = "She is not following; beckoning again."
            leader.move(board, d.LEADING, reason, post or present, **self._beckon())
        return None

    def _beckon(self) -> dict[str, Any]:
        self.board.signals.shown_at = self.now.now
        return self.board.show(d.FOLLOW)

    def _heeds(self, stretch_s: float) -> bool:
        """Whether she follows, or may yet."""
        now, lead, shown_at = self.now, self.board.lead, self.board.signals.shown_at
        if lead.strayed_at > max(shown_at + _REACTS_S, lead.gained_at):
            return False
        pause_s = _REST_S if math.isfinite(lead.gained_at) else _REACTS_S
        return now.now - max(shown_at, lead.moved_at) < pause_s + 1.5 * stretch_s
