"""Gathers the planner's messages, and gives each set of them to the flight as one order."""

import math
import time
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from std_msgs.msg import Empty

from tacitsar_ros.flight.sequence import FlightSequence
from tacitsar_ros.mission.decision import NONE
from tacitsar_ros.msg import MissionState, RescuePlan, SignalIntent
from tacitsar_ros.nodes.common import convert, signals
from tacitsar_ros.nodes.common.map_inputs import subscribe_to_any
from tacitsar_ros.nodes.common.running import ANY_STREAM, RescueNode

# The messages of one plan arrive one by one. Acting on the first would fly a goal without its path.
_SETTLE_S = 0.3


class Orders:
    def __init__(self, node: RescueNode, flight: FlightSequence) -> None:
        self._node, self._flight = node, flight
        self._heard: dict[str, Any] = {}
        self._live: dict[str, Any] = {}  # by a reader that gets nothing from before its time
        self._fresh: set[str] = set()
        self._settled_at = self._started = 0.0
        self._heartbeat: float | None = None
        self._shown: object = None
        self.state: MissionState | None = None
        for topic, kind in (
            ("goal_pose", PoseStamped),
            ("uav_path", Path),
            ("signal_intent", SignalIntent),
            ("rescue_plan", RescuePlan),
        ):
            subscribe_to_any(
                node,
                kind,
                topic,
                partial(self._on_order, topic),
                partial(self._live.__setitem__, topic),
            )
        subscribe_to_any(node, MissionState, "mission_state", self._on_state)
        node.create_subscription(Empty, "planner_heartbeat", self._on_heartbeat, ANY_STREAM)

    def _on_order(self, topic: str, message: Any) -> None:
        if message != self._heard.get(topic):
            self._heard[topic] = message
            if not self._fresh:
                self._settled_at = time.monotonic() + _SETTLE_S
            self._fresh.add(topic)

    def _on_state(self, message: MissionState) -> None:
        self.state = message
        self._on_order("state", message.state)

    def _on_heartbeat(self, _: Empty) -> None:
        self._heartbeat = self._node.steady_seconds()

    def step(self, now: float, ready: bool) -> None:
        self._started = self._started or self._node.seconds()
        self._flight.planner_silent_s = 0.0 if self._heartbeat is None else now - self._heartbeat
        if ready and self._fresh and time.monotonic() >= self._settled_at:
            fresh, self._fresh = self._fresh, set()
            self._take_signal(fresh, now)
            self._take_path(fresh)

    def _is_old(self, topic: str) -> bool:
        message = self._heard[topic]
        stamp = convert.seconds_of(message.header.stamp)
        return stamp < self._started if stamp else self._live.get(topic) != message

    def _take_signal(self, fresh: set[str], now: float) -> None:
        flight = self._flight
        flight.mission_state = self._heard.get("state", "")
        if "rescue_plan" in fresh:
            self._heartbeat = self._heartbeat or now
            if 0 < (speed := self._heard["rescue_plan"].uav_speed) < math.inf:
                flight.navigator.sorties = replace(flight.navigator.sorties, speed=speed)
        signal = self._heard.get("signal_intent")
        if signal and self._shown != (shown := signals.identity(signal)):
            self._shown, ours = shown, convert.frame_of(signal.header) == flight.settings.map_frame
            flight.show(signals.kind_of(signal) if ours else NONE, signals.cue_of(signal))

    def _take_path(self, fresh: set[str]) -> None:
        flight, path, goal = self._flight, self._heard.get("uav_path"), self._heard.get("goal_pose")
        points = np.empty((0, 3)) if path is None else convert.points_of(path)
        # The goal that goes with an empty path is only where the UAV was.
        paired = path is not None and goal is not None and path.header == goal.header
        if len(points) == 0 and ("uav_path" in fresh or (paired and "goal_pose" in fresh)):
            flight.cancel()
        elif goal is not None and "goal_pose" in fresh:
            end = convert.xyz_of(goal.pose.position)
            along = len(points) and math.dist(points[-1, :2], end[:2]) < 0.5
            orders: list[Any] = [goal, path] if along else [goal]
            frame = " and ".join(sorted({convert.frame_of(each.header) for each in orders}))
            flight.fly(
                np.vstack([points[:-1], end]) if along else end[None],
                frame,
                old=self._is_old("goal_pose"),
            )
        elif path is not None and "uav_path" in fresh:
            flight.fly(points, convert.frame_of(path.header), old=self._is_old("uav_path"))
