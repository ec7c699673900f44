"""Runs this package's nodes as plain processes on loopback, where `launch` may be absent."""

import os
import random
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ament_index_python.packages import get_package_prefix


def keep_on_loopback(domains: Sequence[int] = range(20, 100)) -> None:
    """Give this process and its children a DDS domain of their own, on this machine alone."""
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    os.environ.pop("ROS_STATIC_PEERS", None)
    os.environ.pop("ROS_DISCOVERY_SERVER", None)
    if os.environ.get("ROS_DISTRO") == "humble":
        os.environ["ROS_LOCALHOST_ONLY"] = "1"
    os.environ["ROS_DOMAIN_ID"] = str(random.SystemRandom().choice(domains))


def start(
    executable: str, files: Sequence[Path], arguments: Sequence[str] = (), **options: Any
) -> "subprocess.Popen[bytes]":
    """Start a node with parameter files and further ROS arguments."""
    program = Path(get_package_prefix("tacitsar_ros"), "lib", "tacitsar_ros", executable)
    parameters = [word for file in files for word in ("--params-file", str(file))]
    command = [sys.executable, str(program), "--ros-args", *parameters, *arguments]
    return subprocess.Popen(command, **options)


def stop(process: "subprocess.Popen[bytes]") -> int:
    """Press Ctrl-C, and return the exit status."""
    process.send_signal(signal.SIGINT)
    try:
        return process.wait(120)
    except subprocess.TimeoutExpired:
        process.kill()
        return process.wait()
