"""What the states that lead her do alike."""

import math

import numpy as np

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.terrain.lines import visible
from tacitsar_ros.mission import events
from tacitsar_ros.mission.adviser import chance_within
from tacitsar_ros.mission.blackboard import Blackboard, Outlook
from tacitsar_ros.mission.decision import APPROACHING, FOLLOW, LEADING, RECKONING, Point, Reasons
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide.itinerary import can_wait_at
from tacitsar_ros.mission.guide.legs import STAY_SHOWN_S
from tacitsar_ros.mission.guide.waiting import passes_no_hazard
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.mission.standoff import least_m
from tacitsar_ros.motion.gate import nearest_m

# How far from her way the UAV may be, as she sees it, for "follow me" to begin and to stay on.
AHEAD_RAD, STILL_AHEAD_RAD = math.radians(35), math.radians(90)
_STEPS_ASIDE_S = 10.0
_ALONE_CLEAR_M, _WOOD_AHEAD_M = 30.0, 45.0
_NEARLY_THERE_M, _CANOPY_WITHIN_M = 15.0, 12.0


def present_post(board: Blackboard) -> Point | None:
    last = board.decision
    return (
        last.path[-1]
        if last and last.path and last.state in (APPROACHING, LEADING, RECKONING)
        else None
    )


def outlook(board: Blackboard) -> Outlook:
    """Where her way ends, and the chance that she gets there in time if she follows."""
    now, at = board.now, board.lead.whereabouts
    points, costs = board.lead.way.route(at)
    end = now.chart.nearest_meeting(tuple(points[-1].tolist()) if len(points) else at) or at
    if len(points) == 0 or math.isinf(now.empty_at):
        return Outlook(end, float(len(points) > 0))
    slow, fast = now.briefing.scenario.rescuee.speed
    spare = now.spare_s(np.array([now.chart.node(end)], np.int32))[0]
    # A led walk wobbles and rests, so it may take a third more than her way costs.
    chance = chance_within(spare, costs[-1] / fast, 1.3 * costs[-1] / slow, (slow, fast))
    return Outlook(end, chance)


def move(board: Blackboard, state: str, why: Reasons, post: Point, anew: bool = False) -> None:
    """Send the UAV to a post, unless it is on its way there or to one that will do for now."""
    now, last, present = board.now, board.decision, present_post(board)
    _plan_leg(board)
    if state == LEADING and (beyond := board.itinerary.post()):
        post, why = beyond, (*why, Why.TO_WAITING_PLACE())
    why += board.itinerary.warning
    if last and present and not anew and (last.state, last.why) == (state, why):
        # A flight with corners must stop to be changed, so it runs on unless she is in its way.
        ahead = min(range(len(last.path)), key=lambda at: math.dist(last.path[at], now.uav))
        under_way = len(last.path) > 2 and math.dist(now.uav, present) > _NEARLY_THERE_M
        rest = last.path[ahead + 1 :] or (present,)
        safe = (
            nearest_m(np.array([now.uav, *rest]), board.lead.whereabouts)
            > (least_m(now) + now.briefing.gesture.min_distance) / 2
        )
        if (post == present and (safe or not under_way)) or (
            under_way and safe and math.dist(post, present) < 2 * _NEARLY_THERE_M
        ):
            return
    board.outlook = outlook(board)
    board.decide(state, why, now.chart.flight(now.uav, [post]))


def _sending_s(now: Situation) -> float:
    """What it takes to send her on, once she has been stopped."""
    return now.briefing.gesture_s + _STEPS_ASIDE_S


def _plan_leg(board: Blackboard) -> None:
    now = board.now
    if math.isfinite(now.empty_at) and board.itinerary.is_due():
        extra_s = _sending_s(now) if safe_landmark(board, now.her) else 0.0
        board.itinerary.plan(board.kind == FOLLOW, extra_s)


def _part(board: Blackboard, stop: Point) -> Event:
    now = board.now
    has_time = now.spare_here_s > STAY_SHOWN_S + _sending_s(now)
    landmark = safe_landmark(board, stop) if has_time else None
    return events.Part(landmark, stop if can_wait_at(now, stop) else None)


def reason_not_to_lead(board: Blackboard) -> Event | None:
    """Asked before "follow me" is shown."""
    now = board.now
    if not now.in_sight:
        reckons = board.kind == FOLLOW or may_be_in_wood(board)
        return None if reckons else events.Lost(has_looked=False)
    _plan_leg(board)
    stays = board.kind != FOLLOW and (board.itinerary.is_stuck or board.itinerary.is_there(now.her))
    return _part(board, now.her) if stays else None


def time_to_part(board: Blackboard) -> Event | None:
    """When she is about to reach this flight's place to wait, or time allows only a last signal."""
    now, spare, itinerary = board.now, board.now.spare_here_s, board.itinerary
    if math.isinf(spare) or not now.in_sight:
        return None
    _plan_leg(board)
    stop = itinerary.stops_at(board.goal)
    if itinerary.is_there(stop) or (itinerary.is_stuck and not near_canopy(now, stop)):
        return _part(board, stop)
    points, costs = board.lead.way.route(now.her)
    if len(points) == 0 or 0.8 * costs[-1] / board.lead.pace < spare:
        return None
    # She could not read a signal in a wood, so it does not lead her into one that it cannot cross.
    grid = now.chart.grid
    hidden = grid.canopy[grid.nodes_at(*grid.frame.to_grid(*points.T))]
    soon = np.flatnonzero(hidden & (costs < STAY_SHOWN_S * board.lead.pace + 2 * now.chart.cell_m))
    if len(soon):
        out = soon[0] + np.argmin(np.r_[hidden[soon[0] :], False])
        spare -= costs[min(out, len(costs) - 1)] / board.lead.pace
    return _part(board, stop) if spare < STAY_SHOWN_S else None


def findable(board: Blackboard) -> list[str]:
    """The landmarks that she can see, or knows, and can walk to."""
    now, scenario = board.now, board.now.briefing.scenario
    names = scenario.findable(now.her)
    if now.chart.grid.canopy[now.chart.node(now.her)]:
        names = list(scenario.rescuee.knows or ())
    return [name for name in names if math.isfinite(now.chart.remaining(now.her, name))]


def safe_landmark(board: Blackboard, start: Point) -> str | None:
    """The nearest that she can walk straight to alone, well clear of hazards, and not lose."""
    now, grid = board.now, board.now.chart.grid
    for name in sorted(findable(board), key=lambda name: now.chart.remaining(now.her, name)):
        end = now.chart.landmarks[name]
        line = np.linspace(start, end, int(math.dist(start, end) / now.chart.cell_m) + 2)
        wooded = grid.canopy[grid.nodes_at(*grid.frame.to_grid(*line.T))]
        in_view = visible(grid, line, end).all() and not wooded.any()
        known = name in (now.briefing.scenario.rescuee.knows or ())
        if (known or in_view) and passes_no_hazard(grid, line[:1], line[-1:], _ALONE_CLEAR_M)[0]:
            return name
    return None


def may_be_in_wood(board: Blackboard) -> bool:
    """Whether there are trees where she was last seen, or on her next steps from there."""
    now, grid = board.now, board.now.chart.grid
    ahead = board.lead.way.route(now.her)[0][: math.ceil(_WOOD_AHEAD_M / now.chart.cell_m) + 1]
    wooded = grid.canopy[grid.nodes_at(*grid.frame.to_grid(*ahead.T))]
    return near_canopy(now, now.her) or bool(wooded.any())


def near_canopy(now: Situation, at: Point) -> bool:
    grid, around = now.chart.grid, _CANOPY_WITHIN_M * np.array([[0, 1, 0, -1, 0], [0, 0, 1, 0, -1]])
    return bool(
        grid.canopy[grid.nodes_at(*grid.frame.to_grid(at[0] + around[0], at[1] + around[1]))].any()
    )
