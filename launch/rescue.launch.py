"""Starts the rescue planner, and optionally the flight bridge, the simulator and RViz."""

import os
import time
from typing import Any

import yaml
from ament_index_python.packages import PackageNotFoundError, get_package_share_directory
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.substitutions import LaunchConfiguration, PythonExpression
from launch_ros.actions import Node

from launch import LaunchContext, LaunchDescription

CONFIG = os.path.join(get_package_share_directory("tacitsar_ros"), "config")
BOOLEAN = ["true", "false", "True", "False"]
_REFUSED, _STARTED_S = 2, 10.0


def _scenario_in(path: str) -> str:
    """Check a parameter file, and return the scenario that it gives the planner."""
    # launch_ros would only warn, and the node would fly on the defaults.
    if not os.path.isfile(path):
        raise FileNotFoundError(f"params_file: {path} does not exist")
    with open(path, "rb") as file:
        document = yaml.safe_load(file)
    if isinstance(document, dict) and {"terrain", "rescuee"} <= document.keys():
        raise ValueError(f"params_file: {path} is a scenario; give it as scenario:={path}")
    found, unread = "", [document]
    while unread:
        if isinstance(each := unread.pop(), dict):
            found = each.get("scenario") or found
            unread += each.values()
    return str(found)


def _stop_all(restarts: bool) -> Any:
    """Aboard, a node that crashes starts again, unless it never ran or has refused its settings."""
    began = time.monotonic()

    def on_exit(event: Any, context: LaunchContext) -> None:
        ran = event.returncode < 0 or time.monotonic() - began > _STARTED_S
        if not (context.is_shutdown or (restarts and ran and event.returncode != _REFUSED)):
            raise RuntimeError(f"{event.process_name} has stopped; its last message says why")

    return on_exit


def _nodes(context: LaunchContext) -> list[Any]:
    def given(name: str) -> str:
        return str(LaunchConfiguration(name).perform(context))

    def chosen(name: str) -> bool:
        return given(name).lower() == "true"

    flight, simulated = given("flight"), chosen("sim")
    own, scenario = (os.path.expanduser(given(name)) for name in ("params_file", "scenario"))
    gazebo = given("gazebo_world") and os.path.join(given("gazebo_world"), "params.yaml")
    files = [each for each in (gazebo, own) if each]
    named = [_scenario_in(each) for each in reversed(files)]
    scenario = next(filter(None, [scenario, *named]), "jacksboro.yaml" * simulated)
    fixed: dict[str, Any] = {"use_sim_time": chosen("use_sim_time")}
    # The defaults' file would win over a scenario. Each launch of a simulation is a new rescue.
    parameters: list[Any] = [] if scenario else [os.path.join(CONFIG, "rescue.yaml")]
    parameters += [{"resume_within": 0.0}] * simulated + files
    programs: dict[str, dict[str, Any]] = {"rescue_planner": {}}
    if flight != "none":
        arming = {"auto_arm": chosen("auto_arm")} if given("auto_arm") else {}
        programs["rescue_planner"] = {"flown": True, "bridged": True}
        programs["flight_bridge"] = {"link": flight, **arming}
    if simulated:
        world = "gazebo" if gazebo else "own" if flight == "none" else "px4"
        programs["rescue_simulator"] = {"world": given("sim_world") or world}
    if flight != "none" or chosen("rviz"):
        programs["signal_display"] = {}
    shared = {"namespace": given("namespace"), "output": "screen"}
    # The simulator's maps are a coarse copy of the terrain that the planner has from the scenario.
    unheard = [(topic, f"sim/unused/{topic}") for topic in ("map", "meeting_map")] * simulated
    nodes = [
        Node(
            package="tacitsar_ros",
            executable=name,
            parameters=[*parameters, fixed | more | ({"scenario": scenario} if scenario else {})],
            remappings=unheard if name == "rescue_planner" else None,
            respawn=not simulated,
            respawn_delay=1.0,
            on_exit=_stop_all(not simulated),
            **shared,
        )
        for name, more in programs.items()
    ]
    if chosen("rviz"):
        try:
            get_package_share_directory("rviz2")
        except PackageNotFoundError:
            raise RuntimeError("rviz:=true needs the package rviz2") from None
        view = ["-d", os.path.join(CONFIG, "rescue.rviz")]
        nodes.append(
            Node(package="rviz2", executable="rviz2", arguments=view, parameters=[fixed], **shared)
        )
    return nodes


def generate_launch_description() -> LaunchDescription:
    argument = DeclareLaunchArgument
    return LaunchDescription(
        [
            argument("scenario", default_value="", description="A scenario file, for every node"),
            argument(
                "params_file",
                default_value="",
                description="Parameters over the scenario or the defaults",
            ),
            argument("namespace", default_value="", description="Namespace of every node"),
            argument(
                "sim", default_value="false", choices=BOOLEAN, description="Add the simulator"
            ),
            argument("rviz", default_value="false", choices=BOOLEAN, description="Open RViz"),
            argument(
                "flight",
                default_value="none",
                choices=["none", "mavlink", "px4_dds"],
                description="Add the flight bridge, on this link",
            ),
            argument(
                "auto_arm",
                default_value="",
                choices=["", *BOOLEAN],
                description="Arm and take off unaided; empty leaves it to the parameters",
            ),
            argument(
                "sim_world",
                default_value="",
                description="The simulator's world: own, px4 or gazebo; empty follows flight",
            ),
            argument("gazebo_world", default_value="", description="Set by gazebo.launch.py"),
            argument(
                "use_sim_time",
                default_value=PythonExpression(
                    [
                        "'",
                        LaunchConfiguration("sim"),
                        "' if '",
                        LaunchConfiguration("flight"),
                        "' == 'none' else 'false'",
                    ]
                ),
                choices=BOOLEAN,
                description="Follow /clock",
            ),
            OpaqueFunction(function=_nodes),
        ]
    )
