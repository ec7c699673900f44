"""What the launch tests share. Importing it keeps their traffic on loopback."""

import unittest

import launch_testing.actions
import rclpy
from launch.actions import IncludeLaunchDescription
from launch.launch_description_sources import PythonLaunchDescriptionSource

from launch import LaunchDescription
from support.ros import Probe
from tacitsar_ros.nodes.common import processes
from tacitsar_ros.nodes.common.running import share_file

processes.keep_on_loopback()
NAMESPACE = "/drone"


def launched(**arguments):
    source = PythonLaunchDescriptionSource(str(share_file("launch", "rescue.launch.py")))
    included = IncludeLaunchDescription(
        source, launch_arguments=(arguments | {"namespace": NAMESPACE}).items()
    )
    return LaunchDescription([included, launch_testing.actions.ReadyToTest()])


class WithProbe(unittest.TestCase):
    def setUp(self):
        rclpy.init()
        self.addCleanup(rclpy.shutdown)
        self.probe = Probe(namespace=NAMESPACE)
        self.addCleanup(self.probe.close)
