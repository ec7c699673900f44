"""Plans the meeting once the landmark is settled. Each function returns what came of that."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.game.constraints import NoMeetingFits
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.adviser import constraints_of
from tacitsar_ros.mission.blackboard import MOST_REPEATS, Blackboard
from tacitsar_ros.mission.decision import Reasons
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import posts


def on_her_way_to(
    board: Blackboard,
    landmark: str,
    why: Reasons,
    *,
    samples: int | None = None,
    keep: bool = True,
    show: bool = False,
) -> Event:
    """With `keep`, the present rendezvous is preferred. With `show`, she is signalled anew."""
    now = board.now
    gesture = show or (samples is not None and not now.set_off)
    limits = constraints_of(now, **(board.kept if keep else {}))
    found: Event
    try:
        plan = board.adviser.plan_for(now, [landmark], limits, gesture, samples)
        found = events.Planned(plan, why, show)
    except NoMeetingFits:
        found = events.NoTime(board.landmark, landmark)
    board.signals.repeats += show
    return found


def show_again(board: Blackboard, landmark: str, why: Reasons) -> Event:
    """She needs a signal, and must be able to see it."""
    now, last = board.now, board.last
    gap, sight_m = math.dist(now.uav, now.her), now.briefing.mission.sight_range
    if gap <= sight_m:
        return on_her_way_to(
            board, landmark, (*why, Why.SIGNALLING(landmark)), keep=False, show=True
        )
    board.pending.why = ()
    if last.state == d.RETURNING and math.dist(last.path[-1], now.her) < 0.9 * sight_m:
        return events.OutOfHerSight(landmark, (), why)
    x, y = (
        hers + (own - hers) * 0.5 * sight_m / gap
        for hers, own in zip(now.her, now.uav, strict=True)
    )
    path = now.chart.flight(now.uav, [(x, y)])
    if len(path) < 2:  # no-fly ground keeps it out of her sight
        board.signals.repeats = MOST_REPEATS
        return on_her_way_to(board, now.belief.ranked[0], (Why.KEPT_FROM_HER_SIGHT(),))
    return events.OutOfHerSight(landmark, path, why)


def can_meet_here(board: Blackboard) -> Event | None:
    now, settings = board.now, board.now.briefing.mission
    if not board.signals.may_stay:
        return None
    if now.guides:
        place = posts.beside_her(now)
    elif settings.stay and math.dist(now.uav, now.her) <= settings.sight_range:
        place = now.chart.nearest_meeting(now.her)
        near = max(now.reach_m - 2 * now.tracker.sigma, now.chart.cell_m / 2)
        place = place if place and math.dist(place, now.her) <= near else None
    else:
        place = None
    if place is None:
        return None
    path = now.chart.flight(now.uav, [place])
    return events.CanMeetHere(place, path) if len(path) > 1 else None
