"""The planning thread's two stages: before there is a mission, and with one."""

import time

from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.mission.decision import (
    ABORTED,
    GOING_HOME,
    IDLE,
    OUT_OF_TIME,
    PARTING,
    SEARCHING,
    STRANDED,
    Decision,
)
from tacitsar_ros.mission.inputs import Tick
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.nodes.common.running import RescueNode
from tacitsar_ros.nodes.common.status import ERROR, OK, WARN, Status
from tacitsar_ros.nodes.planner.inbox import Inbox, Job
from tacitsar_ros.nodes.planner.log_folder import open_mission
from tacitsar_ros.nodes.planner.mission_outputs import MissionOutputs
from tacitsar_ros.report.summary import words
from tacitsar_ros.runtime.proposal import Proposer
from tacitsar_ros.runtime.runner import Runner


def _summary(plan: Plan) -> str:
    return " ".join(words(plan).split("\n")[:3])


class Preparing:
    """Waits for orders and positions from which a mission can be opened."""

    running = None  # it is not known yet
    awaits_sighting = True

    def __init__(self, node: RescueNode, status: Status, inbox: Inbox) -> None:
        self._node, self._status, self._inbox = node, status, inbox
        self._outputs = MissionOutputs(node)
        self._tried: object = None

    def take(self, job: Job) -> "tuple[Stepping, Tick] | None":
        """The stage that is to step, and its tick."""
        orders, latest = self._inbox.orders, self._inbox.latest
        # New positions may mend what failed.
        attempt = orders, [each.at for each in latest.values()]
        if orders is None or len(latest) < 2 or attempt == self._tried:
            return None
        self._tried = attempt
        if (briefing := self._inbox.briefing(orders)) is None:
            return None
        tick = self._inbox.tick(job, briefing)
        runner = open_mission(job.own, self._node.get_fully_qualified_name(), briefing, tick)
        self._status.note(log=runner.log.path if runner.log else "none")
        if runner.mission.decision:
            self._outputs.publish(runner.mission, runner.mission.decision, job.frame)
        return Stepping(runner, self._outputs, self._status, self._inbox), tick


class Stepping:
    """Steps the mission, and publishes it. Faulty orders leave it with those that it had."""

    def __init__(
        self, runner: Runner, outputs: MissionOutputs, status: Status, inbox: Inbox
    ) -> None:
        self._runner, self._outputs, self._status, self._inbox = runner, outputs, status, inbox
        self._proposer = Proposer()

    @property
    def running(self) -> bool:
        return self._runner.mission.running

    @property
    def awaits_sighting(self) -> bool:
        return self._runner.mission.awaits_sighting

    def accepts(self, command: str) -> bool:
        return self._runner.mission.accepts(command)

    def take(self, job: Job) -> "tuple[Stepping, Tick]":
        if job.orders and (briefing := self._inbox.briefing(job.orders)):
            self._runner.brief(briefing)
        return self, self._inbox.tick(job, self._runner.mission.now.briefing)

    def step(self, job: Job, tick: Tick, began: float) -> None:
        runner, mission, report = self._runner, self._runner.mission, self._status.report
        for decision in runner.advance(tick, job.own.planning_deadline, job.outdated.is_set):
            self._outputs.publish(mission, decision, job.frame)
            self._announce(decision, time.perf_counter() - began)
        self._outputs.publish_state(mission, job.frame)
        report("plan", ERROR, mission.error and f"No plan: {mission.error}")
        report("faults", WARN, " ".join(map(str, mission.now.faults)))
        report("log", ERROR, runner.log.error if runner.log else None)
        last = mission.decision
        idle = "Waiting for a call to start." if last is None or last.state == IDLE else ""
        if mission.running or not idle:
            report("proposal", WARN, None)
        elif trial := self._proposer.news(mission, tick, job.outdated.is_set):
            self._propose(trial, job.frame)
        if last and last.state in (ABORTED, GOING_HOME):
            idle = f"The last rescue has ended: {last.reason} Call start to go on, or reset for someone else."
        report("idle", WARN, None if mission.running else idle)

    def _propose(self, trial: StateMachine, frame: str) -> None:
        text = f"No plan: {trial.error}"
        if decision := trial.decision:
            self._outputs.propose(trial, decision, frame)
            reason = decision.reason.removeprefix("All inputs are in. ")
            where = "{:.0f}, {:.0f}".format(*decision.rendezvous)
            text = _summary(decision.plan) if decision.plan else f"{reason} They meet at ({where})."
        self._status.report("proposal", WARN, f"Proposed: {text}")

    def _announce(self, decision: Decision, seconds: float) -> None:
        level = {OUT_OF_TIME: ERROR, STRANDED: ERROR, PARTING: WARN, SEARCHING: WARN}.get(
            decision.state, OK
        )
        self._status.report("mission", level, decision.reason)
        if plan := decision.plan:
            self._status.note(planning_seconds=f"{seconds:.3f}", samples=plan.samples)
            self._status.report("warnings", WARN, " ".join(plan.warnings))
            self._status.report(
                "summary",
                OK,
                _summary(plan).replace("Signal", "Expect her at", decision.signal != plan.signal),
            )
        elif level != OK or not decision.expected:
            self._status.report("summary", OK, None)
