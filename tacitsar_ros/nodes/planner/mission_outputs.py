"""Publishes a mission's decisions, state and belief."""

import json
import math
from typing import Any

import numpy as np
from builtin_interfaces.msg import Time as Stamp
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from sensor_msgs.msg import NavSatFix, NavSatStatus, PointCloud2
from std_msgs.msg import Header, String

from tacitsar_ros.mission.decision import IDLE, STARTING, Decision, Point
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.msg import FlightOrder, MissionState, RescuePlan, SignalIntent
from tacitsar_ros.nodes.common import convert, signals
from tacitsar_ros.nodes.common.running import LATCHED, RescueNode
from tacitsar_ros.nodes.common.seam import order_message
from tacitsar_ros.nodes.planner import plan_outputs
from tacitsar_ros.nodes.planner.scenery import on_ground, terrain_cloud
from tacitsar_ros.report.briefing_record import record
from tacitsar_ros.runtime.assessment import Assessment

try:
    from rclpy.event_handler import PublisherEventCallbacks
except ImportError:  # Humble
    from rclpy.qos_event import PublisherEventCallbacks

TOPICS = {
    "signal_intent": SignalIntent,
    "uav_path": Path,
    "goal_pose": PoseStamped,
    "mission_state": MissionState,
    **plan_outputs.TOPICS,
}


def _flight(header: Header, briefing: Briefing, corners: tuple[Point, ...]) -> Path:
    return convert.path(
        header, on_ground(briefing, corners) + np.array([0, 0, briefing.motion.altitude])
    )


class MissionOutputs:
    """All messages of one decision carry the same stamp."""

    def __init__(self, node: RescueNode) -> None:
        self._node = node
        topics = TOPICS | {"ground_team_goal": PoseStamped, "ground_team_path": Path}
        topics |= {"proposed_plan": RescuePlan, "proposed_path": Path, "terrain": PointCloud2}
        topics |= {f"geo/{name}": NavSatFix for name in ("rescuee", "rendezvous", "ground_team")}
        self._kinds = topics | {"flight_order": FlightOrder, "briefing": String}
        self._to = {name: self._publisher(name) for name in self._kinds}
        self._latched: set[str] = set()  # those that hold a place, which may have to be withdrawn
        self._decided = Stamp()
        self._ground_route: object = ()
        self._unplanned: object = None
        self._drawn: object = None
        self._shown: tuple[object, SignalIntent] | None = None

    def _publisher(self, topic: str) -> Any:
        # With no event handlers, the executor's thread never touches it.
        quiet = PublisherEventCallbacks(use_default_callbacks=False)
        return self._node.create_publisher(
            self._kinds[topic], topic, LATCHED, event_callbacks=quiet
        )

    def _withdraw(self, *topics: str) -> None:
        """A latched message goes only with its publisher."""
        for topic in self._latched.intersection(topics):
            self._latched.remove(topic)
            old, self._to[topic] = self._to[topic], self._publisher(topic)
            self._node.destroy_publisher(old)

    def _order(self, header: Header, mission: StateMachine) -> None:
        if order := mission.order:
            self._to["flight_order"].publish(order_message(header, self._decided, order))

    def _header(self, frame: str) -> Header:
        return Header(stamp=self._node.get_clock().now().to_msg(), frame_id=frame)

    def _signal(self, header: Header, mission: StateMachine, decision: Decision) -> None:
        landmarks, her = mission.now.chart.landmarks, decision.her or decision.rendezvous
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

    def _in_degrees(self, name: str, header: Header, briefing: Briefing, at: Point) -> None:
        if earth := briefing.grid.georeference:
            lat, lon = map(float, earth.to_lat_lon(*at))
            fix = NavSatFix(header=header, latitude=lat, longitude=lon, altitude=math.nan)
            fix.status.status = NavSatStatus.STATUS_FIX
            self._to[f"geo/{name}"].publish(fix)
            self._latched.add(f"geo/{name}")

    def propose(self, trial: StateMachine, decision: Decision, frame: str) -> None:
        """On no topic that makes anything shine or move."""
        briefing, header = trial.now.briefing, self._header(frame)
        self._to["proposed_path"].publish(_flight(header, briefing, decision.path))
        for topic, message in (
            plan_outputs.messages(header, briefing, decision.plan)
            if decision.plan
            else plan_outputs.led_messages(header, trial, decision)
        ):
            self._to["proposed_plan" if topic == "rescue_plan" else topic].publish(message)

    def publish_briefing(self, found: Assessment | None) -> None:
        """With none, the last one must not be taken for that of the new proposal."""
        if found:
            self._to["briefing"].publish(String(data=json.dumps(record(found))))
            self._latched.add("briefing")
        else:
            self._withdraw("briefing")

    def publish(self, mission: StateMachine, decision: Decision, frame: str) -> None:
        briefing, header = mission.now.briefing, self._header(frame)
        flight = _flight(header, briefing, decision.path)
        self._decided = header.stamp
        self._order(header, mission)
        self._signal(header, mission, decision)
        self._to["uav_path"].publish(flight)
        if flight.poses:
            self._to["goal_pose"].publish(flight.poses[-1])
        else:  # or whoever follows the latched goal would go on to the old one
            here = convert.pose((*mission.now.uav, mission.now.uav_z))
            self._to["goal_pose"].publish(PoseStamped(header=header, pose=here))
        if decision.her:
            self._in_degrees("rendezvous", header, briefing, decision.rendezvous)
        else:
            self._withdraw("geo/rescuee", "geo/rendezvous")
        if decision.ground_team:
            self._in_degrees("ground_team", header, briefing, decision.ground_team)
            self._to["ground_team_goal"].publish(
                PoseStamped(header=header, pose=convert.pose(decision.ground_team))
            )
            self._latched.add("ground_team_goal")
        else:
            self._withdraw("ground_team_goal", "geo/ground_team")
        if decision.ground_route != self._ground_route:
            self._ground_route = decision.ground_route
            self._to["ground_team_path"].publish(
                convert.path(header, on_ground(briefing, decision.ground_route))
            )
        # With no landmark or no flight, no earlier plan holds, and least of all its guarantee.
        unplanned = (
            None
            if decision.expected and decision.path
            else (decision.rendezvous, round(decision.probability, 2))
        )
        if unplanned and unplanned != self._unplanned and decision.task != STARTING:
            for topic, message in plan_outputs.led_messages(header, mission, decision):
                self._to[topic].publish(message)
        self._unplanned = unplanned
        if decision.plan:
            for topic, message in plan_outputs.messages(header, briefing, decision.plan):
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
            flight_time=now.empty_at - now.time,
        )
        self._order(state.header, mission)
        self._to["mission_state"].publish(state)
        if now.has_seen_her:
            self._in_degrees("rescuee", state.header, now.briefing, now.her)
        if self._drawn is not now.briefing.grid and self._to["terrain"].get_subscription_count():
            self._drawn = now.briefing.grid
            self._to["terrain"].publish(terrain_cloud(state.header, now.briefing))
