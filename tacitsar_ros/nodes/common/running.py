"""Starting and stopping a node, and the QoS that all of them share."""

import signal
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import rclpy
from ament_index_python.packages import get_package_share_directory
from rclpy.clock import Clock, ClockType
from rclpy.executors import Executor, SingleThreadedExecutor
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.signals import SignalHandlerOptions

from tacitsar_ros.settings.errors import TacitsarError

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
# A best-effort reader matches reliable writers too.
ANY_STREAM = QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT)


def share_file(*parts: str) -> Path:
    """A file that was installed with this package."""
    return Path(get_package_share_directory("tacitsar_ros"), *parts)


class RescueNode(Node):
    """A node that can finish its work while ROS is still up."""

    def finish(self, executor: Executor) -> None:
        """Called once, on Ctrl-C or SIGTERM."""

    def seconds(self) -> float:
        """The time on the node's clock, which follows `use_sim_time`."""
        return float(self.get_clock().now().nanoseconds * 1e-9)

    def steady_seconds(self) -> float:
        """For timeouts: the simulator's time if there is one, and else a clock that never jumps."""
        return self.seconds() if self.get_clock().ros_time_is_active else time.monotonic()

    def create_wall_timer(self, period_s: float, callback: Callable[[], None]) -> Any:
        """A timer that keeps running when simulated time stands still."""
        return self.create_timer(period_s, callback, clock=Clock(clock_type=ClockType.STEADY_TIME))


def run(make_node: Callable[[], RescueNode]) -> int:
    """Spin a node until it is asked to stop, and return the exit status."""
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    try:
        rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:
        hint = " If it is a scenario, give it as the parameter `scenario`." * (
            "params" in str(error)
        )
        print(f"error: {str(error).split(', at ')[0]}.{hint}", file=sys.stderr)
        return 2
    try:
        node = make_node()
    except TacitsarError as error:
        print(f"error: {error}", file=sys.stderr)
        rclpy.shutdown()
        return 2
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    try:
        while not stop.is_set():
            executor.spin_once(timeout_sec=0.1)
    finally:
        node.finish(executor)
        # Under ros2 launch, Ctrl-C arrives twice; the second must not cut the exit short.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_IGN)
        executor.shutdown()
        node.destroy_node()
        rclpy.shutdown()
    return 0
