"""Missions with a real track as the person: is she taken to have misread the signal?

A place is a folder of GPX files with one or more scenarios. docs/people.md says where to get some.
"""

import argparse
from pathlib import Path

import numpy as np

from tacitsar_ros.formats.scenario.scenario_file import read_scenario
from tacitsar_ros.formats.shapes.tracks import read_legs
from tacitsar_ros.report.tables import render
from tacitsar_ros.sim import calibration
from tacitsar_ros.sim.tracked import doubted_after

_WINDING = 1.5
Places = dict[Path, list[calibration.Walked]]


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
    _missions(places)


if __name__ == "__main__":
    main()
