"""Starts Gazebo on a folder from `tacitsar world`, and the whole rescue. PX4 is started by hand."""

import os
import shutil
from typing import Any

from ament_index_python.packages import get_package_share_directory
from launch.actions import (
    DeclareLaunchArgument,
    ExecuteProcess,
    IncludeLaunchDescription,
    OpaqueFunction,
    Shutdown,
)
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node

from launch import LaunchContext, LaunchDescription

SHARE = get_package_share_directory("tacitsar_ros")


def _actions(context: LaunchContext) -> list[Any]:
    folder, px4 = (
        os.path.abspath(os.path.expanduser(LaunchConfiguration(name).perform(context)))
        for name in ("world", "px4")
    )
    world = os.path.join(folder, "rescue.sdf")
    if not os.path.isfile(world):
        raise FileNotFoundError(f"world: {world} does not exist; make it with `tacitsar world`")
    if not shutil.which("gz"):
        raise FileNotFoundError("gz is not on the path; install Gazebo Harmonic")
    get_package_share_directory("ros_gz_bridge")  # raises before anything has started
    headless = LaunchConfiguration("headless").perform(context).lower() == "true"
    models = [
        folder,
        os.path.join(px4, "Tools/simulation/gz/models"),
        os.environ.get("GZ_SIM_RESOURCE_PATH"),
    ]
    rescue = {"sim": "true", "use_sim_time": "true", "gazebo_world": folder}
    return [
        ExecuteProcess(
            cmd=["gz", "sim", "-r", *["-s"] * headless, world],
            additional_env={"GZ_SIM_RESOURCE_PATH": os.pathsep.join(filter(None, models))},
            output="screen",
            on_exit=Shutdown(reason="Gazebo has stopped"),
        ),
        Node(
            package="ros_gz_bridge",
            executable="parameter_bridge",
            namespace=LaunchConfiguration("namespace"),
            arguments=[
                "/clock@rosgraph_msgs/msg/Clock[gz.msgs.Clock",
                "/model/rescuee/odometry@nav_msgs/msg/Odometry[gz.msgs.Odometry",
                "/model/rescuee/cmd_vel@geometry_msgs/msg/Twist]gz.msgs.Twist",
            ],
            on_exit=Shutdown(reason="ros_gz_bridge has stopped"),
            remappings=[
                ("/model/rescuee/odometry", "sim/rescuee"),
                ("/model/rescuee/cmd_vel", "rescuee/cmd_vel"),
            ],
        ),
        IncludeLaunchDescription(
            PythonLaunchDescriptionSource(os.path.join(SHARE, "launch", "rescue.launch.py")),
            launch_arguments=rescue.items(),
        ),
    ]


def generate_launch_description() -> LaunchDescription:
    argument = DeclareLaunchArgument
    return LaunchDescription(
        [
            argument("world", description="The folder that `tacitsar world` wrote"),
            argument("px4", default_value="~/PX4-Autopilot", description="For its Gazebo models"),
            argument("flight", default_value="mavlink", choices=["mavlink", "px4_dds"]),
            argument("headless", default_value="false", description="The server, with no window"),
            argument("namespace", default_value=""),
            OpaqueFunction(function=_actions),
        ]
    )
