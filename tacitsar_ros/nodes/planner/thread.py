"""What `rescue_planner` does off the executor's thread: steps the mission and publishes it."""

import math
import threading
import time
import traceback
from contextlib import suppress
from functools import partial

from tacitsar_ros.alerts.nodes import Node
from tacitsar_ros.core import compiling
from tacitsar_ros.core.game.warm_up import warm_up
from tacitsar_ros.core.search.workers import Cancelled
from tacitsar_ros.nodes.common.running import RescueNode
from tacitsar_ros.nodes.common.status import Status
from tacitsar_ros.nodes.planner.inbox import Inbox, Job
from tacitsar_ros.nodes.planner.stages import Preparing, Stepping
from tacitsar_ros.runtime.logbook import Logbook
from tacitsar_ros.settings.errors import TacitsarError


class PlanningThread:
    """The executor's thread only reads its attributes and properties, and sets `alive_at`."""

    def __init__(self, node: RescueNode, status: Status, logbook: Logbook) -> None:
        self._status, self._inbox, self._logbook = status, Inbox(status), logbook
        self.stage: Preparing | Stepping = Preparing(node, status, self._inbox, logbook)
        self.leaving = threading.Event()
        self.cancelled = 0  # plans in a row
        self.alive_at = time.monotonic()  # when it last showed progress
        self.failed_at = math.inf  # since when every step has ended in a fault of ours

    @property
    def knows_her(self) -> bool:
        """Whether it has had a place of hers, from a sighting or from the last log."""
        return "rescuee" in self._inbox.latest or self._inbox.remembered is not None

    @property
    def has_orders_left(self) -> bool:
        return bool(self._inbox.commands)

    def _is_over(self, event: threading.Event) -> bool:
        self.alive_at = time.monotonic()
        return event.is_set()

    def warm_up(self) -> None:
        self._logbook.recall()
        self._inbox.remember(self._logbook)
        if damage := self._logbook.past.damage:
            self._status.alert("last_log", Node.LOG_DAMAGED(damage))
        with (
            suppress(Cancelled),
            compiling.reported_to(lambda _: self._status.alert("kernels", Node.COMPILING())),
        ):
            warm_up(partial(self._is_over, self.leaving))
        self._status.alert("kernels")

    def do(self, job: Job) -> None:
        began = time.perf_counter()
        try:
            self._inbox.add(job)
            if taken := self.stage.take(job):
                self.stage, tick = taken
                self.alive_at = time.monotonic()
                self.stage.step(job, tick, began, partial(self._is_over, job.outdated))
            self.cancelled = 0
        except Cancelled:
            self.cancelled += 1
        except TacitsarError as error:
            self._status.alert("plan", Node.NO_PLAN(error))
        except Exception:  # a fault of ours must not end the node in flight
            self._status.alert("plan", Node.NO_PLAN(traceback.format_exc()))
            self.failed_at = min(self.failed_at, time.monotonic())
            return
        self.failed_at = math.inf
