"""In `guide`, chooses whether to come to her, lead her or send her."""

import math

import numpy as np

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.game.constraints import NoMeetingFits
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.mission import events
from tacitsar_ros.mission.adviser import constraints_of
from tacitsar_ros.mission.blackboard import MOST_REPEATS, Blackboard
from tacitsar_ros.mission.decision import Reasons
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.meeting_plan import can_meet_here, on_her_way_to
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.settings.errors import LandmarkUnreachable

_ALONE = 1.15  # with nobody to show her the way, she does not find the best one


def weigh(board: Blackboard, why: Reasons, strayed: bool = False) -> Event:
    """If she has `strayed`, she is not doing what she was told."""
    now = board.now
    sent = board.expected if board.is_sent else ""
    board.signals.may_send &= not (sent and strayed)
    chosen = now.briefing.mission.landmark
    stands = sent and chosen in ("", sent) and not strayed
    if stands and math.isfinite(now.chart.remaining(now.her, sent)):
        return on_her_way_to(board, sent, why)
    if now.must_go_home:
        return events.NoTime("", "", Why.TIME_UP())
    if not chosen and (here := can_meet_here(board)):
        return here
    lead_s = math.inf
    if posts.ahead_of(now, board.lead, now.her, leader.present_post(board)):
        lead_s = board.lead.way.route(now.her)[1][-1] / board.lead.pace
    plan = _plan(board) if board.signals.may_send or math.isinf(lead_s) else None
    if plan and (chosen or _expected_s(plan, now, board.lead.pace) < lead_s):
        board.signals.repeats += bool(sent)
        return events.Planned(plan, why, show=True)
    if math.isfinite(lead_s):
        return events.Lead(why)
    return events.Strand(Why.NO_WAY())


def _may_walk_alone(board: Blackboard, name: str) -> bool:
    """Whether her likely way to a landmark is safe; and the straight one, unless she knows it."""
    now, way = board.now, board.lead.way
    grid, nodes = now.chart.grid, now.chart.route(now.her, name)
    if way.risk is None or len(nodes) == 0:
        return True
    likely = np.vstack([now.her, np.column_stack(grid.xy(nodes))])
    straight = np.array([now.her, now.chart.landmarks[name]])
    knows = name in (now.briefing.scenario.rescuee.knows or ())
    if way.risk.bars(now.her, likely[1:2] if knows else straight[1:])[0]:
        return False
    return all(way.bears(way.risk.exposure(each)) for each in [likely, straight][: 2 - knows])


def _plan(board: Blackboard) -> Plan | None:
    now = board.now
    chosen = now.briefing.mission.landmark
    names = [chosen] if chosen in now.chart.goals else leader.findable(board)
    names = [name for name in names if _may_walk_alone(board, name)]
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
