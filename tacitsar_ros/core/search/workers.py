"""Threads for one plan. Results come back in order, so their number never changes an answer."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

from tacitsar_ros.core.arrays import Array, Floats
from tacitsar_ros.core.search.lanes import LANES, rows

Result = TypeVar("Result")

# On smaller terrain the kernels are over before a second thread has the GIL.
_WORTH_THREADS = 60_000
# Each thread holds arrays in proportion to the terrain, so the largest maps get fewer.
_NODES_IN_FLIGHT = 2**25


class Cancelled(Exception):
    """The caller no longer wants this plan."""


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Runs tasks on a few threads, and lends each thread its own buffers."""

    def __init__(self, threads: int, nodes: int, cancelled: Callable[[], bool] | None = None):
        wanted = threads or (cores() if nodes >= _WORTH_THREADS else 1)
        self.count = max(1, min(wanted, _NODES_IN_FLIGHT // nodes))
        self._cancelled = cancelled
        self._pool = ThreadPoolExecutor(self.count, "tacitsar") if self.count > 1 else None
        self._buffers = threading.local()

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def check(self) -> None:
        """Stop here if the plan is no longer wanted."""
        if self._cancelled and self._cancelled():
            raise Cancelled

    def run(self, tasks: Iterable[Callable[[], Result]]) -> Iterator[Result]:
        """Yield each task's result in turn, working only a little ahead."""
        running: deque[Future[Result]] = deque()
        for task in tasks:
            self.check()
            if self._pool is None:
                yield task()
                continue
            running.append(self._pool.submit(task))
            if len(running) > 8 * self.count:
                yield running.popleft().result()
        while running:
            self.check()
            yield running.popleft().result()

    def own(self, name: str, make: Callable[[], Result]) -> Result:
        """This thread's object of that name."""
        kept: dict[str, Result] = self._buffers.__dict__
        if name not in kept:
            kept[name] = make()
        return kept[name]

    def buffer(self, name: str, count: int, dtype: Any = np.float64) -> Array:
        """This thread's array of that name, uninitialised. Fresh pages cost more than a search."""
        if len(self._buffers.__dict__.get(name, ())) < count:
            self._buffers.__dict__.pop(name, None)
        return self.own(name, lambda: np.empty(count + count // 2, dtype))[:count]

    def lanes(self, name: str, count: int) -> Floats:
        """Likewise, for rows of lanes."""
        return rows(self.buffer(name, (count + 1) * LANES), count)
