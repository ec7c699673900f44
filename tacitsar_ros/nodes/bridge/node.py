"""The `flight_bridge` node. It has a process of its own, so that planning never starves it."""

import math
import time
from contextlib import suppress

import numpy as np
from geometry_msgs.msg import PoseStamped, Vector3
from nav_msgs.msg import Odometry
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.executors import Executor
from rclpy.task import Future
from std_msgs.msg import Float64, Header, String
from std_srvs.srv import Trigger

from tacitsar_ros.core.game.scenario import Uav
from tacitsar_ros.flight.authority import State
from tacitsar_ros.flight.link import Link
from tacitsar_ros.flight.preflight import as_text, link_trouble, preflight
from tacitsar_ros.flight.px4.mavlink_link import MavlinkLink
from tacitsar_ros.flight.sequence import FlightSequence, Motion
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.formats.degrees import to_map
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.mission.inputs import GO_HOME
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.sortie import SortiePlanner
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.nodes.bridge.airspace import BridgeAirspace
from tacitsar_ros.nodes.bridge.orders import Orders
from tacitsar_ros.nodes.bridge.pilot_texts import PilotTexts
from tacitsar_ros.nodes.bridge.px4_dds_link import Px4DdsLink
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.parameters import Parameters
from tacitsar_ros.nodes.common.pose_inputs import PoseInputs
from tacitsar_ros.nodes.common.running import LATCHED, RescueNode, run
from tacitsar_ros.nodes.common.status import ERROR, OK, WARN, Status
from tacitsar_ros.settings.errors import TacitsarError

_TICK_S, _REPORT_S, _CHECK_S = 0.05, 0.2, 3.0
_LONGEST_EXIT_S = 15.0  # a simulated clock may have stopped


class FlightBridge(RescueNode):
    """Flies `uav_path`, or straight to a `goal_pose` that has none, and publishes `uav/odom`."""

    def __init__(self) -> None:
        super().__init__("flight_bridge")
        self._status = Status(self)
        sections = (
            FlightSettings,
            MotionSettings,
            GestureSettings,
            TerrainSettings,
            Uav,
            MissionSettings,
        )
        parameters = Parameters(self, sections)
        read = parameters.section
        self._settings = settings = read(FlightSettings)
        self._airspace = BridgeAirspace(self, self._status, parameters)
        link: Link = (
            MavlinkLink(settings) if settings.link == "mavlink" else Px4DdsLink(self, settings)
        )
        sorties = SortiePlanner(
            Airspace(), read(Uav).speed[0], read(MotionSettings), read(GestureSettings)
        )
        self._flight = FlightSequence(
            link, settings, sorties, self._airspace.files.earth, read(MissionSettings)
        )
        self._orders = Orders(self, self._flight)
        earth = self._airspace.files.earth
        self._texts = PilotTexts(self, link, earth[0] if earth else None)
        self._poses = PoseInputs(self, self._status, ("rescuee",), self._on_rescuee)
        self._reported_at = self._checked_at = 0.0
        self._answers: list[Future] = []  # that calls to `resume` wait for
        self._home, self._errand = np.full(3, np.inf), ""  # as last published
        self._to_odom = self.create_publisher(Odometry, "uav/odom", 10)
        self._to_flight_time = self.create_publisher(Float64, "uav/flight_time", 10)
        self._to_home = self.create_publisher(PoseStamped, "uav/home", LATCHED)
        self._to_errand = self.create_publisher(String, "uav/errand", LATCHED)
        self.create_service(
            Trigger, "~/resume", self._on_resume, callback_group=ReentrantCallbackGroup()
        )
        self.create_service(Trigger, "~/preflight", self._on_preflight)
        self.create_wall_timer(_TICK_S, self._tick)

    def _on_rescuee(self) -> None:
        earth = self._airspace.files.earth
        with suppress(TacitsarError):  # the planner reports it
            at = self._poses.in_frame(self._poses.latest["rescuee"], self._settings.map_frame).at
            self._flight.navigator.her = np.array(
                to_map(at, "", earth[0] if earth else None, lambda x, y: True)
            )

    async def _on_resume(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        """Answers only once it is known whether PX4 is in Offboard."""
        flight, now = self._flight, self.steady_seconds()
        if flight.motion is None or flight.hold_reason:
            response.message = f"No link to the autopilot. {link_trouble(flight, now)}".strip()
            return response
        flight.authority.resume(now, flight.link.vehicle)
        if flight.authority.asking:
            self._answers.append(answer := Future(executor=self.executor))
            await answer
        response.success = not flight.authority.error
        response.message = str(flight.authority.error or "PX4 is in Offboard.")
        return response

    def _on_preflight(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        findings = preflight(self._flight, self.steady_seconds())
        response.success, response.message = all(each.good for each in findings), as_text(findings)
        return response

    def _tick(self) -> None:
        now, wall, flight = self.steady_seconds(), time.monotonic(), self._flight
        self._status.report("clock", WARN, None if now else "Waiting for /clock.")
        if not now:
            return
        flight.step(now)
        ready = False
        if flight.motion and (centre := flight.placement.centre) is not None:
            self._publish(flight.motion)
            ready = self._airspace.ready  # and the launch's height has been compared with it
            if airspace := self._airspace.news(centre):
                flight.navigator.set_airspace(airspace)
        self._orders.step(now, ready)
        while self._answers and not flight.authority.asking:
            self._answers.pop().set_result(None)
        if wall - self._reported_at > _REPORT_S:
            self._reported_at = wall
            self._tell_planner()
            self._report(now, ready)
            self._texts.step(now, flight.motion is not None)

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

    def _tell_planner(self) -> None:
        flight, home = self._flight, self._flight.placement.home
        if flight.flight_time is not None:
            self._to_flight_time.publish(Float64(data=float(flight.flight_time)))
        if home is not None and math.dist(home, self._home) > 1:
            self._home = home
            header = Header(
                stamp=self.get_clock().now().to_msg(), frame_id=self._settings.map_frame
            )
            self._to_home.publish(PoseStamped(header=header, pose=convert.pose(home)))
        if flight.errand != self._errand:
            self._errand = flight.errand
            self._to_errand.publish(String(data=flight.errand))

    def _report(self, now: float, ready: bool) -> None:
        flight, report = self._flight, self._status.report
        authority, navigator, errand = (
            flight.authority,
            flight.navigator,
            flight.homing or flight.delivery,
        )
        report("link", ERROR if flight.link.problem else WARN, link_trouble(flight, now))
        if authority.state == State.IN_CONTROL:
            why = f"; going home, as {flight.homing.reason}" if flight.homing else ""
            good = not (
                navigator.activity.startswith("holding position:") or flight.errand == GO_HOME
            )
            report("flight", OK if good else WARN, f"In control: {navigator.activity}{why}.")
        else:
            level = ERROR if flight.link.vehicle.failsafe else WARN
            reason = "" if authority.reason == authority.error else authority.reason or ""
            report("flight", level, f"{reason} {authority.state.value()}".strip())
        # The pilot is told why the stream has stopped, and is not urged to cancel a landing.
        silent = authority.state == State.SILENT and authority.reason
        control = str(silent or f"{authority.state.value()} {authority.reason or ''}".strip())
        self._texts.tell("control", control, bool(authority.reason))
        self._texts.tell("home", f"going home, as {flight.homing.reason}" if flight.homing else "")
        self._airspace.report_doubts()
        report("request", ERROR, str(authority.error or ""))
        report(
            "height",
            ERROR,
            flight.placement.problem if ready or not flight.placement.known else None,
        )
        report("goal", ERROR, navigator.refusal)
        report("gesture", WARN, navigator.warning)
        report("errand", WARN, errand.note if errand else None)
        if not flight.link.vehicle.on_ground:
            report("preflight", WARN, None)
        elif ready and now - self._checked_at > _CHECK_S:
            self._checked_at = now
            faults = [
                each.text
                for each in preflight(flight, now)
                if not each.good and each.topic not in ("link", "height")
            ]
            report("preflight", WARN, " ".join(["Before flight:", *faults]) if faults else None)

    def finish(self, executor: Executor) -> None:
        """Command Hold before the stream stops, or PX4 would return to launch."""
        self._flight.hold_reason = "shutting down"
        authority, end = self._flight.authority, time.monotonic() + _LONGEST_EXIT_S
        authority.leave(self.steady_seconds())
        while not authority.has_left(self.steady_seconds()) and time.monotonic() < end:
            executor.spin_once(timeout_sec=_TICK_S)
        self._flight.link.close()


def main() -> int:
    return run(FlightBridge)
