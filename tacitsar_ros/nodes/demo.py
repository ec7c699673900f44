"""One whole rescue: starts the planner and the simulator, and draws what their topics carried."""

import argparse
import json
import time
from collections import defaultdict
from contextlib import ExitStack
from typing import Any

import numpy as np
import rclpy
from geometry_msgs.msg import PoseStamped
from std_msgs.msg import String

from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.formats.scenario_file import load_scenario
from tacitsar_ros.nodes.common import convert, processes
from tacitsar_ros.nodes.common.running import ANY_STREAM, LATCHED, share_file
from tacitsar_ros.nodes.planner.mission_outputs import TOPICS
from tacitsar_ros.report.picture import draw
from tacitsar_ros.report.sketch import Sketch
from tacitsar_ros.report.summary import assurance, duration

_PATIENCE_S = 1800


def _watch() -> dict[str, list[Any]]:
    """Run both nodes until they meet or one fails, and return the messages on each topic."""
    heard: dict[str, list[Any]] = defaultdict(list)
    processes.keep_on_loopback()
    with ExitStack() as stack:
        rclpy.init()
        stack.callback(rclpy.try_shutdown)
        node = rclpy.create_node("rescue_demo")
        for topic, kind in (TOPICS | {"sim/outcome": String}).items():
            node.create_subscription(kind, topic, heard[topic].append, LATCHED)
        node.create_subscription(PoseStamped, "rescuee/pose", heard["walked"].append, ANY_STREAM)
        files = [share_file("config", name) for name in ("rescue.yaml", "demo.yaml")]
        running, own = [], ["-p", "use_sim_time:=true", "-p", "log_folder:=''"]
        for name in ("rescue_planner", "rescue_simulator"):
            running.append(processes.start(name, files, own))
            stack.callback(processes.stop, running[-1])
        end = time.monotonic() + _PATIENCE_S
        while not all(heard.values()) and time.monotonic() < end:
            if any(process.poll() is not None for process in running):
                break
            rclpy.spin_once(node, timeout_sec=0.1)
    return heard


def _sketch(scenario: Scenario, heard: dict[str, list[Any]], caption: str) -> Sketch:
    plan, candidacy = heard["rescue_plan"][0], convert.occupancy_of(heard["candidacy"][0])
    rows, columns = np.nonzero(candidacy.values > 100 * scenario.settings.threshold)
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


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", default="demo.png", metavar="FILE")
    picture = parser.parse_args().plot
    heard = _watch()
    if not all(heard.values()):
        print("They did not meet; the nodes' messages above say why.")
        return 1
    outcome = json.loads(heard["sim/outcome"][0].data)
    where = "at the landmark" if outcome["at_landmark"] else "on her way, before the landmark"
    caption = f"They met {where}, after {duration(outcome['seconds'])}."
    draw(_sketch(load_scenario(share_file("examples", "jacksboro.yaml")), heard, caption), picture)
    print(f"The UAV signalled '{outcome['landmark']}'. {caption}\nPicture: {picture}")
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
