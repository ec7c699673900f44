"""A decision as an order for the UAV."""

import numpy as np

from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.blackboard import Blackboard
from tacitsar_ros.mission.decision import Decision
from tacitsar_ros.mission.seam import Order, Task
from tacitsar_ros.mission.standoff import people

_WATCHES = *d.LED, d.WATCHING, d.RETURNING, d.STAYING, d.MET, d.DELIVERING, d.STANDBY


def _task(decision: Decision) -> Task:
    if decision.state in d.HOMEWARD:
        return Task.GO_HOME
    if decision.state == d.STANDBY:
        return Task.STAND_BY
    if not decision.path:
        return Task.HOLD
    return Task.DELIVER if decision.state == d.DELIVERING else Task.FLY


def order_of(board: Blackboard, decision: Decision, number: int) -> Order:
    briefing, corners = board.now.briefing, np.array(decision.path).reshape(-1, 2)
    z = briefing.sorties.airspace.ground_at(corners) + briefing.motion.altitude
    landmark = board.now.chart.landmarks.get(decision.signal, board.signals.place)
    return Order(
        number=number,
        task=_task(decision),
        path=tuple(map(tuple, np.column_stack([corners, z]).tolist())),
        speed=briefing.scenario.uav.speed[0],
        kind=decision.kind,
        showing=decision.showing,
        landmark=landmark if decision.kind == d.GO else None,
        people=people(board.now, board.reckoned),
        faces_her=decision.kind != d.NONE or decision.state in _WATCHES,
        started=board.started,
    )
