"""The `flight_bridge` node. It has a process of its own, so that planning never starves it."""

import math
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseStamped, Vector3
from nav_msgs.msg import Odometry, Path
from rclpy.executors import Executor
from std_msgs.msg import Empty
from std_srvs.srv import Trigger

from tacitsar_ros.core.game.scenario import Uav
from tacitsar_ros.flight.authority import STATUS_TIMEOUT_S, State
from tacitsar_ros.flight.link import Link
from tacitsar_ros.flight.mavlink_link import MavlinkLink
from tacitsar_ros.flight.sequence import FlightSequence, Motion
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.formats.degrees import to_map
from tacitsar_ros.formats.terrain_settings import TerrainSettings
from tacitsar_ros.mission.decision import NONE
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.sortie import SortiePlanner
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.msg import RescuePlan, SignalIntent
from tacitsar_ros.nodes.bridge.airspace import BridgeAirspace
from tacitsar_ros.nodes.bridge.px4_dds_link import Px4DdsLink
from tacitsar_ros.nodes.common import convert, signals
from tacitsar_ros.nodes.common.map_inputs import subscribe_to_any
from tacitsar_ros.nodes.common.parameters import Parameters
from tacitsar_ros.nodes.common.pose_inputs import PoseInputs
from tacitsar_ros.nodes.common.running import ANY_STREAM, RescueNode, run
from tacitsar_ros.nodes.common.status import ERROR, OK, WARN, Status
from tacitsar_ros.settings.errors import TacitsarError

_TICK_S = 0.05
# The messages of one plan arrive one by one. Acting on the first would fly a goal without its path.
_SETTLE_S = 0.3
_LONGEST_EXIT_S = 15.0  # a simulated clock may have stopped


class FlightBridge(RescueNode):
    """Flies `uav_path`, or straight to a `goal_pose` that has none, and publishes `uav/odom`."""

    def __init__(self) -> None:
        super().__init__("flight_bridge")
        self._status = Status(self)
        sections = (FlightSettings, MotionSettings, GestureSettings, TerrainSettings, Uav)
        read = Parameters(self, sections).section
        self._settings = settings = read(FlightSettings)
        self._airspace = BridgeAirspace(self, self._status, read(TerrainSettings), settings)
        earth = self._airspace.earth
        link: Link = (
            MavlinkLink(settings, earth is not None)
            if settings.link == "mavlink"
            else Px4DdsLink(self, settings)
        )
        sorties = SortiePlanner(
            Airspace(), read(Uav).speed[0], read(MotionSettings), read(GestureSettings)
        )
        self._flight = FlightSequence(link, settings, sorties, earth)

        self._heard: dict[str, Any] = {}
        self._fresh: set[str] = set()
        self._settled_at = self._reported_at = 0.0
        self._heartbeat: float | None = None
        self._shown: object = None
        self._leaving = False
        for topic, kind in (
            ("goal_pose", PoseStamped),
            ("uav_path", Path),
            ("signal_intent", SignalIntent),
            ("rescue_plan", RescuePlan),
        ):
            subscribe_to_any(self, kind, topic, partial(self._on_order, topic))
        self.create_subscription(Empty, "planner_heartbeat", self._on_heartbeat, ANY_STREAM)
        self._poses = PoseInputs(self, self._status, ("rescuee",), self._on_rescuee)
        self._to_odom = self.create_publisher(Odometry, "uav/odom", 10)
        self.create_service(Trigger, "~/resume", self._on_resume)
        self.create_wall_timer(_TICK_S, self._tick)

    def _on_order(self, topic: str, message: Any) -> None:
        if message != self._heard.get(topic):
            self._heard[topic] = message
            if not self._fresh:
                self._settled_at = time.monotonic() + _SETTLE_S
            self._fresh.add(topic)

    def _on_heartbeat(self, _: Empty) -> None:
        self._heartbeat = self.steady_seconds()

    def _on_rescuee(self) -> None:
        earth = self._airspace.earth
        with suppress(TacitsarError):  # the planner reports it
            at = self._poses.in_frame(self._poses.latest["rescuee"], self._settings.map_frame).at
            self._flight.navigator.her = np.array(
                to_map(at, "", earth[0] if earth else None, lambda x, y: True)
            )

    def _on_resume(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        response.success = self._flight.motion is not None and not self._leaving
        response.message = (
            "Asking for Offboard." if response.success else "No link to the autopilot."
        )
        if response.success:
            self._flight.authority.resume(self.steady_seconds(), self._flight.link.vehicle)
        return response

    def _take_orders(self) -> None:
        fresh, self._fresh, flight = self._fresh, set(), self._flight
        if "rescue_plan" in fresh:
            self._heartbeat = self._heartbeat or self.steady_seconds()
            if 0 < (speed := self._heard["rescue_plan"].uav_speed) < math.inf:
                flight.navigator.sorties = replace(flight.navigator.sorties, speed=speed)
        if "signal_intent" in fresh:
            signal = self._heard["signal_intent"]
            if self._shown != (shown := signals.identity(signal)):
                self._shown, ours = (
                    shown,
                    convert.frame_of(signal.header) == self._settings.map_frame,
                )
                flight.navigator.show(
                    signals.kind_of(signal) if ours else NONE, signals.cue_of(signal)
                )
        path, goal = self._heard.get("uav_path"), self._heard.get("goal_pose")
        points = np.empty((0, 3)) if path is None else convert.points_of(path)
        if "uav_path" in fresh and len(points) == 0:
            flight.navigator.cancel()
        elif goal is not None and "goal_pose" in fresh:
            end = convert.xyz_of(goal.pose.position)
            along = len(points) and math.dist(points[-1, :2], end[:2]) < 0.5
            orders: list[Any] = [goal, path] if along else [goal]
            frames = {convert.frame_of(each.header) for each in orders}
            flight.fly(
                np.vstack([points[:-1], end]) if along else end[None], " and ".join(sorted(frames))
            )
        elif path is not None and "uav_path" in fresh:
            flight.fly(points, convert.frame_of(path.header))

    def _tick(self) -> None:
        now, wall, flight = self.steady_seconds(), time.monotonic(), self._flight
        self._status.report("clock", WARN, None if now else "Waiting for /clock.")
        if not now:
            return
        silent = (
            self._heartbeat is not None and now - self._heartbeat > self._settings.planner_timeout
        )
        flight.hold_reason = (
            "shutting down" if self._leaving else "the planner is silent" if silent else ""
        )
        flight.step(now)
        if flight.motion and flight.home is not None:
            self._publish(flight.motion)
            if airspace := self._airspace.news(flight.home):
                flight.navigator.set_airspace(airspace)
            if self._fresh and wall >= self._settled_at and self._airspace.ready:
                self._take_orders()
        if wall - self._reported_at > 0.2:
            self._reported_at = wall
            self._report(now)

    def _publish(self, motion: Motion) -> None:
        odometry = Odometry(child_frame_id="base_link")
        odometry.header.stamp = self.get_clock().now().to_msg()
        odometry.header.frame_id = self._settings.map_frame
        odometry.pose.pose = convert.pose(motion.position, motion.yaw_rad)
        # Odometry gives its twist in the child frame.
        level = complex(*motion.velocity[:2]) * np.exp(-1j * motion.yaw_rad)
        odometry.twist.twist.linear = Vector3(
            x=float(level.real), y=float(level.imag), z=float(motion.velocity[2])
        )
        self._to_odom.publish(odometry)

    def _report(self, now: float) -> None:
        flight, vehicle, report = self._flight, self._flight.link.vehicle, self._status.report
        silence = None
        if now - vehicle.status_heard > STATUS_TIMEOUT_S:
            silence = flight.link.source("status")
        elif now - vehicle.position_heard > self._settings.stream_timeout:
            silence = flight.link.source("position")
        elif flight.motion is None:
            silence = "PX4's global origin, which needs a GNSS fix"
        report("link", WARN, silence and f"Waiting for {silence}.")
        authority = flight.authority
        if authority.state == State.IN_CONTROL:
            report(
                "flight",
                WARN if flight.hold_reason else OK,
                f"In control: {flight.navigator.activity}.",
            )
        else:
            report(
                "flight",
                WARN,
                f"{authority.reason} Not in control: {authority.state.value}.".strip(),
            )
        report("goal", ERROR, flight.navigator.refusal)
        report("gesture", WARN, flight.navigator.warning)

    def finish(self, executor: Executor) -> None:
        """Command Hold before the stream stops, or PX4 would return to launch."""
        self._leaving = True
        authority, end = self._flight.authority, time.monotonic() + _LONGEST_EXIT_S
        authority.leave(self.steady_seconds())
        while not authority.has_left(self.steady_seconds()) and time.monotonic() < end:
            executor.spin_once(timeout_sec=_TICK_S)
        self._flight.link.close()


def main() -> int:
    return run(FlightBridge)
