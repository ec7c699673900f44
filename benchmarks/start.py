"""From the start of a process to its answer, with compiled kernels, over the bare imports."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.common import seconds
from benchmarks.over_dds import probe_on_loopback
from tacitsar_ros.report.tables import render

_EXAMPLE = Path(__file__).parents[1] / "examples" / "jacksboro.yaml"
_IMPORTS = "import numba, rasterio, scipy.sparse.csgraph"


def _process(*words: object) -> float:
    command = [sys.executable, *map(str, words)]
    return seconds(partial(subprocess.run, command, check=True, capture_output=True), 0)


def _first_signal() -> float:
    with tempfile.TemporaryDirectory() as folder:
        probe = probe_on_loopback(folder)
        from support.ros import pose_message

        try:
            probe.send("uav/pose", pose_message((1185, 1965)), 50)
            probe.send("rescuee/pose", pose_message((1125, 2025)), 50)
            began = time.perf_counter()
            probe.start("rescue_planner", {"scenario": str(_EXAMPLE)}, stderr=subprocess.DEVNULL)
            probe.last("signal_intent")
            return time.perf_counter() - began
        finally:
            probe.close()


def main() -> None:
    works: dict[str, Callable[[], float]] = {
        _IMPORTS: partial(_process, "-c", _IMPORTS),
        "tacitsar plan": partial(_process, "-m", "tacitsar_ros.cli", "plan", _EXAMPLE),
        "the node, to its first signal": _first_signal,
    }
    rounds = [[work() for work in works.values()] for _ in range(6)]
    times = [statistics.median(each[1:]) for each in zip(*rounds, strict=True)]
    rows = zip(works, times, strict=True)
    print(render([{"process": name, "seconds": s, "ratio": s / times[0]} for name, s in rows]))


if __name__ == "__main__":
    main()
