"""Rescues in which the map is not the ground. docs/mountains.md has the method and the terms."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from tqdm import tqdm

from benchmarks.mountains_site import Site
from benchmarks.scenes import FLOWN_S
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.report.mission_table import Table
from tacitsar_ros.report.tables import render
from tacitsar_ros.settings.coordinates import to_place
from tacitsar_ros.settings.errors import TacitsarError
from tacitsar_ros.sim.outcome import Outcome, Walk
from tacitsar_ros.sim.person import HURRIED, HURT, STRANGER, STRANGERS, TURNS_BACK
from tacitsar_ros.sim.trial import Conditions, Trial

PEOPLE = (*[STRANGER] * 7, HURRIED, HURT, TURNS_BACK)  # by the seed's last digit
NEAR, FAR, LANDMARKS = CASES = "near", "far", "landmarks"
_site = cache(Site)


class Rescue(NamedTuple):
    outcome: Outcome
    safe_way: bool
    line: str


def _incidents(name: str, walk: Walk) -> list[str]:
    firsts = ("BRINK", walk.first_brink), (f"steep {walk.steep_m:.0f} m", walk.first_steep)
    return [
        f"{name}: {what.upper() if walk.over_steep_ground else what} from {first.time:.0f} s "
        f"at ({first.at.real:.0f}, {first.at.imag:.0f}), {first.state}"
        for what, first in firsts
        if first
    ]


def _in_words(outcome: Outcome) -> list[str]:
    ending = "left safely" if outcome.left_safely else "ABANDONED" if outcome.abandoned else "left"
    flags = {
        "misread": outcome.misread,
        "TOO NEAR": outcome.too_near,
        "RESERVE": outcome.broke_reserve,
        "NOT HOME": not outcome.home,
        f"{outcome.flights} flights": outcome.flights > 1,
    }
    return [
        f"met after {outcome.seconds:.0f} s"
        if outcome.met
        else f"{ending}, {outcome.ground_team_m:.0f} m from the ground team's place",
        f"radio limit {outcome.radio_limit:.0f} s, led {outcome.led.metres:.0f} m",
        *_incidents("led", outcome.led),
        *_incidents("sent", outcome.sent),
        *(name for name, holds in flags.items() if holds),
    ]


def rescue(options: argparse.Namespace, cell_m: int, seed: int) -> Rescue:
    her, meet = options.call_out or (None, None)
    site = _site(options.lidar, options.crs, meet)
    scene = site.call_out(her) if her else site.scene(seed)
    conditions = Conditions(walkers=PEOPLE, flights=options.flights, to_the_end=True)
    if options.case == FAR:
        conditions = replace(conditions, home=scene.far_home, flown_s=FLOWN_S)
    briefing = site.briefing(cell_m, scene, landmarks=options.case == LANDMARKS)
    chosen = {"allow_steep": options.allow_steep, "flight_time": options.flight_time}
    briefing = replace(briefing, mission=replace(briefing.mission, **chosen))
    mission = StateMachine(briefing)
    world = Trial(briefing, conditions, 0, seed, site.truth).world_after(mission)
    last, outcome = world.decision, world.outcome
    words = [
        f"{cell_m} m, seed {seed}, {outcome.walker}, {'a' if scene.safe_way else 'no'} safe way",
        *_in_words(outcome),
        f"{last.state}: {' '.join(each.code.name for each in last.why)}" if last else "no decision",
        *filter(None, [mission.error]),
    ]
    if options.plot:
        from benchmarks.mountains_picture import draw

        draw(site.truth, world, " | ".join(words), options.plot)
    return Rescue(outcome, scene.safe_way, " | ".join(words))


def rows_of(name: str, rescues: list[Rescue], flights: int) -> list[dict[str, Any]]:
    table = Table([[{name: each.outcome}] for each in rescues])
    safe = [each.outcome for each in rescues if each.safe_way]
    table.of_footing(name)
    table.share("met, of those with a safe way", name, [each.met for each in safe])
    for kind in STRANGERS:
        table.share(f"  {kind}", name, [each.met for each in safe if each.walker == kind])
    others = [each.outcome.met for each in rescues if not each.safe_way]
    table.share("met, of those with none", name, others)
    table.share("met, of all", name, [each.outcome.met for each in rescues])
    table.of_ending(name)
    table.of_time(name)
    table.of_breaches(name, ("came too near her", "broke the reserve"))
    if flights > 1:
        table.of_flights(name)
    return [{"map" if key == "mode" else key: row[key] for key in row} for row in table.rows]


def _options(words: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("lidar", type=Path, help="a terrain model with pixels of 5 m")
    add("--crs", default="", help="its coordinate system, if it names none")
    add("--map", type=int, nargs="+", default=(30, 5), metavar="M", help="the planner's pixels")
    add("--seeds", type=int, nargs=2, default=(0, 300), metavar=("FIRST", "END"))
    add("--case", choices=CASES, default=NEAR)
    add("--far", dest="case", action="store_const", const=FAR, help="the same as --case far")
    add("--call-out", nargs=2, metavar=("HER", "LAUNCH"), help='one scene; each as "lat, lon"')
    add("--flight-time", type=float, default=1500, metavar="S")
    add("--flights", type=int, default=1, help="at the most")
    add("--allow-steep", action="store_true", help="set mission.allow_steep")
    add("--each", action="store_true", help="print a line for each rescue")
    add("--plot", metavar="FILE", help="draw the first seed on the first map, and play no other")
    add("--workers", type=int, default=1, help="processes")
    options = parser.parse_args(words)
    if not 0 <= options.seeds[0] < options.seeds[1]:
        parser.error("--seeds: FIRST must be 0 or more, and below END")
    if min(options.workers, options.flights, *options.map) < 1:
        parser.error("--workers, --flights and --map must be 1 or more")
    if options.case == FAR and options.flight_time <= FLOWN_S:
        parser.error(f"--flight-time must be above the {FLOWN_S:g} s that are gone")
    if options.call_out:
        if options.case != NEAR:
            parser.error("--call-out is a case of its own")
        options.call_out = [to_place(each, "--call-out") for each in options.call_out]
    return options


def main(words: list[str] | None = None) -> None:
    options, rows = _options(words), []
    seeds = range(*options.seeds)
    if options.plot:
        print(rescue(options, options.map[0], seeds[0]).line)
        return
    with ProcessPoolExecutor(options.workers) as pool:
        for cell_m in options.map:
            play, rescues = partial(rescue, options, cell_m), []
            played = pool.map(play, seeds) if options.workers > 1 else map(play, seeds)
            for each in tqdm(played, total=len(seeds), disable=None, leave=False):
                rescues.append(each)
                if options.each:
                    tqdm.write(each.line)
            rows += rows_of(f"{cell_m} m", rescues, options.flights)
    print(render(rows))


if __name__ == "__main__":
    try:
        main()
    except (TacitsarError, OSError) as error:
        sys.exit(str(error))
