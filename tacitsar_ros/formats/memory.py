"""Refuses a terrain that would not fit in this machine's memory, before any is set aside."""

import math
import re
from contextlib import suppress
from pathlib import Path

from tacitsar_ros.settings.errors import InvalidInput

# At the peak of reading a terrain and making a default plan on it.
BYTES_A_CELL = 130
_TRIFLE = 2**25
_GROUPS = (("memory.max", "memory.stat"), ("memory/memory.limit_in_bytes", "memory/memory.stat"))


def _number(path: str, pattern: str) -> float:
    """NaN where this system does not say, or sets no limit."""
    with suppress(OSError):
        if found := re.search(pattern + r"\s*(\d+)", Path(path).read_text(), re.MULTILINE):
            return float(found[1])
    return math.nan


def free_bytes() -> float:
    """The least of what Linux has, and of what it allows this process and its container."""
    room = [1024 * _number("/proc/meminfo", "^MemAvailable:")]
    for limit, used in (("address space", "VmSize"), ("data size", "VmData")):
        most = _number("/proc/self/limits", f"^Max {limit}")
        room.append(most - 1024 * _number("/proc/self/status", f"^{used}:"))
    own = ""
    with suppress(OSError):
        own = "".join(re.findall("^0::(.*)", Path("/proc/self/cgroup").read_text(), re.MULTILINE))
    for folder in (Path(own), *Path(own).parents):
        for limit, used in _GROUPS:
            most = _number(f"/sys/fs/cgroup/{folder}/{limit}", "^")
            room.append(most - _number(f"/sys/fs/cgroup/{folder}/{used}", "^(?:anon|rss) "))
    return min((each for each in room if not math.isnan(each)), default=math.inf)


def check_memory(columns: int, rows: int, cell_m: float) -> None:
    needed = columns * rows * BYTES_A_CELL
    if needed > _TRIFLE and needed > (free := max(free_bytes(), _TRIFLE)):
        fitting = 1.1 * cell_m * math.sqrt(needed / free)
        raise InvalidInput(
            f"The terrain has {columns} x {rows} cells, which need about {needed / 1e9:.1f} GB, and "
            f"{free / 1e9:.1f} GB is free; a resolution of {fitting:.2g} m would fit."
        )
