"""The planning thread's two stages: before there is a mission, and with one."""

import time
from collections.abc import Callable

from tacitsar_ros.alerts.alert import Severity, in_words, severity_of
from tacitsar_ros.alerts.nodes import Node
from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.mission.commands import CALLED_HOME
from tacitsar_ros.mission.decision import (
    ABORTED,
    GOING_HOME,
    IDLE,
    STARTING,
    Decision,
)
from tacitsar_ros.mission.inputs import Tick
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.seam import Flyer
from tacitsar_ros.nodes.common.running import RescueNode
from tacitsar_ros.nodes.common.status import Status
from tacitsar_ros.nodes.planner.inbox import Inbox, Job
from tacitsar_ros.nodes.planner.mission_outputs import MissionOutputs
from tacitsar_ros.report.briefing import headline
from tacitsar_ros.report.summary import words
from tacitsar_ros.runtime.assessment import assess
from tacitsar_ros.runtime.logbook import Logbook
from tacitsar_ros.runtime.proposal import Proposer
from tacitsar_ros.runtime.runner import Runner

_AT_REST = {IDLE: Node.AWAITS_START, ABORTED: Node.RESCUE_ENDED}


def _summary(plan: Plan) -> str:
    return " ".join(words(plan).split("\n")[:3])


class Preparing:
    """Waits for orders and positions from which a mission can be opened."""

    row = None  # of the table of commands; it is not known yet
    awaits_sighting, has_seen_her = True, False

    def __init__(self, node: RescueNode, status: Status, inbox: Inbox, logbook: Logbook) -> None:
        self._status, self._inbox, self._logbook = status, inbox, logbook
        self._outputs = MissionOutputs(node)
        self._tried: object = None

    def take(self, job: Job) -> "tuple[Stepping, Tick] | None":
        """The stage that is to step, and its tick."""
        orders, latest = self._inbox.orders, self._inbox.latest
        # New positions may mend what failed.
        attempt = orders, [each.at for each in latest.values()]
        knows_her = "rescuee" in latest or self._inbox.remembered
        if orders is None or not ("uav" in latest and knows_her) or attempt == self._tried:
            return None
        self._tried = attempt
        if (briefing := self._inbox.briefing(orders)) is None:
            return None
        tick = self._inbox.tick(job, briefing)
        runner = self._logbook.open(briefing, tick, job.uav.has_order)
        self._status.note(log=runner.log.path if runner.log else "none")
        return Stepping(runner, self._outputs, self._status, self._inbox), tick


class Stepping:
    """Steps the mission, and publishes it. Faulty orders leave it with those that it had."""

    def __init__(
        self, runner: Runner, outputs: MissionOutputs, status: Status, inbox: Inbox
    ) -> None:
        self._runner, self._outputs, self._status, self._inbox = runner, outputs, status, inbox
        self._proposer = Proposer()

    @property
    def row(self) -> str:
        return self._runner.mission.row

    @property
    def has_seen_her(self) -> bool:
        return self._runner.mission.now.has_seen_her

    @property
    def awaits_sighting(self) -> bool:
        return self._runner.mission.awaits_sighting

    def take(self, job: Job) -> "tuple[Stepping, Tick]":
        if job.orders and (briefing := self._inbox.briefing(job.orders)):
            self._runner.brief(briefing)
        return self, self._inbox.tick(job, self._runner.mission.now.briefing)

    def step(self, job: Job, tick: Tick, began: float, outdated: Callable[[], bool]) -> None:
        runner, mission, alert = self._runner, self._runner.mission, self._status.alert
        for decision in runner.advance(tick, job.own.planning_deadline, outdated):
            self._outputs.publish(mission, decision, job.frame)
            self._announce(decision, time.perf_counter() - began)
        self._outputs.publish_state(mission, job.frame)
        alert("plan", Node.NO_PLAN(mission.error) if mission.error else None)
        alert("faults", *mission.now.faults)
        alert("log", Node.LOG_FAILED(runner.log.error) if runner.log and runner.log.error else None)
        landed = mission.now.flyer is Flyer.NOBODY and mission.row in (GOING_HOME, CALLED_HOME)
        at_rest = Node.RESCUE_ENDED if landed else _AT_REST.get(mission.row)
        alert("idle", at_rest() if at_rest else None)
        if mission.row != IDLE and (mission.row != STARTING or mission.now.in_control):
            alert("proposal")
        elif trial := self._proposer.news(mission, tick, outdated):
            self._propose(trial, job.frame)

    def _propose(self, trial: StateMachine, frame: str) -> None:
        text, found = str(Node.NO_PLAN(trial.error)), None
        if decision := trial.decision:
            found = assess(trial, decision) if trial.now.guides else None
            self._outputs.propose(trial, decision, frame)
            reason = in_words(each for each in decision.why if each.code is not Why.ALL_IN)
            where = "{:.0f}, {:.0f}".format(*decision.rendezvous)
            text = _summary(decision.plan) if decision.plan else f"{reason} They meet at ({where})."
        self._outputs.publish_briefing(found)
        text = headline(found) if found else text
        self._status.alert("proposal", Node.PROPOSAL(text))

    def _announce(self, decision: Decision, seconds: float) -> None:
        self._status.alert("mission", *decision.why)
        if plan := decision.plan:
            self._status.note(planning_seconds=f"{seconds:.3f}", samples=plan.samples)
            self._status.alert("warnings", *map(Node.PLAN_WARNING, plan.warnings))
            text = _summary(plan).replace("Signal", "Expect her at", decision.signal != plan.signal)
            self._status.alert("summary", Node.PLAN(text))
        elif severity_of(decision.why) > Severity.INFO or not decision.expected:
            self._status.alert("summary")
