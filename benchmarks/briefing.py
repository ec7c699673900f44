"""How often a simulated stranger's walk falls in the briefing's range. See docs/briefing.md."""

import argparse
from collections import Counter
from dataclasses import replace
from pathlib import Path

from benchmarks.mountains_site import Site
from tacitsar_ros.formats.scenario.scenario_file import read_scenario
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.runtime.assessment import Action
from tacitsar_ros.runtime.proposal import assess_before_launch
from tacitsar_ros.sim.ground import TrueGround
from tacitsar_ros.sim.person import STRANGER
from tacitsar_ros.sim.trial import Conditions, Trial

_FLIGHT_S = 7200.0  # so that no battery cuts a slow walk short


def judged(briefing: Briefing, seed: int, ground: TrueGround | None = None) -> str:
    mission = replace(briefing.mission, flight_time=_FLIGHT_S)
    briefing = replace(briefing, mission=mission, flown=True)
    found = assess_before_launch(briefing)
    if found.action is not Action.LEAD:
        return "not led"
    trial = Trial(briefing, Conditions(walkers=(STRANGER,)), 0, seed, ground)
    outcome, (low, high) = trial.play(StateMachine(briefing)), found.times.walk
    walk_s = outcome.seconds - found.times.out
    if not outcome.met:
        return "not met"
    return "sooner" if walk_s < low else "later" if walk_s > high else "within"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ground", type=Path, help="a guide scenario, or a GeoTIFF of 5 m lidar")
    parser.add_argument("--crs", default="", help="of a GeoTIFF that names none")
    parser.add_argument("--first", type=int, default=1000, help="seed")
    parser.add_argument("--runs", type=int, default=40)
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.runs)
    if options.ground.suffix != ".tif":
        briefing = read_scenario(options.ground).briefing()
        print(dict(Counter(judged(briefing, seed) for seed in seeds)))
        return
    site = Site(options.ground, options.crs)
    for cell_m in (30, 5):
        found = (judged(site.briefing(cell_m, site.scene(n)), n, site.truth) for n in seeds)
        print(f"{cell_m} m map:", dict(Counter(found)), flush=True)


if __name__ == "__main__":
    main()
