"""Plans and missions against real tracks, with the walker's `wander` fitted on the other places.

A place is a folder of GPX files with one or more scenarios. docs/people.md says where to get some.
"""

import argparse
from collections import defaultdict
from itertools import chain
from pathlib import Path

import numpy as np
from tqdm import tqdm

from tacitsar_ros.core.game.solver import Solver
from tacitsar_ros.core.settings import RESCUE_HUMAN_THRESHOLD
from tacitsar_ros.formats.scenario.scenario_file import read_scenario
from tacitsar_ros.formats.shapes.tracks import read_legs
from tacitsar_ros.report.calibration_table import calibration_row, calibration_rows
from tacitsar_ros.report.tables import render
from tacitsar_ros.sim import calibration
from tacitsar_ros.sim.tracked import doubted_after

_WINDING = 1.5
Places = dict[Path, list[calibration.Walked]]


def _plans(places: Places) -> None:
    trials = {
        path: [calibration.trial_wanders(0, each, Solver()) for each in tqdm(walks, disable=None)]
        for path, walks in places.items()
    }
    print("Fitted on all places, wander is", calibration.fitted_wander([*chain(*trials.values())]))
    pooled, rows, number = defaultdict[str, list[calibration.Check]](list), [], 0
    for path, walks in places.items():
        others = [each for at, own in trials.items() if at.parent != path.parent for each in own]
        wander, made = calibration.fitted_wander(others), list[calibration.Check]()
        assert wander, "no wander fits the other places"
        for walked in walks:
            settings = calibration.with_wander(walked.scenario.settings, wander)
            made += calibration.checks(number := number + 1, walked, settings, Solver())
        usual = [each for each in made if each.threshold == RESCUE_HUMAN_THRESHOLD]
        name = f"{path.parent.name}/{path.stem}"
        rows.append({"place": name, "wander": wander, "of": len(walks), **calibration_row(usual)})
        pooled["trails" if walks[0].scenario.terrain.timing else "no trails"] += made
    print(render(rows))
    for name, made in pooled.items():
        print(render(calibration_rows(name, made, RESCUE_HUMAN_THRESHOLD)))
        passed = [each.passed_m for each in made if each.threshold == RESCUE_HUMAN_THRESHOLD]
        print(f"90% passed within {np.percentile(passed, 90):.0f} m of the meeting.", flush=True)


def _missions(places: Places) -> None:
    rows = []
    for path, walks in places.items():
        steps = [np.diff(each.points) for each in walks]
        direct = np.array([np.abs(each).sum() < _WINDING * abs(each.sum()) for each in steps])
        doubted = np.array([doubted_after(each, 60) is not None for each in walks])
        noticed = [metres for each in walks[::3] if (metres := doubted_after(each, 120, "left"))]
        rows.append(
            {
                "place": f"{path.parent.name}/{path.stem}",
                "direct legs doubted": f"{doubted[direct].sum()} of {direct.sum()}",
                "winding legs doubted": f"{doubted[~direct].sum()} of {(~direct).sum()}",
                "misreadings noticed": f"{len(noticed)} of {len(walks[::3])}",
                "after m": float(np.median(noticed)) if noticed else None,
            }
        )
    print(render(rows))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+", type=Path)
    places: Places = {}
    for path in parser.parse_args().scenarios:
        legs = read_legs(sorted(path.parent.glob("*.gpx")), [])
        places[path] = list(calibration.on_terrain(read_scenario(path), legs, []))
    _plans(places)
    _missions(places)


if __name__ == "__main__":
    main()
