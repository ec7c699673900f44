"""What the benchmarks of the real nodes share."""

import os
import sys
from pathlib import Path
from typing import Any


def probe_on_loopback(folder: str) -> Any:
    """The tests' own node, which starts the real ones and talks to them over DDS."""
    sys.path.insert(0, os.fspath(Path(__file__).parents[1] / "test"))
    import rclpy
    from support.ros import Probe

    from tacitsar_ros.nodes.common import processes

    os.environ["ROS_HOME"] = folder
    processes.keep_on_loopback()
    rclpy.try_shutdown()
    rclpy.init()
    return Probe(Path(folder))


def corner_landmarks(extent_m: float) -> dict[str, Any]:
    corners = {f"c{x}{y}": [0.1 * x * extent_m, 0.1 * y * extent_m] for x in (1, 9) for y in (1, 9)}
    return {"names": list(corners), **corners}
