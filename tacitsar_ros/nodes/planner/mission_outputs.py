"""Publishes a mission's decisions, state and belief."""

import math

import numpy as np
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from std_msgs.msg import Header

from tacitsar_ros.mission.decision import IDLE, Decision
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.motion.airspace import airspace_of
from tacitsar_ros.msg import MissionState, SignalIntent
from tacitsar_ros.nodes.common import convert, signals
from tacitsar_ros.nodes.common.running import LATCHED, RescueNode
from tacitsar_ros.nodes.planner import plan_outputs

TOPICS = {
    "signal_intent": SignalIntent,
    "uav_path": Path,
    "goal_pose": PoseStamped,
    "mission_state": MissionState,
    **plan_outputs.TOPICS,
}


class MissionOutputs:
    """All messages of one decision carry the same stamp."""

    def __init__(self, node: RescueNode) -> None:
        self._node = node
        topics = TOPICS | {"ground_team_goal": PoseStamped, "ground_team_path": Path}
        self._to = {
            name: node.create_publisher(kind, name, LATCHED) for name, kind in topics.items()
        }
        self._ground_route: object = ()
        self._unplanned: object = None
        self._shown: tuple[object, SignalIntent] | None = None

    def _header(self, frame: str) -> Header:
        return Header(stamp=self._node.get_clock().now().to_msg(), frame_id=frame)

    def _signal(self, header: Header, mission: StateMachine, decision: Decision) -> None:
        landmarks, her = mission.now.chart.landmarks, decision.her
        if decision.signal in landmarks:
            landmark = landmarks[decision.signal]
            signal = SignalIntent(
                landmark=decision.signal,
                index=list(landmarks).index(decision.signal),
                position=convert.point(landmark),
                bearing=math.atan2(landmark[1] - her[1], landmark[0] - her[0]),
                rescuee=convert.point(her),
            )
        elif decision.signal and self._shown:  # the landmark that she was shown has been removed
            signal = self._shown[1]
        else:
            goal = decision.path[-1] if decision.path else her
            bearing = math.atan2(goal[1] - her[1], goal[0] - her[0])
            signal = SignalIntent(
                index=-1, position=convert.point(goal), bearing=bearing, rescuee=convert.point(her)
            )
        signal.header, signal.kind, signal.showing = (
            header,
            signals.NUMBERS[decision.kind],
            decision.showing,
        )
        key = signal.landmark, signal.index, signal.kind, signal.showing
        if decision.plan or not self._shown or self._shown[0] != key:
            self._shown = key, signal
            self._to["signal_intent"].publish(signal)

    def publish(self, mission: StateMachine, decision: Decision, frame: str) -> None:
        briefing, header = mission.now.briefing, self._header(frame)
        corners = np.reshape(decision.path, (-1, 2))
        ground = airspace_of(briefing.grid, briefing.origin_alt).ground_at(corners)
        flight = convert.path(header, np.column_stack([corners, ground + briefing.motion.altitude]))
        self._signal(header, mission, decision)
        self._to["uav_path"].publish(flight)
        if flight.poses:
            self._to["goal_pose"].publish(flight.poses[-1])
        if decision.ground_team:
            self._to["ground_team_goal"].publish(
                PoseStamped(header=header, pose=convert.pose(decision.ground_team))
            )
        if decision.ground_route != self._ground_route:
            self._ground_route = decision.ground_route
            self._to["ground_team_path"].publish(convert.path(header, decision.ground_route))
        # With no landmark, no earlier plan holds, and least of all its guarantee.
        unplanned = (
            None if decision.expected else (decision.rendezvous, round(decision.probability, 2))
        )
        if unplanned and unplanned != self._unplanned:
            for topic, message in plan_outputs.led_messages(header, mission, decision):
                self._to[topic].publish(message)
        self._unplanned = unplanned
        if decision.plan:
            for topic, message in plan_outputs.messages(header, briefing.scenario, decision.plan):
                self._to[topic].publish(message)

    def publish_state(self, mission: StateMachine, frame: str) -> None:
        now, belief, last = mission.now, mission.now.belief, mission.decision
        moving, (low, speed, high) = 1 - belief.standing, belief.speed
        state = MissionState(
            header=self._header(frame),
            state=last.state if last else IDLE,
            reason=last.reason if last else mission.error,
            expected=last.expected if last else "",
            landmarks=list(belief.heading),
            heading=[moving * each for each in belief.heading.values()],
            standing=belief.standing,
            wandering=moving * belief.wandering,
            speed=speed,
            speed_low=low,
            speed_high=high,
            rescuee=convert.point(now.her),
            unseen=now.unseen_s,
            flight_time=now.empty_at - now.now,
        )
        self._to["mission_state"].publish(state)
