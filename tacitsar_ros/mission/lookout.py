"""What several states look out for. Each function returns its event, or None."""

import math

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import choosing, events, watch
from tacitsar_ros.mission.blackboard import MOST_REPEATS, Blackboard
from tacitsar_ros.mission.decision import FOLLOW, STAY, WATCHING, Decision, Point
from tacitsar_ros.mission.events import Course, Event
from tacitsar_ros.mission.guide.weighing import weigh
from tacitsar_ros.mission.meeting_plan import can_meet_here, on_her_way_to, show_again
from tacitsar_ros.mission.situation import Situation

_SURE = 0.95


def have_met(board: Blackboard) -> Event | None:
    now, path = board.now, board.last.path
    if not path or now.unseen_s > 2:
        return None
    # Someone who is led would stop when the signal ends, so that must not be too soon.
    sigmas = 4 if board.last.kind == FOLLOW else 2
    gap = math.dist(now.her, path[-1]) + min(sigmas * now.tracker.sigma, now.reach_m / 2)
    # Told to stay where they can meet, she may have the UAV stand off over ground where they cannot.
    good_ground = now.chart.can_meet(path[-1]) or (
        board.last.kind == STAY and now.chart.can_meet(now.her)
    )
    return (
        events.HaveMet()
        if now.is_at(path[-1]) and gap <= now.reach_m * 1.001 and good_ground
        else None
    )


def time_is_up(board: Blackboard) -> Event | None:
    now = board.now
    if not (now.turned_back or now.must_go_home):
        return None
    cause = Why.TURNED_BACK() if now.turned_back else Why.TIME_UP()
    return (
        events.NoTime(board.landmark, board.expected, cause)
        if now.has_seen_her
        else events.GoHome((cause,))
    )


def _is_at(now: Situation, landmark: str) -> bool:
    vicinity_m = now.reach_m + now.chart.cell_m + 3 * now.tracker.sigma
    return math.dist(now.her, now.chart.landmarks[landmark]) < vicinity_m


def _destination(now: Situation) -> str | None:
    """The landmark that she has stopped at, or is surely heading for."""
    belief = now.belief
    if belief.standing > _SURE and now.set_off:
        nearest = min(
            now.chart.goals, key=lambda name: math.dist(now.her, now.chart.landmarks[name])
        )
        if _is_at(now, nearest):
            return nearest
    likeliest = belief.ranked[0]
    return likeliest if belief.stretches and belief.heading[likeliest] > _SURE else None


def heads_elsewhere(board: Blackboard) -> Event | None:
    name = _destination(board.now)
    return choosing.reconsider(board, name) if name and name != board.last.expected else None


def seen_again(board: Blackboard) -> Event:
    return on_her_way_to(board, board.now.belief.ranked[0], (Why.SEEN_AGAIN(),))


def astray(board: Blackboard, landmark: str, why: Alert) -> Event:
    """A guide thinks again; otherwise she is shown the landmark once more."""
    if board.now.guides:
        return weigh(board, (why,), strayed=True)
    return show_again(board, landmark, (why,))


def _is_lost(board: Blackboard) -> Event | None:
    now, belief, last = board.now, board.now.belief, board.last
    since = max(board.signals.shown_at, belief.purposeful_at)
    idle = since + now.briefing.mission.patience < now.tracker.time
    lost = belief.standing > _SURE or belief.wandering > _SURE
    if idle and lost and not _is_at(now, last.expected) and board.signals.repeats < MOST_REPEATS:
        return astray(board, last.signal, Why.HEADS_NOWHERE())
    return None


def _has_moved_on(board: Blackboard, course: Course) -> Event | None:
    now, last = board.now, board.last
    moved = math.dist(now.her, course.her) if now.set_off else 0.0
    if moved <= 2 * now.chart.cell_m + 4 * now.tracker.sigma:
        return None
    passed = watch.cost_between(now, last.expected, last.rendezvous) < 0
    if passed and math.dist(now.her, last.rendezvous) > now.reach_m:
        return on_her_way_to(board, last.expected, (Why.PASSED_RENDEZVOUS(),), keep=False)
    if not now.briefing.mission.sensor_range and moved > 0.2 * math.dist(
        course.her, last.rendezvous
    ):
        return on_her_way_to(board, last.expected, (Why.ON_HER_WAY(),))
    return None


def post_of(decision: Decision | None) -> Point | None:
    """The place from which the UAV watches her, if it does."""
    return decision.path[-1] if decision and decision.state == WATCHING else None


def better_post(board: Blackboard, course: Course) -> Event | None:
    now, present = board.now, post_of(board.last)
    if now.guides and now.time < now.gesturing_until:
        return None  # by the time that it flew there, she might be in its way
    place = watch.post(now, board.last.expected, present)
    if place == present or len(path := now.chart.flight(now.uav, [place])) < 2:
        return None
    return events.StayClose(course, path, (Why.STAYING_NEAR(),))


def on_her_way(board: Blackboard, course: Course) -> Event | None:
    """All that someone in sight may do on her way to a landmark, the most urgent first."""
    now = board.now
    return (
        can_meet_here(board)
        or heads_elsewhere(board)
        or (seen_again(board) if now.tracker.jumps != course.jumps else None)
        or _is_lost(board)
        or _has_moved_on(board, course)
        or (better_post(board, course) if now.briefing.mission.sensor_range else None)
    )


def out_of_sight(board: Blackboard) -> Event:
    return on_her_way_to(board, board.expected, (Why.OUT_OF_SIGHT(),))


def overdue(now: Situation, overdue_at: float) -> Event | None:
    fallback = now.briefing.mission.fallback
    if now.reacts:
        overdue_at = max(overdue_at, watch.overdue_at(now, now.tracker.time, 0))
    searches = now.reacts if fallback is None else fallback
    return events.Overdue() if searches and now.time >= overdue_at else None
