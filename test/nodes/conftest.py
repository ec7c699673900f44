import os

import pytest
import rclpy
from support.lockstep import Lockstep
from support.ros import Probe

from tacitsar_ros.core.game.warm_up import warm_up
from tacitsar_ros.nodes.common import processes


@pytest.fixture(scope="session")
def ros(tmp_path_factory):
    os.environ["ROS_HOME"] = str(tmp_path_factory.mktemp("ros_home"))
    # Workers that run side by side must not share /clock. The demo takes a domain from 20 up.
    worker = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:])
    processes.keep_on_loopback(range(1 + worker % 6, 19, 6))
    warm_up()  # once, and not in each node at the same time
    rclpy.init()
    yield
    rclpy.shutdown()


@pytest.fixture
def probe(ros, tmp_path):
    probe = Probe(tmp_path)
    yield probe
    probe.close()


@pytest.fixture
def lockstep(probe):
    made = []
    yield lambda *origin: made.append(Lockstep(probe, *origin)) or made[-1]
    for process in list(probe.running):
        assert probe.interrupt(process) == 0
    for each in made:
        each.px4.close()
