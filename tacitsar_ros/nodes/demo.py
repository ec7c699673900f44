"""Two whole rescues, each on a battery, through the planner and the simulator as real nodes."""

import argparse
import json
import time
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import rclpy
from geometry_msgs.msg import PoseStamped
from std_msgs.msg import String

from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.formats.scenario.parameter_file import node_parameters, write_parameters
from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile, read_scenario
from tacitsar_ros.mission.decision import MET, OUT_OF_TIME
from tacitsar_ros.nodes.common import convert, processes
from tacitsar_ros.nodes.common.running import ANY_STREAM, LATCHED, share_file
from tacitsar_ros.nodes.planner.mission_outputs import TOPICS
from tacitsar_ros.report.film import draw_replay
from tacitsar_ros.report.picture import draw
from tacitsar_ros.report.sketch import Sketch
from tacitsar_ros.report.summary import assurance, duration
from tacitsar_ros.runtime.replay import replay

_PATIENCE_S, _BATTERY_S = 1800, 1500


def _watch(source: ScenarioFile, folder: Path, **more: Any) -> dict[str, list[Any]]:
    """Run both nodes until they meet or one fails, and return the messages on each topic."""
    heard: dict[str, list[Any]] = defaultdict(list)
    own = {
        "use_sim_time": True,
        "flown": True,
        "log_folder": str(folder),
        "resume_within": 0,
        "reaction_time": 20,
    }
    write_parameters(
        folder / "params.yaml",
        node_parameters(source) | own | {"mission.flight_time": _BATTERY_S} | more,
    )
    processes.keep_on_loopback()
    with ExitStack() as stack:
        rclpy.init()
        stack.callback(rclpy.try_shutdown)
        node = rclpy.create_node("rescue_demo")
        for topic, kind in (TOPICS | {"sim/outcome": String}).items():
            node.create_subscription(kind, topic, heard[topic].append, LATCHED)
        node.create_subscription(PoseStamped, "rescuee/pose", heard["walked"].append, ANY_STREAM)
        running = []
        for name in ("rescue_planner", "rescue_simulator"):
            running.append(processes.start(name, [folder / "params.yaml"]))
            stack.callback(processes.stop, running[-1])
        end = time.monotonic() + _PATIENCE_S
        while time.monotonic() < end:
            state = heard["mission_state"][-1].state if heard["mission_state"] else ""
            if state == OUT_OF_TIME or (state == MET and heard["sim/outcome"]):
                break
            if any(process.poll() is not None for process in running):
                break
            rclpy.spin_once(node, timeout_sec=0.1)
    return heard


def _sketch(scenario: Scenario, heard: dict[str, list[Any]], caption: str) -> Sketch:
    plan, candidacy = heard["rescue_plan"][0], convert.occupancy_of(heard["candidacy"][0])
    rows, columns = np.nonzero(candidacy.values > 100 * scenario.settings.least_threshold)
    return Sketch(
        terrain=scenario.terrain,
        signal=plan.landmark,
        caption=caption
        + "\n"
        + assurance(plan.guaranteed, plan.meet_probability, plan.meet_probability_bound),
        landmarks={name: np.array(at) for name, at in scenario.landmarks.items()},
        costs={option.landmark: (option.cost, option.at_landmark) for option in plan.options},
        rendezvous=convert.xyz_of(heard["rescue_plan"][-1].rendezvous)[:2],
        radius_m=plan.contact_radius,
        uav_route=np.vstack([convert.points_of(path)[:, :2] for path in heard["uav_path"]]),
        rescuee_route=convert.points_of(heard["rescuee_path"][0])[:, :2],
        candidates=np.column_stack(candidacy.frame.to_map(columns + 0.5, rows + 0.5)),
        walked=np.array([convert.xyz_of(each.pose.position)[:2] for each in heard["walked"]]),
    )


def _signalled(picture: Path, folder: Path) -> str | None:
    source = read_scenario(share_file("examples", "jacksboro.yaml"))
    heard = _watch(source, folder)
    if not heard["sim/outcome"]:
        return None
    outcome = json.loads(heard["sim/outcome"][0].data)
    where = "at the landmark" if outcome["at_landmark"] else "on her way, before the landmark"
    caption = f"They met {where}, after {duration(outcome['seconds'])}."
    draw(_sketch(source.scenario, heard, caption), picture)
    return f"The UAV signalled '{outcome['landmark']}'. {caption}\nPicture: {picture}"


def _guided(picture: Path, folder: Path) -> str | None:
    heard = _watch(read_scenario(share_file("examples", "guided.yaml")), folder, stranger=True)
    if not heard["sim/outcome"]:
        return None
    draw_replay(replay(next(folder.glob("*.jsonl"))), picture)
    seconds = json.loads(heard["sim/outcome"][0].data)["seconds"]
    return f"The UAV led a stranger to the road. They met after {duration(seconds)}.\nPicture: {picture}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", default="demo.png", metavar="FILE", help="and FILE-guided")
    first = Path(parser.parse_args().plot)
    results = []
    for rescue, picture in (
        (_signalled, first),
        (_guided, first.with_stem(f"{first.stem}-guided")),
    ):
        with TemporaryDirectory() as folder:
            results.append(rescue(picture, Path(folder)))
    print(
        *(each or "They did not meet; the nodes' messages above say why." for each in results),
        sep="\n",
    )
    return 0 if all(results) else 1


if __name__ == "__main__":
    raise SystemExit(main())
