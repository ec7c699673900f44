"""A plan as messages."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from nav_msgs.msg import OccupancyGrid, Path
from std_msgs.msg import Header
from visualization_msgs.msg import MarkerArray

from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.ground.occupancy import Occupancy
from tacitsar_ros.mission.decision import Decision
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.msg import RescueOption, RescuePlan
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.markers import meeting_markers, plan_markers
from tacitsar_ros.nodes.planner.scenery import on_ground

TOPICS = {
    "rescue_plan": RescuePlan,
    "rescuee_path": Path,
    "candidacy": OccupancyGrid,
    "markers": MarkerArray,
}


def plan_message(header: Header, scenario: Scenario, plan: Plan) -> RescuePlan:
    return RescuePlan(
        header=header,
        landmark=plan.signal,
        rendezvous=convert.point((plan.rendezvous.x, plan.rendezvous.y)),
        at_landmark=plan.at_landmark,
        cost=plan.cost,
        contact_radius=scenario.settings.contact_radius,
        uav_speed=scenario.uav.speed[0],
        uav_arrival=plan.uav_arrival,
        rescuee_earliest=plan.rescuee_earliest,
        rescuee_latest=plan.rescuee_latest,
        guaranteed=plan.guaranteed,
        meet_probability=plan.meet_probability,
        meet_probability_bound=plan.meet_probability_bound,
        samples=plan.samples,
        methods=[f"{walker}: {method}" for walker, method in plan.methods.items()],
        options=[
            RescueOption(
                landmark=name,
                rendezvous=convert.point((option.rendezvous.x, option.rendezvous.y)),
                at_landmark=option.at_landmark,
                cost=option.cost,
            )
            for name, option in plan.options.items()
        ],
    )


def messages(header: Header, briefing: Briefing, plan: Plan) -> Iterator[tuple[str, Any]]:
    """Yield each topic and its message, the most urgent first."""
    scenario, grid, lift = briefing.scenario, briefing.grid, partial(on_ground, briefing)
    radius_m = scenario.settings.contact_radius
    yield "rescue_plan", plan_message(header, scenario, plan)
    yield "rescuee_path", convert.path(header, lift([(at.x, at.y) for at in plan.rescuee_route]))
    yield "markers", plan_markers(header, plan, radius_m, grid.frame.extent / 80, lift)
    percent = np.zeros(grid.size, np.int8)
    if plan.candidacy is not None:
        percent[plan.candidacy.nodes] = np.floor(plan.candidacy.share * 100 + 1e-6)
    candidacy = convert.grid_message(header, Occupancy(grid.frame, grid.unflatten(percent)))
    candidacy.info.origin.position.z = float(lift((plan.rendezvous.x, plan.rendezvous.y))[0, 2])
    yield "candidacy", candidacy


def led_messages(
    header: Header, mission: StateMachine, decision: Decision
) -> Iterator[tuple[str, Any]]:
    """Likewise while she is bound for no landmark. Such a meeting is never guaranteed."""
    scenario, (points, costs) = mission.now.briefing.scenario, mission.led_route()
    slow, fast = scenario.rescuee.speed
    cost = float(costs[-1]) if len(costs) else 0.0
    plan = RescuePlan(
        header=header,
        rendezvous=convert.point(decision.rendezvous),
        cost=cost / slow,
        contact_radius=scenario.settings.contact_radius,
        uav_speed=scenario.uav.speed[0],
        rescuee_earliest=cost / fast,
        rescuee_latest=cost / slow,
        meet_probability=decision.probability,
    )
    yield "rescue_plan", plan
    yield "rescuee_path", convert.path(header, on_ground(mission.now.briefing, points))
    meeting = on_ground(mission.now.briefing, decision.rendezvous)[0]
    yield "markers", meeting_markers(header, meeting, plan.contact_radius, mission.now.chart.cell_m)
