import os

import pytest
import rclpy
from support.ros import Probe

from tacitsar_ros.nodes.common import processes


@pytest.fixture(scope="session")
def ros(tmp_path_factory):
    os.environ["ROS_HOME"] = str(tmp_path_factory.mktemp("ros_home"))
    processes.keep_on_loopback()
    rclpy.init()
    yield
    rclpy.shutdown()


@pytest.fixture
def probe(ros, tmp_path):
    probe = Probe(tmp_path)
    yield probe
    probe.close()
