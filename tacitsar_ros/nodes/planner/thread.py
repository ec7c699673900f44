"""What `rescue_planner` does off the executor's thread: steps the mission and publishes it."""

import threading
import time
import traceback
from contextlib import suppress

from tacitsar_ros.core import compiling
from tacitsar_ros.core.game.warm_up import warm_up
from tacitsar_ros.core.search.workers import Cancelled
from tacitsar_ros.nodes.common.running import RescueNode
from tacitsar_ros.nodes.common.status import ERROR, WARN, Status
from tacitsar_ros.nodes.planner.inbox import Inbox, Job
from tacitsar_ros.nodes.planner.stages import Preparing, Stepping
from tacitsar_ros.settings.errors import TacitsarError


class PlanningThread:
    """The executor's thread reads only `cancelled`, and the stage's two properties."""

    def __init__(self, node: RescueNode, status: Status) -> None:
        self._status, self._inbox = status, Inbox(status)
        self.stage: Preparing | Stepping = Preparing(node, status, self._inbox)
        self.leaving = threading.Event()
        self.cancelled = 0  # plans in a row

    def warm_up(self) -> None:
        def tell(_: str) -> None:
            text = "Compiling the kernels, which takes a while. Run `tacitsar compile` beforehand."
            self._status.report("kernels", WARN, text)

        with suppress(Cancelled), compiling.reported_to(tell):
            warm_up(self.leaving.is_set)
        self._status.report("kernels", WARN, None)

    def do(self, job: Job) -> None:
        began = time.perf_counter()
        try:
            self._inbox.add(job)
            if taken := self.stage.take(job):
                self.stage, tick = taken
                self.stage.step(job, tick, began)
            self.cancelled = 0
        except Cancelled:
            self.cancelled += 1
        except TacitsarError as error:
            self._status.report("plan", ERROR, f"No plan: {error}")
        except Exception:  # a fault of ours must not end the node in flight
            self._status.report("plan", ERROR, f"No plan: {traceback.format_exc()}")
