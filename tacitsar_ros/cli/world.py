"""`tacitsar world`."""

import argparse
from pathlib import Path
from typing import Any

from tacitsar_ros.cli.output import warn


def add_to(commands: Any) -> None:
    parser = commands.add_parser("world", help="write a Gazebo Harmonic world for PX4")
    parser.add_argument("scenario", metavar="SCENARIO")
    parser.add_argument("-o", "--output", metavar="FOLDER", default="world", help="default: world")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros.formats.files import inside
    from tacitsar_ros.formats.scenario.parameter_file import write_parameters
    from tacitsar_ros.formats.scenario.scenario_file import read_scenario
    from tacitsar_ros.sim.gazebo import WORLD, World

    source, folder = read_scenario(options.scenario), Path(options.output)
    warn(source.scenario.warnings)
    world = World(source.scenario, source.terrain.origin_alt or 0.0)
    with inside(folder):
        folder.mkdir(parents=True, exist_ok=True)
    world.write(folder)
    parameters = {"scenario": str(source.path.resolve())} | dict(
        zip((f"terrain.origin.{key}" for key in ("lat", "lon", "alt")), world.origin, strict=True)
    )
    write_parameters(folder / "params.yaml", parameters)
    pose = ",".join(f"{value:.10g}" for value in world.uav_pose)
    print(
        f"Wrote {folder / WORLD}.sdf and params.yaml. Start them, and then PX4 from its own folder:\n"
        f"  ros2 launch tacitsar_ros gazebo.launch.py world:={folder}\n"
        f"  PX4_GZ_STANDALONE=1 PX4_GZ_WORLD={WORLD} PX4_GZ_MODEL_POSE={pose} \\\n"
        "    PX4_PARAM_SIM_BAT_DRAIN=1500 PX4_PARAM_SIM_BAT_MIN_PCT=0 make px4_sitl gz_x500"
    )
    return 0
