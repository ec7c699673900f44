"""All modes on one battery: `tacitsar evaluate --closed-loop`, pooled over scenes."""

import argparse
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from tqdm import tqdm

from benchmarks.scenes import FLOWN_S, far_home, scene
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.settings import MODES, MissionSettings
from tacitsar_ros.report.mission_table import mission_rows
from tacitsar_ros.report.tables import render
from tacitsar_ros.sim.closed_loop import play_missions
from tacitsar_ros.sim.outcome import Outcome
from tacitsar_ros.sim.trial import Conditions


def briefing_of(
    seed: int, elevation: str = "", canopy: float = 0.3, sensor_range: float = 150
) -> Briefing:
    scenario = scene(
        seed,
        canopy=canopy,
        path=elevation,
        clear_m=150,
        no_fly=seed % 3 == 0,
        threads=1,
    )
    return Briefing(
        scenario, MissionSettings(sensor_range=sensor_range, flight_time=1500), flown=True
    )


def conditions_of(options: argparse.Namespace) -> Conditions:
    return Conditions(flown_s=FLOWN_S, to_the_end=True) if options.far else Conditions()


def trial(options: argparse.Namespace, seed: int) -> list[dict[str, Outcome]]:
    briefing = briefing_of(seed, options.elevation, options.canopy, options.sensor_range)
    conditions = conditions_of(options)
    if options.far:
        conditions = replace(conditions, home=far_home(briefing.scenario, seed))
    with ThreadPoolExecutor(1) as pool:
        return play_missions(briefing, conditions, options.runs, seed, pool, modes=options.modes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 100), metavar=("FIRST", "END"))
    parser.add_argument("--runs", type=int, default=6, help="on each scene")
    parser.add_argument("--elevation", default="", help="another raster")
    parser.add_argument("--canopy", type=float, default=0.3, help="its share of the ground")
    parser.add_argument("--sensor-range", type=float, default=150)
    parser.add_argument("--modes", nargs="+", choices=MODES, default=())
    parser.add_argument("--far", action="store_true", help="she is found 800 m out, after 400 s")
    parser.add_argument("--workers", type=int, help="processes (default: one for each core)")
    options = parser.parse_args()
    seeds = range(*options.seeds)
    with ProcessPoolExecutor(options.workers) as pool:
        groups = tqdm(pool.map(partial(trial, options), seeds), total=len(seeds), disable=None)
        print(render(mission_rows(list(groups), conditions_of(options))))


if __name__ == "__main__":
    main()
