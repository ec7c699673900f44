"""What the executor's thread hands to the planning thread, and what has gathered there."""

import threading
from collections import deque
from dataclasses import dataclass

from tacitsar_ros.alerts.nodes import Node
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.seam import UavState
from tacitsar_ros.nodes.common.estimate import Estimate
from tacitsar_ros.nodes.common.status import Status
from tacitsar_ros.nodes.planner.briefing import Briefer, Orders, placed
from tacitsar_ros.nodes.settings import PlannerNodeSettings
from tacitsar_ros.runtime.logbook import Logbook
from tacitsar_ros.runtime.reporter import Reporter
from tacitsar_ros.settings.errors import TacitsarError


@dataclass(frozen=True)
class Job:
    time: float
    frame: str
    orders: Orders | None  # if they are new
    estimates: list[Estimate]  # the UAV's and hers, as far as they could be used
    command: str
    uav: UavState
    own: PlannerNodeSettings
    outdated: threading.Event


class Inbox:
    """Keeps whatever a job brought until a mission can take it."""

    def __init__(self, status: Status) -> None:
        self._status, self._briefer = status, Briefer()
        self.orders: Orders | None = None
        self.latest: dict[str, Estimate] = {}
        self.remembered: Estimate | None = None  # her last place in the last log
        self.commands: deque[str] = deque()
        self._reporter = Reporter()

    def remember(self, logbook: Logbook) -> None:
        self.commands.extend(logbook.unheard)
        past = logbook.past
        if past.tick and (past.seen or past.last):
            at = past.seen[1:3] if past.seen else past.tick.uav[:2]
            self.remembered = Estimate("rescuee", "", at, 0.0, (0.0, 0.0, 0.0), 0.0, 0.0)

    def add(self, job: Job) -> None:
        self.orders = job.orders or self.orders
        self.commands.extend(filter(None, [job.command]))
        self.latest |= {each.topic.split("/")[0]: each for each in job.estimates}

    @property
    def her(self) -> Estimate:
        """Only for choosing which part of the terrain to read."""
        return self.latest.get("rescuee") or self.remembered or self.latest["uav"]

    def briefing(self, orders: Orders) -> Briefing | None:
        """None if the orders are faulty, which is reported."""
        try:
            briefing = self._briefer.brief(orders, self.latest["uav"], self.her)
        except TacitsarError as error:
            self._status.alert("briefing", Node.NO_PLAN(error))
            return None
        self._status.alert("briefing")
        return briefing

    def tick(self, job: Job, briefing: Briefing) -> Tick:
        sightings = tuple(
            Sighting(each.time, *placed(each, briefing)[:2], each.covariance)
            for each in job.estimates
            if each.topic.startswith("rescuee")
        )
        command = self.commands.popleft() if self.commands else ""
        tick = Tick(job.time, placed(self.latest["uav"], briefing), sightings, command)
        return self._reporter.added_to(tick, job.uav)
