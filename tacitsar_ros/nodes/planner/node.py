"""The `rescue_planner` node: gathers inputs on the executor's thread, and hands them over."""

import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from enum import Enum, auto
from functools import partial

from rclpy.executors import Executor
from std_msgs.msg import Empty
from std_srvs.srv import Trigger

from tacitsar_ros.alerts.nodes import Node
from tacitsar_ros.core.game.scenario import Uav
from tacitsar_ros.core.settings import Settings
from tacitsar_ros.core.walkers.rescuee import Rescuee
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.mission.decision import IDLE, STARTING
from tacitsar_ros.mission.inputs import (
    COMMANDS,
    RESET,
)
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.nodes.common.estimate import Estimate
from tacitsar_ros.nodes.common.map_inputs import MapInputs
from tacitsar_ros.nodes.common.parameters import LandmarkParameters
from tacitsar_ros.nodes.common.pose_inputs import PoseInputs
from tacitsar_ros.nodes.common.running import RescueNode, run
from tacitsar_ros.nodes.common.status import Status
from tacitsar_ros.nodes.planner.briefing import Orders
from tacitsar_ros.nodes.planner.desk import Desk
from tacitsar_ros.nodes.planner.inbox import Job
from tacitsar_ros.nodes.planner.log_folder import logbook_of
from tacitsar_ros.nodes.planner.thread import PlanningThread
from tacitsar_ros.nodes.planner.uav_inputs import UavInputs
from tacitsar_ros.nodes.settings import PlannerNodeSettings
from tacitsar_ros.settings.errors import TacitsarError

_SECTIONS = (
    Settings,
    TerrainSettings,
    Uav,
    Rescuee,
    MotionSettings,
    GestureSettings,
    MissionSettings,
    PlannerNodeSettings,
)
# Their defaults depend on the map.
_AUTOMATIC = [
    Settings.prefix + key
    for key, spec in Settings.specs().items()
    if getattr(Settings.for_rescue(1e4, 1), spec.attribute) != spec.default
]
_STEP_S = 0.5  # of the node's clock, between steps of the mission
_PAUSED_S, _HUNG_S, _LISTENS_S = 2.0, 8.0, 4.0
# Maps that come faster than plans would otherwise cancel every one.
_MOST_CANCELLED = 3


class _Inputs(Enum):
    """How the maps and parameters stand with the planning thread."""

    AWAITED = auto()  # they have never been complete, so it gets no job
    CHANGED = auto()  # it steps on with the old ones until these are complete
    HANDED_OVER = auto()
    CLOSED = auto()  # the node is leaving


class RescuePlanner(RescueNode):
    def __init__(self) -> None:
        super().__init__("rescue_planner", allow_undeclared_parameters=True)
        self._status = Status(self)
        self._outdated, self._inputs = threading.Event(), _Inputs.AWAITED
        self._thread = ThreadPoolExecutor(1, "planning")
        self._wake = self.create_guard_condition(self._hand_over)
        self._settings = LandmarkParameters(
            self, _SECTIONS, automatic=_AUTOMATIC, changed=self._on_change
        )
        self._own = self._settings.section(PlannerNodeSettings)
        logbook = logbook_of(self._own, self.get_fully_qualified_name())
        self._desk = Desk(logbook, self._own.log_folder != "")
        self._work = PlanningThread(self, self._status, logbook)
        self._uav = UavInputs(self, self._status)
        self._maps = MapInputs(self, self._status, self._on_change)
        self._poses = PoseInputs(self, self._status)
        self._busy: Future[None] = self._thread.submit(self._work.warm_up)
        self._bridge_seen, self._began = False, time.monotonic()
        self._doubts: tuple[str, ...] = ()
        self._stepped = -1.0, -1.0  # on its clock, and on the wall's
        self._clock_was, self._clock_moved = -1.0, time.monotonic()
        self._heartbeat = self.create_publisher(Empty, "planner_heartbeat", 1)
        for command in COMMANDS:
            self.create_service(Trigger, f"~/{command}", partial(self._on_command, command))
        self.create_wall_timer(0.1, self._tick)
        self.create_timer(_STEP_S, self._hand_over)  # for a simulated clock that runs fast

    def _note_change(self) -> None:
        if self._inputs is _Inputs.HANDED_OVER:
            self._inputs = _Inputs.CHANGED

    def _on_change(self) -> None:
        self._note_change()
        if self._inputs is not _Inputs.AWAITED and self._work.cancelled < _MOST_CANCELLED:
            self._outdated.set()
        self._wake.trigger()

    def _on_command(
        self, command: str, _: Trigger.Request, response: Trigger.Response
    ) -> Trigger.Response:
        auto_start, stage = self._settings.section(MissionSettings).auto_start, self._work.stage
        if self._busy.done() and not self._work.has_orders_left:
            self._desk.settle()
        seen = stage.has_seen_her or "rescuee" in self._poses.latest
        response.success, response.message = self._desk.take(
            command, stage.row or (STARTING if auto_start else IDLE), seen, auto_start
        )
        if response.success:
            self._outdated.set()
            if command == RESET:
                self._poses.forget_her()
        return response

    def _tick(self) -> None:
        # The heartbeat vouches for the planning thread, and not only for this one.
        wall = time.monotonic()
        silent_s = wall - min(
            wall if self._busy.done() else self._work.alive_at, self._work.failed_at
        )
        if silent_s < _HUNG_S:
            self._heartbeat.publish(Empty())
        hangs = silent_s >= _HUNG_S and self._work.stage.row
        self._status.alert("heartbeat", Node.PLANNING_HANGS(f"{_HUNG_S:g}") if hangs else None)
        stale = " and ".join(self._poses.stale(self._own.pose_timeout))
        self._status.alert("stale", Node.STALE(stale) if stale else None)
        if (now := self.seconds()) != self._clock_was:
            self._clock_was, self._clock_moved = now, time.monotonic()
        paused = time.monotonic() - self._clock_moved > _PAUSED_S
        self._status.alert("clock", Node.CLOCK_PAUSED() if paused else None)
        if (doubts := self._maps.doubts()) != self._doubts:
            self._doubts = doubts
            self._note_change()
        if not self._bridge_seen and self._heartbeat.get_subscription_count():
            self._bridge_seen = True
            if self._own.flown is None:
                self._note_change()
        self._hand_over()

    def _missing(self) -> list[str]:
        own, landmarks = self._own, self._settings.landmarks()
        has_ground = self._settings.source or self._settings.chosen(TerrainSettings)["elevation"]
        required = {
            *own.required_maps,
            *(() if has_ground else ("map",)),
        }
        # After a restart she may be under trees. But if she is in sight, it may be someone else.
        listened = time.monotonic() > self._began + _LISTENS_S
        but_her = self._work.knows_her and (listened or self._inputs is not _Inputs.AWAITED)
        missing = self._maps.missing(required - {"none"}) + self._poses.missing(but_her)
        if self._inputs is _Inputs.AWAITED and self._uav.is_awaited(own.bridged):
            missing.append("uav/status")
        elif (
            self._uav.has_status and not self.seconds()
        ):  # the rescue would seem older than its bridge
            missing.append("/clock")
        missing += [
            f"the parameter landmarks.{name}" for name, at in landmarks.items() if at is None
        ]
        needs_some = self._settings.section(MissionSettings).mode not in (None, "guide")
        if needs_some and not (landmarks or own.landmarks_file):
            missing.append("the parameter landmarks.names")
        return missing

    def _orders(self) -> Orders:
        section, own = self._settings.section, self._own
        self._maps.check_frames(self._maps.frame or own.map_frame)
        return Orders(
            self._maps.maps,
            self._settings.drawn_ground,
            section(TerrainSettings),
            self._settings.landmarks(),
            own.landmarks_file,
            self._settings.chosen(Settings),
            section(Uav),
            section(Rescuee),
            section(MissionSettings),
            section(MotionSettings),
            section(GestureSettings),
            self._bridge_seen if own.flown is None else own.flown,
            self._maps.doubts(),
        )

    def _is_ready(self) -> bool:
        self._own = self._settings.section(PlannerNodeSettings)
        missing = "; ".join(self._missing())
        self._status.alert("waiting", Node.WAITING(missing) if missing else None)
        return not missing

    def _estimates(self, frame: str) -> list[Estimate]:
        hers, latest = self._poses.take_sightings(), self._poses.latest.get("rescuee")
        if not hers and latest and self._work.stage.awaits_sighting:
            hers = [latest]
        found, fault = [], None
        for estimate in (self._poses.latest["uav"], *hers):
            try:
                found.append(self._poses.in_frame(estimate, frame))
            except TacitsarError as error:
                fault = Node.POSE_UNUSED(error)
        if hers or fault:
            self._status.alert("frames", fault)
        return found

    def _hand_over(self) -> None:
        """Give the planning thread its next step, if it is free and one is due."""
        now, wall = self.seconds(), time.monotonic()
        news = self._inputs in (_Inputs.AWAITED, _Inputs.CHANGED) and self._is_ready()
        if news:
            self._inputs = _Inputs.CHANGED
        # The first plan is tried again even if the clock stands still.
        retry = self._work.stage.awaits_sighting and wall - self._stepped[1] > _STEP_S
        commands, lost = self._desk.waiting, self._uav.has_lost_control
        if lost and self._work.cancelled < _MOST_CANCELLED:
            self._outdated.set()  # the signal must not wait for a plan
        due = news or commands or lost or retry or not 0 <= now - self._stepped[0] < _STEP_S
        if self._inputs in (_Inputs.AWAITED, _Inputs.CLOSED) or not (due and self._busy.done()):
            return
        frame, orders = self._maps.frame or self._own.map_frame, None
        if news:
            self._inputs = _Inputs.HANDED_OVER
            try:
                orders = self._orders()
                self._status.alert("maps")
            except TacitsarError as error:
                self._status.alert("maps", Node.NO_PLAN(error))
        self._outdated, self._stepped = threading.Event(), (now, wall)
        job = Job(
            now,
            frame,
            orders,
            self._estimates(frame),
            commands.popleft() if commands else "",
            self._uav.take(frame, self._own.bridged),
            self._own,
            self._outdated,
        )
        self._work.alive_at = wall
        self._busy = self._thread.submit(self._work.do, job)
        self._busy.add_done_callback(
            lambda _: self._inputs is _Inputs.CHANGED and self._wake.trigger()
        )

    def finish(self, executor: Executor) -> None:
        self._outdated.set()
        self._inputs = _Inputs.CLOSED
        self._work.leaving.set()
        self._thread.shutdown(cancel_futures=True)


def main() -> int:
    return run(RescuePlanner)
