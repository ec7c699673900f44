"""A test's own node, which talks to the real ones over DDS."""

import array
import signal
import time
import uuid
from collections import defaultdict

import numpy as np
import rclpy
import yaml
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import OccupancyGrid, Odometry
from rcl_interfaces.srv import SetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from std_msgs.msg import String

from support import ROOT
from tacitsar_ros.nodes.common import convert, processes
from tacitsar_ros.nodes.common.running import LATCHED
from tacitsar_ros.nodes.planner.mission_outputs import TOPICS

PATIENCE_S = 900  # only ends a hang: no test needs anything to happen within a time
# For a map of one row of ten cells.
TRAIL = {
    "landmarks": {"names": ["hut"], "hut": [8.5, 0.5]},
    "uav": {"speed": 2},
    "rescuee": {"speed": 1},
    "planner": {"policy": "robust", "contact_radius": 0, "margin": 0},
}


def map_message(values, resolution=1.0, origin=(0, 0), yaw=0.0, frame="map"):
    values = np.array(values, np.int8)
    message = OccupancyGrid(data=array.array("b", values.tobytes()))
    message.header.frame_id = frame
    message.info.height, message.info.width = values.shape
    message.info.resolution, message.info.origin = float(resolution), convert.pose(origin, yaw)
    return message


def pose_message(at, frame="map", kind=PoseStamped):
    message = kind()
    message.header.frame_id = frame
    (message.pose if kind is Odometry else message).pose = convert.pose(at)
    return message


class Probe:
    """Listens in a namespace, repeats the messages that it is given, and stops what it started."""

    def __init__(self, folder=None, namespace=None):
        self.folder, self.namespace = folder, namespace or f"/test_{uuid.uuid4().hex[:8]}"
        self.node = rclpy.create_node("probe", namespace=self.namespace)
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.node)
        self.heard, self.status, self.said = defaultdict(list), {}, defaultdict(list)
        self.publishers, self.repeated, self.running = {}, {}, []
        for topic, kind in (TOPICS | {"sim/outcome": String}).items():
            self.listen(topic, kind)
        self.node.create_subscription(DiagnosticArray, "/diagnostics", self._on_status, 1000)
        self.node.create_timer(0.1, self._repeat)

    def _on_status(self, message):
        for status in message.status:
            if status.name.startswith(self.namespace[1:] + "/"):
                self.status[name := status.name.rsplit("/", 1)[1]] = status
                self.said[name].append(status.message)

    def _repeat(self):
        for topic, message in self.repeated.items():
            self.publishers[topic].publish(message)

    def listen(self, topic, kind, qos=LATCHED):
        self.node.create_subscription(kind, topic, self.heard[topic].append, qos)

    def send(self, topic, message, qos=LATCHED):
        """Publish once if latched, and otherwise again and again."""
        if topic not in self.publishers:
            self.publishers[topic] = self.node.create_publisher(type(message), topic, qos)
        self.publishers[topic].publish(message)
        if qos is not LATCHED:
            self.repeated[topic] = message

    def start(self, program, parameters=None, files=("rescue.yaml",), remapped=(), **options):
        files = [ROOT / "config" / name for name in files]
        if parameters:
            files.append(self.folder / f"{program}.yaml")
            files[-1].write_text(
                yaml.safe_dump({f"/**/{program}": {"ros__parameters": parameters}})
            )
        rules = {"__ns": self.namespace, **dict(remapped)}
        arguments = [word for old, new in rules.items() for word in ("-r", f"{old}:={new}")]
        self.running.append(processes.start(program, files, arguments, **options))
        return self.running[-1]

    def until(self, condition, patience_s=PATIENCE_S):
        end = time.monotonic() + patience_s
        while not (result := condition()):
            assert time.monotonic() < end, (
                f"gave up; the nodes say {[s.message for s in self.status.values()]}"
            )
            assert all(process.poll() is None for process in self.running), "a node died"
            self.executor.spin_once(timeout_sec=0.05)
        return result

    def pause(self, seconds):
        end = time.monotonic() + seconds
        self.until(lambda: time.monotonic() > end, seconds + PATIENCE_S)

    def last(self, topic, condition=lambda message: True):
        """Wait until the newest message on a topic passes a test."""
        self.until(lambda: self.heard[topic] and condition(self.heard[topic][-1]))
        return self.heard[topic][-1]

    def says(self, text, node="rescue_planner"):
        self.until(lambda: node in self.status and text in self.status[node].message)
        return self.status[node]

    def has_said(self, text, node="rescue_planner"):
        """Wait for something that may be true only for a moment."""
        self.until(lambda: any(text in each for each in self.said[node]))

    def lets_run(self, node="rescue_planner"):
        """Wait until a node has had the processor for a while."""
        count = len(self.said[node])
        self.until(lambda: len(self.said[node]) > count + 1)

    def call(self, name, kind, **request):
        client = self.node.create_client(kind, name)
        self.until(client.service_is_ready)
        self.lets_run(name.split("/")[0])  # the reply's way back is discovered separately
        future = client.call_async(kind.Request(**request))
        self.until(future.done)
        return future.result()

    def set(self, name, value):
        parameters = [Parameter(name, value=value).to_parameter_msg()]
        return self.call(
            "rescue_planner/set_parameters", SetParameters, parameters=parameters
        ).results[0]

    def kill(self, process):
        self.running.remove(process)
        process.kill()
        process.wait()

    def stop(self, process):
        self.running.remove(process)
        return processes.stop(process)

    def interrupt(self, process):
        """Press Ctrl-C, and go on talking to the node until it has left."""
        process.send_signal(signal.SIGINT)
        while process.poll() is None:
            self.executor.spin_once(timeout_sec=0.05)
        self.running.remove(process)
        return process.returncode

    def close(self):
        statuses = [self.stop(process) for process in list(self.running)]
        self.executor.shutdown()
        self.node.destroy_node()
        assert not any(statuses), "a node did not exit cleanly on Ctrl-C"
