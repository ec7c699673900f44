"""Keeps the tests' autopilot and the nodes on one simulated clock."""

from nav_msgs.msg import Odometry
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Empty

from support.autopilot import Autopilot
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.running import ANY_STREAM


class Lockstep:
    """Time waits for the bridge and the planner, so a busy machine only makes a flight slower."""

    def __init__(self, probe, *arguments):
        self.px4, self.now, self._probe, self._last = Autopilot(*arguments), 1.0, probe, {}
        self.parameters = {"connection": self.px4.connection, "use_sim_time": True}
        self._clock = probe.node.create_publisher(Clock, "/clock", 10)
        probe.listen("uav/odom", Odometry, ANY_STREAM)
        probe.node.create_subscription(Empty, "planner_heartbeat", self._on_heartbeat, ANY_STREAM)
        probe.node.create_timer(0.01, self._step)

    def _on_heartbeat(self, _):
        self._last["rescue_planner"] = self.now + 1.0

    def _waits(self):
        if odometry := self._probe.heard["uav/odom"]:
            self._last["flight_bridge"] = convert.seconds_of(odometry[-1].header.stamp) + 0.35
        if state := self._probe.heard["mission_state"]:
            self._last["mission"] = convert.seconds_of(state[-1].header.stamp) + 3.0
        alive = {
            each.args[1].rsplit("/", 1)[1] for each in self._probe.running if each.poll() is None
        }
        alive |= {"mission"} if "rescue_planner" in alive else set()
        self._last = {name: time for name, time in self._last.items() if name in alive}
        return any(self.now >= time for time in self._last.values())

    def _step(self):
        for _ in range(2):
            if not self._waits():
                self.px4.step(now := self.now + 0.05)
                self.now = now
        self._clock.publish(Clock(clock=Time(seconds=self.now).to_msg()))

    def run(self, seconds):
        end = self.now + seconds
        self._probe.until(lambda: self.now > end)
