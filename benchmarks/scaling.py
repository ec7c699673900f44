"""Time and peak memory as the same terrain gets more cells. Each size has a new process."""

import re
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from benchmarks.common import main_case, seconds
from tacitsar_ros import plan
from tacitsar_ros.core.settings import RESCUE_WALKERS
from tacitsar_ros.report.tables import render

_CASES: dict[str, dict[str, Any]] = {
    "robust": {"policy": "robust"},
    "stochastic, default walkers": {
        "policy": "stochastic",
        "correlation_length": 150,
        "walkers": RESCUE_WALKERS,
    },
}


def _megabytes(key: str) -> float:
    return int(re.findall(key + r":\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1024e-6


def _measure(side: int, settings: dict[str, Any]) -> tuple[float, float, float]:
    """Seconds; the process's peak; and that less what it held before it had any terrain."""
    plan(main_case(64, **settings))
    idle = _megabytes("VmRSS")
    took = seconds(partial(plan, main_case(side, **settings)), 3 if side < 2000 else 0)
    return took, _megabytes("VmHWM"), _megabytes("VmHWM") - idle


def main() -> None:
    rows = []
    for name, settings in _CASES.items():
        found = {}
        for side in (1024, 3238, 4096):  # the second has ten times the cells of the first
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                found[side] = pool.submit(_measure, side, settings).result()
        rows.append(
            {
                "plan": name,
                "10x the cells: time": found[3238][0] / found[1024][0],
                "memory": found[3238][2] / found[1024][2],
                "4096: seconds": found[4096][0],
                "peak MB": found[4096][1],
            }
        )
    print(render(rows))


if __name__ == "__main__":
    main()
