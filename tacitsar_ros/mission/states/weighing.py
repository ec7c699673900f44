"""Passed through: in `guide`, chooses whether to come to her, lead her or send her."""

import math

from tacitsar_ros.core.game.constraints import NoMeetingFits
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.mission import cues, events
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.adviser import constraints_of
from tacitsar_ros.mission.blackboard import MOST_REPEATS
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.mission.state import State
from tacitsar_ros.settings.errors import LandmarkUnreachable

_ALONE = 1.15  # with nobody to show her the way, she does not find the best one


class Weighing(State):
    def enter(self, event: events.Weigh) -> Event:
        board, now, last = self.board, self.now, self.board.decision
        sent = last.expected if last and last.kind == d.GO else ""
        board.signals.may_send &= not (sent and event.strayed)
        chosen = now.briefing.mission.landmark
        stands = sent and chosen in ("", sent) and not event.strayed
        if stands and math.isfinite(now.chart.remaining(now.her, sent)):
            return events.Replan(sent, event.reason)
        if now.must_go_home:
            return events.NoTime("", "")
        if not chosen and (here := cues.can_meet_here(board)):
            return here
        lead_s = math.inf
        if posts.ahead_of(now, board.lead, now.her, leader.present_post(board)):
            lead_s = board.lead.way.to_go(now.her)[0] / board.lead.pace
        plan = self._plan() if board.signals.may_send or math.isinf(lead_s) else None
        if plan and (chosen or _expected_s(plan, now, board.lead.pace) < lead_s):
            board.signals.repeats += bool(sent)
            return events.Planned(plan, event.reason, show=True)
        if math.isfinite(lead_s):
            return events.Lead(event.reason)
        return events.Strand(
            "The UAV can neither lead her to a place where they can meet, nor send her."
        )

    def _plan(self) -> Plan | None:
        board, now = self.board, self.now
        chosen = now.briefing.mission.landmark
        names = [chosen] if chosen in now.chart.goals else leader.findable(board)
        if board.signals.repeats >= MOST_REPEATS or not names:
            return None
        try:
            return board.adviser.plan_for(now, names, constraints_of(now), gesture=True)
        except (NoMeetingFits, LandmarkUnreachable):
            return None


def _expected_s(plan: Plan, now: Situation, pace: float) -> float:
    """A meeting that fails costs about as much again."""
    slow, fast = now.walk_speed
    walk_s = (plan.rescuee_earliest * fast + plan.rescuee_latest * slow) / 2 / pace
    return _ALONE * max(walk_s, plan.uav_arrival) * (2 - plan.meet_probability)
