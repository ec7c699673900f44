"""What the states that lead her do alike."""

import math

import numpy as np

from tacitsar_ros.mission import events
from tacitsar_ros.mission.adviser import chance_within
from tacitsar_ros.mission.blackboard import Blackboard, Outlook
from tacitsar_ros.mission.decision import APPROACHING, LEADING, RECKONING, Point, Reasons
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.mission.standoff import least_m
from tacitsar_ros.motion.gate import nearest_m

STAY_SHOWN_S = 20.0
# How far from her way the UAV may be, as she sees it, for "follow me" to begin and to stay on.
AHEAD_RAD, STILL_AHEAD_RAD = math.radians(35), math.radians(90)
_STEPS_ASIDE_S = 10.0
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


def time_to_part(board: Blackboard) -> Event | None:
    """When there is just time left for a last signal, and her walk will outlast the flight."""
    now, spare = board.now, board.now.spare_here_s
    if math.isinf(spare) or not now.in_sight:
        return None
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
    sending_s = now.briefing.gesture_s + STAY_SHOWN_S + _STEPS_ASIDE_S
    landmark = nearest_findable(board) if spare < sending_s + STAY_SHOWN_S else None
    if landmark and now.spare_here_s > sending_s:
        return events.Part(landmark)
    return events.Part(None) if spare < STAY_SHOWN_S else None


def findable(board: Blackboard) -> list[str]:
    """The landmarks that she can see, or knows, and can walk to."""
    now, scenario = board.now, board.now.briefing.scenario
    names = scenario.findable(now.her)
    if now.chart.grid.canopy[now.chart.node(now.her)]:
        names = list(scenario.rescuee.knows or ())
    return [name for name in names if math.isfinite(now.chart.remaining(now.her, name))]


def nearest_findable(board: Blackboard) -> str | None:
    now = board.now
    return min(findable(board), key=lambda name: now.chart.remaining(now.her, name), default=None)


def near_canopy(now: Situation, at: Point) -> bool:
    grid, around = now.chart.grid, _CANOPY_WITHIN_M * np.array([[0, 1, 0, -1, 0], [0, 0, 1, 0, -1]])
    return bool(
        grid.canopy[grid.nodes_at(*grid.frame.to_grid(at[0] + around[0], at[1] + around[1]))].any()
    )
