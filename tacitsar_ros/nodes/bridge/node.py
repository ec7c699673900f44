"""The `flight_bridge` node. It has a process of its own, so that planning never starves it."""

import math
import os
import re
import time
from contextlib import suppress
from pathlib import Path

from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.executors import Executor
from rclpy.task import Future
from std_srvs.srv import Trigger

from tacitsar_ros.alerts.alert import Alert, in_words
from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.core.game.scenario import Uav
from tacitsar_ros.flight.authority import State
from tacitsar_ros.flight.conditions import conditions
from tacitsar_ros.flight.findings import Finding
from tacitsar_ros.flight.link import Link
from tacitsar_ros.flight.logbook import Logbook
from tacitsar_ros.flight.preflight import as_text, link_trouble, preflight
from tacitsar_ros.flight.px4.mavlink_link import MavlinkLink
from tacitsar_ros.flight.sequence import FlightSequence
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.formats.degrees import to_map
from tacitsar_ros.formats.log.flight import Raised, Record
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.gate import Person
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.sortie import SortiePlanner
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.nodes.bridge.airspace import BridgeAirspace
from tacitsar_ros.nodes.bridge.orders import Orders
from tacitsar_ros.nodes.bridge.outputs import Outputs
from tacitsar_ros.nodes.bridge.pilot_texts import PilotTexts
from tacitsar_ros.nodes.bridge.px4_dds_link import Px4DdsLink
from tacitsar_ros.nodes.common.parameters import Parameters
from tacitsar_ros.nodes.common.pose_inputs import PoseInputs
from tacitsar_ros.nodes.common.running import RescueNode, run
from tacitsar_ros.nodes.common.status import Status
from tacitsar_ros.settings.errors import TacitsarError

_TICK_S, _REPORT_S, _CHECK_S = 0.05, 0.2, 3.0
_LONGEST_EXIT_S = 15.0  # a simulated clock may have stopped
_ERROR_SIGMAS = 2.0


class FlightBridge(RescueNode):
    """Flies `flight_order`, or another planner's topics, and publishes `uav/status`."""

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
        self._outputs = Outputs(self, settings.map_frame)
        self._airspace = BridgeAirspace(self, self._status, parameters)
        link: Link = (
            MavlinkLink(settings) if settings.link == "mavlink" else Px4DdsLink(self, settings)
        )
        sorties = SortiePlanner(
            Airspace(), read(Uav).speed[0], read(MotionSettings), read(GestureSettings)
        )
        self._logbook, earth = self._open_logbook(), self._airspace.files.earth
        self._flight = FlightSequence(
            link, settings, sorties, earth, read(MissionSettings), self._record
        )
        self._orders = Orders(self, self._flight)
        self._texts = PilotTexts(self, link, earth[0] if earth else None)
        self._poses = PoseInputs(self, self._status, ("rescuee",), self._on_rescuee)
        self._reported_at = self._checked_at = 0.0
        self._raised: dict[str, list[Alert]] = {}
        self._answers: list[Future] = []  # that calls to `resume` wait for
        self.create_service(
            Trigger, "~/resume", self._on_resume, callback_group=ReentrantCallbackGroup()
        )
        self.create_service(Trigger, "~/preflight", self._on_preflight)
        self.create_wall_timer(_TICK_S, self._tick)

    def _open_logbook(self) -> Logbook | None:
        """Each node's name and DDS domain has logs of its own, as with the planner."""
        if (folder := self._settings.log_folder) == "":
            return None
        folder = folder or f"{os.environ.get('ROS_HOME') or '~/.ros'}/tacitsar"
        name = re.sub(r"\W", ".", self.get_fully_qualified_name().strip("/"))
        stem = f"{name}-{os.environ.get('ROS_DOMAIN_ID') or 0}-"
        return Logbook(Path(os.path.expanduser(folder)), stem, self._settings.resume_within)

    def _record(self, record: Record) -> None:
        if self._logbook:
            self._logbook.write(self.seconds(), record)

    def _on_rescuee(self) -> None:
        earth = self._airspace.files.earth
        with suppress(TacitsarError):  # the planner reports it
            seen = self._poses.in_frame(self._poses.latest["rescuee"], self._settings.map_frame)
            x, y = to_map(seen.at, "", earth[0] if earth else None, lambda x, y: True)
            error_m = _ERROR_SIGMAS * math.sqrt(max(seen.covariance[0], seen.covariance[2]))
            her = Person((x, y), max(seen.received - seen.time, 0), error_m)
            self._flight.people.see(her, self.steady_seconds())

    async def _on_resume(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        """Answers only once it is known whether PX4 is in Offboard."""
        flight, now = self._flight, self.steady_seconds()
        if flight.motion is None or flight.is_leaving:
            response.message = f"No link to the autopilot. {link_trouble(flight, now)}".strip()
            return response
        flight.authority.resume(now, flight.link.vehicle)
        if flight.authority.asking:
            self._answers.append(answer := Future(executor=self.executor))
            await answer
        response.success = not flight.authority.error
        response.message = str(flight.authority.error or "PX4 is in Offboard.")
        return response

    def _preflight(self, now: float) -> list[Finding]:
        flight = self._flight
        places = [at[:2] for at in flight.order.path if math.isfinite(sum(at))]
        return preflight(flight, now, [*places, *(each.at for each in flight.people.told(now))])

    def _on_preflight(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        findings = self._preflight(self.steady_seconds())
        response.success, response.message = all(each.good for each in findings), as_text(findings)
        return response

    def _tick(self) -> None:
        now, wall, flight = self.steady_seconds(), time.monotonic(), self._flight
        self._status.alert("clock", None if now else Flight.AWAITS_CLOCK())
        if not now:
            return
        if self._logbook and (memory := self._logbook.memory):
            self._logbook.memory = None
            flight.recall(memory)
        flight.step(now)
        self._outputs.publish(flight, now)
        ready = False
        if flight.motion and (centre := flight.placement.centre) is not None:
            ready = self._airspace.ready  # and the launch's height has been compared with it
            if airspace := self._airspace.news(centre):
                flight.navigator.set_airspace(airspace)
        self._orders.step(now, ready)
        while self._answers and not flight.authority.asking:
            self._answers.pop().set_result(None)
        if wall - self._reported_at > _REPORT_S:
            self._reported_at = wall
            self._report(now, ready)
            self._texts.step(now, flight.motion is not None)

    def _raise(self, topic: str, *alerts: Alert | None) -> None:
        raised = [each for each in alerts if each]
        self._texts.alert(topic, raised)
        if raised != self._raised.get(topic, []):
            self._raised[topic] = raised
            self._status.alert(topic, *raised)
            self._record(Raised(topic, tuple(each.code.key for each in raised), in_words(raised)))

    def _report(self, now: float, ready: bool) -> None:
        flight, state = self._flight, self._flight.authority.state
        self._texts.alert("offboard", [state.value()] if state == State.IN_CONTROL else [])
        for topic, alerts in conditions(flight, now, ready).items():
            self._raise(topic, *alerts)
        self._status.alert("log", self._logbook.fault if self._logbook else None)
        self._airspace.report_doubts()
        if not flight.link.vehicle.on_ground:
            self._raise("preflight")
        elif ready and now - self._checked_at > _CHECK_S:
            self._checked_at = now
            faults = " ".join(
                each.text
                for each in self._preflight(now)
                if not each.good and each.topic not in ("link", "height")
            )
            self._raise("preflight", Flight.BEFORE_FLIGHT(faults) if faults else None)

    def finish(self, executor: Executor) -> None:
        """Command Hold before the stream stops, or PX4 would return to launch."""
        flight, end = self._flight, time.monotonic() + _LONGEST_EXIT_S
        flight.leave(self.steady_seconds())
        while not flight.authority.has_left(self.steady_seconds()) and time.monotonic() < end:
            executor.spin_once(timeout_sec=_TICK_S)
        flight.link.close()
        if self._logbook:
            self._logbook.close()


def main() -> int:
    return run(FlightBridge)
