"""Spreads seeded runs over an executor."""

from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import nullcontext
from typing import TypeVar

from tacitsar_ros.core.search.workers import cores

Outcome = TypeVar("Outcome")


def spread(
    work: Callable[[range], list[Outcome]],
    runs: int,
    chunk: int,
    executor: Executor | None,
    progress: Callable[[int], object] | None,
) -> list[Outcome]:
    """Gather all outcomes in the order of their runs. Only the executor's `submit` is used."""
    outcomes: list[Outcome] = []
    with nullcontext(executor) if executor else ThreadPoolExecutor(cores()) as pool:
        futures = [pool.submit(work, range(runs)[at : at + chunk]) for at in range(0, runs, chunk)]
        try:
            for future in futures:
                outcomes += (done := future.result())
                if progress:
                    progress(len(done))
        finally:
            for future in futures:
                future.cancel()
    return outcomes
