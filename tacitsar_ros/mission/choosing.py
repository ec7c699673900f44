"""Chooses the signal, over all landmarks. Each function returns what came of that."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.game.constraints import Constraints, NoMeetingFits
from tacitsar_ros.core.game.plan import Option, Plan
from tacitsar_ros.ground.risk import is_barred
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.adviser import constraints_of, least_risk, walk_weight
from tacitsar_ros.mission.blackboard import MOST_REPEATS, Blackboard
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide.weighing import weigh
from tacitsar_ros.mission.meeting_plan import on_her_way_to, show_again
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.mission.vetting import hazard_under
from tacitsar_ros.settings.errors import LandmarkUnreachable

_SIGNAL_SHARE = 0.2  # of the cost, that a new signal must save


def afresh(board: Blackboard, samples: int | None = None, resumed: bool = False) -> Event:
    """Make the pending plan. If `resumed`, she saw the signal before a restart, so it stands."""
    now, last, why = board.now, board.decision, board.pending.why
    if now.guides:
        return weigh(board, why)
    if not board.is_sent and _is_cut_off(now):
        return events.Strand(Why.NO_WAY())
    shown = board.kind != d.NONE or board.signals.unlit
    seen = last if last and shown and last.expected in now.chart.landmarks else None
    current = seen.expected if seen and (resumed or not board.signals.free) else None
    try:
        plan = None
        if resumed and current:
            try:
                limits = constraints_of(now, at_landmarks=samples is not None)
                plan = board.adviser.plan_for(now, [current], limits)
            except LandmarkUnreachable:
                current = None
        plan = plan or _best(board, current, samples)
    except NoMeetingFits:
        if seen:
            return events.NoTime(seen.signal, seen.expected)
        nearest = board.adviser.plan_for(now, (), Constraints(_soonest, at_landmarks=True)).signal
        return events.NoTime(nearest, nearest, show=True)
    now.options = plan.options
    if samples is not None and not plan.at_landmark:
        plan = board.adviser.plan_for(
            now, [plan.signal], Constraints(at_landmarks=True), gesture=current is None
        )
    moved = not resumed and board.signals.place != now.chart.landmarks[plan.signal]
    anew = seen is None or plan.signal != seen.expected or moved
    if anew and seen and now.set_off and now.watching:
        return show_again(board, plan.signal, why)
    return events.Planned(plan, why, anew, resumed, or_stay=now.watching)


def _is_cut_off(now: Situation) -> bool:
    """Whether the survey shows her on a cliff or in water, or with no way to any landmark."""
    chart = now.chart
    if not (chart.grid.survey and chart.node(now.her)):
        return False
    if not (foothold := chart.foothold(now.her)):
        return bool(hazard_under(chart.grid, now.her))
    if (
        chart.node(now.her) != foothold
        and is_barred(chart.grid, now.her, np.array([chart.on_foot(now.her)]))[0]
    ):
        return True
    open_goals = [
        name for name, node in chart.goals.items() if chart.grid.walking.low[node] < math.inf
    ]
    return bool(open_goals) and all(
        math.isinf(chart.remaining(now.her, name)) for name in open_goals
    )


def reconsider(board: Blackboard, destination: str) -> Event:
    """She is heading for another landmark than was expected."""
    why = (Why.HEADS_FOR(destination),)
    if board.now.guides:
        return weigh(board, why, strayed=True)
    if board.now.briefing.mode != "closed_loop":
        return on_her_way_to(board, destination, why, keep=False)
    try:
        plan = _best(board, destination)
    except NoMeetingFits:
        return events.NoTime(board.last.signal, destination)
    board.now.options = plan.options
    if plan.signal == destination:
        return events.Planned(plan, (*why, Why.MEETING_THAT_WAY()), show=False)
    return show_again(board, plan.signal, why)


def _best(board: Blackboard, current: str | None, samples: int | None = None) -> Plan:
    """The plan for `current`, unless another signal is worth its price."""
    now = board.now
    scenario, settings = now.briefing.scenario, now.briefing.mission

    def choose(options: Mapping[str, Option]) -> str:
        # She may have her own mind, but a choice that is new is always shown.
        insists = board.signals.repeats < MOST_REPEATS or current is None
        if settings.landmark in options and (insists or board.last.signal != settings.landmark):
            return settings.landmark
        best = least_risk(now.briefing, options)
        if current is None or current not in options:
            return best
        back = max(math.dist(now.uav, now.her) - settings.sight_range, 0) / scenario.uav.speed[0]
        price = now.set_off * (settings.signal_price + back) * walk_weight(scenario)
        worth = options[best].cost + price < (1 - _SIGNAL_SHARE) * options[current].cost
        return best if worth and board.signals.repeats < MOST_REPEATS else current

    limits = constraints_of(now, choose=choose, **board.kept)
    if samples == 0:
        limits = replace(limits, at_landmarks=True)
    return board.adviser.plan_for(now, (), limits, current is None or not now.set_off, samples)


def _soonest(options: Mapping[str, Option]) -> str:
    return min(options, key=lambda name: options[name].rescuee_latest)
