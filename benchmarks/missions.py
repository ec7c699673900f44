"""The closed loop against both baselines: `tacitsar evaluate --closed-loop`, pooled over scenes."""

import argparse
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

from benchmarks.scenes import scene
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.report.mission_table import mission_rows
from tacitsar_ros.report.tables import render
from tacitsar_ros.sim.closed_loop import Conditions, Outcome, play_missions


def trial(options: argparse.Namespace, seed: int) -> list[dict[str, Outcome]]:
    scenario = scene(seed, canopy=options.canopy, threads=1)
    briefing = Briefing(scenario, MissionSettings(sensor_range=options.sensor_range))
    with ThreadPoolExecutor(1) as pool:
        return play_missions(briefing, Conditions(), options.runs, seed, pool)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 100), metavar=("FIRST", "END"))
    parser.add_argument("--runs", type=int, default=12, help="on each scene")
    parser.add_argument("--canopy", type=float, default=0.3, help="its share of the ground")
    parser.add_argument("--sensor-range", type=float, default=150)
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        print(render(mission_rows(list(pool.map(partial(trial, options), range(*options.seeds))))))


if __name__ == "__main__":
    main()
