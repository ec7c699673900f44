"""Makes orders of the topics that other planners publish, and of goals that are given by hand."""

import math
import time
from dataclasses import replace
from functools import partial
from typing import Any

from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path

from tacitsar_ros.flight.sequence import FlightSequence
from tacitsar_ros.mission.decision import DELIVERING, GO, GOING_HOME, IDLE, NONE, OUT_OF_TIME
from tacitsar_ros.mission.seam import Order, Task
from tacitsar_ros.msg import MissionState, RescuePlan, SignalIntent
from tacitsar_ros.nodes.common import convert, signals
from tacitsar_ros.nodes.common.map_inputs import subscribe_to_any
from tacitsar_ros.nodes.common.running import RescueNode

# The messages of one plan arrive one by one. Acting on the first would fly a goal without its path.
_SETTLE_S = 0.3
_TOPICS = {
    "goal_pose": PoseStamped,
    "uav_path": Path,
    "signal_intent": SignalIntent,
    "rescue_plan": RescuePlan,
}
_TASKS = {GOING_HOME: Task.GO_HOME, OUT_OF_TIME: Task.GO_HOME, DELIVERING: Task.DELIVER}


class ReleasedInputs:
    """Each set of messages amends the order that holds."""

    def __init__(self, node: RescueNode, flight: FlightSequence) -> None:
        self._node, self._flight = node, flight
        # The stamp of the last `flight_order`'s decision. Its planner sends these topics too.
        self.decided: float | None = None
        self._heard: dict[str, Any] = {}
        self._live: dict[str, Any] = {}  # by a reader that gets nothing from before its time
        self._fresh: set[str] = set()
        self._state = IDLE
        self._settled_at = self._started = 0.0
        for topic, kind in _TOPICS.items():
            heard, live = partial(self._on_message, topic), partial(self._live.__setitem__, topic)
            subscribe_to_any(node, kind, topic, heard, live)
        subscribe_to_any(node, MissionState, "mission_state", self._on_state)

    @property
    def has_plan(self) -> bool:
        return "rescue_plan" in self._heard

    def _on_message(self, topic: str, message: Any) -> None:
        if message != self._heard.get(topic):
            self._heard[topic] = message
            self._note(topic)

    def _on_state(self, message: MissionState) -> None:
        last, self._state = self._state, message.state
        # A planner that has just restarted is idle, and that takes back no order.
        if self._state not in (last, IDLE):
            self._note("mission_state")

    def _note(self, topic: str) -> None:
        if not self._fresh:
            self._settled_at = time.monotonic() + _SETTLE_S
        self._fresh.add(topic)

    def _stamp(self, topic: str) -> float:
        return convert.seconds_of(self._heard[topic].header.stamp)

    def _is_twin(self, topic: str, decided: float) -> bool:
        """Whether it only repeats that decision or an earlier one."""
        if topic == "mission_state":
            return True
        return self._stamp(topic) == decided or 0 < self._stamp(topic) < decided

    def _is_old(self, topic: str) -> bool:
        stamp = self._stamp(topic)
        return stamp < self._started if stamp else self._live.get(topic) != self._heard[topic]

    def step(self, now: float, ready: bool) -> bool:
        """Return whether it gave an order."""
        self._started = self._started or self._node.seconds()
        if not (ready and self._fresh and time.monotonic() >= self._settled_at):
            return False
        flight, fresh, self._fresh = self._flight, self._fresh, set()
        order, task = flight.order, _TASKS.get(self._state, Task.FLY)
        keeps_task = not fresh & {"mission_state", "uav_path", "goal_pose"}
        if self.decided is not None:
            ours = self._node.count_publishers("flight_order") > 0
            twins = {each for each in fresh if self._is_twin(each, self.decided)}
            if not (fresh := fresh - (twins if ours else twins - {"mission_state"})):
                return False
            if ours:
                task = Task.GO_HOME if order.task is Task.GO_HOME else Task.FLY
                keeps_task = not fresh & {"uav_path", "goal_pose"}
        if (
            "rescue_plan" in fresh
            and 0 < (speed := self._heard["rescue_plan"].uav_speed) < math.inf
        ):
            order = replace(order, speed=speed)
        if "signal_intent" in fresh:
            order = self._with_signal(order, self._heard["signal_intent"])
        frame, old = None, False
        if found := self._new_path(fresh):
            points, topics = found
            order = replace(order, path=tuple(points), started=now)
            if points:
                frames = {convert.frame_of(self._heard[each].header) for each in topics}
                frame, old = " and ".join(sorted(frames)), self._is_old(topics[0])
        if not keeps_task:
            order = replace(order, task=task if order.path or task is Task.GO_HOME else Task.HOLD)
        people = flight.people.told(now)
        flight.take(replace(order, number=order.number + 1, people=people), now, old, frame)
        return True

    def _with_signal(self, order: Order, signal: SignalIntent) -> Order:
        in_map = convert.frame_of(signal.header) == self._flight.settings.map_frame
        kind, her = signals.kind_of(signal) if in_map else NONE, signal.rescuee
        self._flight.people.presumed = (her.x, her.y) if math.isfinite(her.x + her.y) else None
        return replace(
            order,
            kind=kind,
            showing=signal.showing,
            landmark=(signal.position.x, signal.position.y) if kind == GO else None,
            faces_her=kind != NONE,
        )

    def _new_path(
        self, fresh: set[str]
    ) -> tuple[list[tuple[float, float, float]], tuple[str, ...]] | None:
        """Its points, and the topics that they came on. No points means hold."""
        path, goal = self._heard.get("uav_path"), self._heard.get("goal_pose")
        places = [each.pose.position for each in path.poses] if path else []
        points = [(at.x, at.y, at.z) for at in places]
        # The goal that goes with an empty path is only where the UAV was.
        paired = path is not None and goal is not None and path.header == goal.header
        if not points and ("uav_path" in fresh or (paired and "goal_pose" in fresh)):
            return [], ()
        if goal is not None and "goal_pose" in fresh:
            end = goal.pose.position.x, goal.pose.position.y, goal.pose.position.z
            if points and math.dist(points[-1][:2], end[:2]) < 0.5:
                return [*points[:-1], end], ("goal_pose", "uav_path")
            return [end], ("goal_pose",)
        return (points, ("uav_path",)) if "uav_path" in fresh else None
