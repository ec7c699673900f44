"""What `rescue_planner` does off the executor's thread: steps the mission and publishes it."""

import threading
import time
import traceback
from contextlib import suppress
from dataclasses import dataclass

from tacitsar_ros.core.game.warm_up import warm_up
from tacitsar_ros.core.search.workers import Cancelled
from tacitsar_ros.mission.decision import OUT_OF_TIME, SEARCHING, Decision
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.nodes.common.estimate import Estimate
from tacitsar_ros.nodes.common.running import RescueNode
from tacitsar_ros.nodes.common.status import ERROR, OK, WARN, Status
from tacitsar_ros.nodes.planner.briefing import Briefer, Orders, placed
from tacitsar_ros.nodes.planner.log_folder import open_mission
from tacitsar_ros.nodes.planner.mission_outputs import MissionOutputs
from tacitsar_ros.nodes.settings import PlannerNodeSettings
from tacitsar_ros.report.summary import words
from tacitsar_ros.runtime.runner import Runner
from tacitsar_ros.settings.errors import TacitsarError


@dataclass(frozen=True)
class Job:
    time: float
    frame: str
    orders: Orders | None  # if they are new
    estimates: list[Estimate]  # the UAV's and hers, as far as they could be used
    command: str
    flight_time: float | None
    own: PlannerNodeSettings
    outdated: threading.Event


class PlanningThread:
    """The executor's thread reads only `running`, `owes_first_plan` and `cancelled`."""

    def __init__(self, node: RescueNode, status: Status) -> None:
        self._node, self._status = node, status
        self._outputs, self._briefer = MissionOutputs(node), Briefer()
        self._runner: Runner | None = None
        self._orders: Orders | None = None
        self._latest: dict[str, Estimate] = {}
        self._command = ""
        self._tried: tuple[Orders, object] | None = None
        self.leaving = threading.Event()
        self.running: bool | None = None
        self.owes_first_plan = True
        self.cancelled = 0  # plans in a row

    def warm_up(self) -> None:
        self._status.report(
            "kernels", WARN, "Loading the kernels; the first time, compiling takes a minute."
        )
        with suppress(Cancelled):
            warm_up(self.leaving.is_set)
        self._status.report("kernels", WARN, None)

    def do(self, job: Job) -> None:
        try:
            self._step(job)
            self.cancelled = 0
        except Cancelled:
            self.cancelled += 1
        except TacitsarError as error:
            self._status.report("plan", ERROR, f"No plan: {error}")
        except Exception:  # a fault of ours must not end the node in flight
            self._status.report("plan", ERROR, f"No plan: {traceback.format_exc()}")
        if self._runner:
            self.running = self._runner.mission.running
            self.owes_first_plan = self._runner.mission.awaits_sighting

    def _briefing(self, job: Job) -> Briefing | None:
        """A bad map or setting leaves a mission that is under way with what it had."""
        self._orders = job.orders or self._orders
        # Until there is a mission, new positions may mend what failed.
        places = None if self._runner else [each.at for each in self._latest.values()]
        tried = self._tried and self._tried[0] is self._orders and places in (None, self._tried[1])
        if self._orders is None or tried:
            return None
        self._tried = self._orders, places
        try:
            briefing = self._briefer.brief(
                self._orders, self._latest["uav"], self._latest["rescuee"]
            )
        except TacitsarError as error:
            self._status.report("briefing", ERROR, f"No plan: {error}")
            return None
        self._status.report("briefing", ERROR, None)
        return briefing

    def _step(self, job: Job) -> None:
        began, self._command = time.perf_counter(), job.command or self._command
        self._latest |= {each.topic.split("/")[0]: each for each in job.estimates}
        if len(self._latest) < 2:
            self._orders = job.orders or self._orders
            return
        news = self._briefing(job)
        briefing = news or (self._runner.mission.now.briefing if self._runner else None)
        if briefing is None:
            return
        if self._runner and news:
            self._runner.brief(news)
        hers = [each for each in job.estimates if each.topic.startswith("rescuee")]
        sightings = tuple(
            Sighting(each.time, *placed(each, briefing)[:2], each.covariance) for each in hers
        )
        tick = Tick(
            job.time,
            placed(self._latest["uav"], briefing),
            sightings,
            self._command,
            job.flight_time,
        )
        self._command = ""
        if self._runner is None:
            self._runner = open_mission(
                job.own, self._node.get_fully_qualified_name(), briefing, tick
            )
            self._status.note(log=self._runner.log.path if self._runner.log else "none")
            if self._runner.mission.decision:
                self._outputs.publish(
                    self._runner.mission, self._runner.mission.decision, job.frame
                )
        mission = self._runner.mission
        for decision in self._runner.advance(tick, job.own.planning_deadline, job.outdated.is_set):
            self._outputs.publish(mission, decision, job.frame)
            self._announce(decision, time.perf_counter() - began)
        self._outputs.publish_state(mission, job.frame)
        report = self._status.report
        report("plan", ERROR, mission.error and f"No plan: {mission.error}")
        report("faults", WARN, " ".join(mission.now.faults))
        report("log", ERROR, self._runner.log.error if self._runner.log else None)
        report(
            "idle",
            WARN,
            None if mission.running or mission.decision else "Waiting for a call to start.",
        )

    def _announce(self, decision: Decision, seconds: float) -> None:
        level = {OUT_OF_TIME: ERROR, SEARCHING: WARN}.get(decision.state, OK)
        self._status.report("mission", level, decision.reason)
        if plan := decision.plan:
            self._status.note(planning_seconds=f"{seconds:.3f}", samples=plan.samples)
            self._status.report("warnings", WARN, " ".join(plan.warnings))
            summary = " ".join(words(plan).split("\n")[:3])
            self._status.report(
                "summary",
                OK,
                summary.replace("Signal", "Expect her at", decision.signal != plan.signal),
            )
        elif level != OK:
            self._status.report("summary", OK, None)
