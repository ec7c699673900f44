"""What the executor's thread hands to the planning thread, and what has gathered there."""

import threading
from collections import deque
from dataclasses import dataclass

from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.nodes.common.estimate import Estimate
from tacitsar_ros.nodes.common.status import ERROR, Status
from tacitsar_ros.nodes.planner.briefing import Briefer, Orders, placed
from tacitsar_ros.nodes.settings import PlannerNodeSettings
from tacitsar_ros.settings.errors import TacitsarError


@dataclass(frozen=True)
class Job:
    time: float
    frame: str
    orders: Orders | None  # if they are new
    estimates: list[Estimate]  # the UAV's and hers, as far as they could be used
    command: str
    flight_time: float | None
    home: tuple[float, float] | None
    own: PlannerNodeSettings
    outdated: threading.Event


class Inbox:
    """Keeps whatever a job brought until a mission can take it."""

    def __init__(self, status: Status) -> None:
        self._status, self._briefer = status, Briefer()
        self.orders: Orders | None = None
        self.latest: dict[str, Estimate] = {}
        self._commands: deque[str] = deque()
        self._home: tuple[float, float] | None = None  # as the mission was last told

    def add(self, job: Job) -> None:
        self.orders = job.orders or self.orders
        self._commands.extend(filter(None, [job.command]))
        self.latest |= {each.topic.split("/")[0]: each for each in job.estimates}

    def briefing(self, orders: Orders) -> Briefing | None:
        """None if the orders are faulty, which is reported."""
        try:
            briefing = self._briefer.brief(orders, self.latest["uav"], self.latest["rescuee"])
        except TacitsarError as error:
            self._status.report("briefing", ERROR, f"No plan: {error}")
            return None
        self._status.report("briefing", ERROR, None)
        return briefing

    def tick(self, job: Job, briefing: Briefing) -> Tick:
        sightings = tuple(
            Sighting(each.time, *placed(each, briefing)[:2], each.covariance)
            for each in job.estimates
            if each.topic.startswith("rescuee")
        )
        command = self._commands.popleft() if self._commands else ""
        home, self._home = None if job.home == self._home else job.home, job.home
        return Tick(
            job.time,
            placed(self.latest["uav"], briefing),
            sightings,
            command,
            job.flight_time,
            home=home,
        )
