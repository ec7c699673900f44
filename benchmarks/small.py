"""Default plans at the size of a real rescue, from their files, in processor time."""

import json
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.common import newest_scipy, seconds
from tacitsar_ros import Grid, load_scenario, plan
from tacitsar_ros.core.settings import RESCUE_WALKERS
from tacitsar_ros.report.tables import render
from tools.make_terrain import write_jacksboro


def write_case(folder: Path, side: int, polygon: bool = False, **planner: Any) -> Path:
    """Jacksboro on cells of 30 m. She is in the middle, with a landmark towards each corner."""
    rows, columns = (round(side * 30 / metres) for metres in (92.5, 74.6))
    write_jacksboro(folder / "dem.tif", slice(150, 150 + rows), slice(190, 190 + columns))
    extent = side * 30
    scenario: dict[str, Any] = {
        "terrain": {"elevation": "dem.tif", "resolution": 30},
        "uav": {"at": [0.48 * extent, 0.47 * extent]},
        "rescuee": {"at": [extent / 2, extent / 2]},
        "landmarks": {f"{x} {y}": [x * extent, y * extent] for x in (0.2, 0.8) for y in (0.2, 0.8)},
        "planner": {"contact_radius": 50, **planner},
    }
    if polygon:  # they can meet anywhere but near her
        turns = np.exp(2j * np.pi * np.linspace(0, 1, 200))
        rings = [-84.235 + 36.59j + radius * turns for radius in (0.3, 0.003)]
        points = [np.column_stack([ring.real, ring.imag]).tolist() for ring in rings]
        (folder / "area.json").write_text(json.dumps({"type": "Polygon", "coordinates": points}))
        scenario["terrain"]["meeting_areas"] = "area.json"
    (path := folder / "scenario.json").write_text(json.dumps(scenario))
    return path


def _from_file(path: Path) -> None:
    plan(load_scenario(path))


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for side, polygon in (
            (16, False),
            (24, False),
            (48, False),
            (128, False),
            (128, True),
            (200, False),
        ):
            write = partial(write_case, Path(folder), side, polygon)
            grid = load_scenario(write()).terrain
            assert isinstance(grid, Grid)
            field = newest_scipy(np.nan_to_num(grid.unflatten(grid.walking.low), posinf=1))[1]
            default, more = (
                seconds(partial(_from_file, write(**chosen)), 5, time.process_time)
                for chosen in ({}, {"walkers": [*RESCUE_WALKERS, "epsilon"]})
            )
            rows.append(
                {
                    "cells": f"{grid.frame.columns} x {grid.frame.rows}"
                    + ", a large area" * polygon,
                    "seconds": default,
                    "fields": default / field,
                    "with epsilon, times": more / default,
                }
            )
    print(render(rows))


if __name__ == "__main__":
    main()
