"""The main case, the unit of time, and the stopwatch."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import cbook
from scipy import ndimage, sparse
from scipy.sparse.csgraph import dijkstra

from tacitsar_ros import Grid, Rescuee, Scenario, Settings, Uav
from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.search.adjacency import STEPS
from tacitsar_ros.ground.occupancy import occupancy_of


def seconds(
    work: Callable[[], Any], repeats: int = 5, clock: Callable[[], float] = time.perf_counter
) -> float:
    """The median time, after one run that is not counted unless it is the only one."""
    times = []
    for _ in range(repeats + 1):
        began = clock()
        work()
        times.append(clock() - began)
    return statistics.median(times[1:] or times)


def real_height(side: int) -> tuple[Array, float]:
    """A square of the Jacksboro elevation model on `side` x `side` cells, and a cell's size."""
    sample = np.load(str(cbook.get_sample_data("jacksboro_fault_dem.npz", asfileobj=False)))
    square = sample["elevation"][:322].astype(np.float32)  # 29.8 km each way
    return ndimage.zoom(square, (side / 322, side / 403), order=3)[::-1], 29_800 / side


def real_slope(side: int) -> Array:
    height, cell_m = real_height(side)
    slope: Array = np.hypot(*np.gradient(height, cell_m))
    return slope


def real_cost(side: int) -> Array:
    cost: Array = np.exp(3.5 * real_slope(side).astype(float))
    return cost


def step_matrix(cost: Array) -> Any:
    """The 8-neighbour steps of a map, as SciPy wants them."""
    rows, columns = cost.shape
    padded = np.pad(cost, 1, constant_values=np.inf)
    number = np.arange(cost.size, dtype=np.int32).reshape(cost.shape)
    tails, heads, weights = [], [], []
    for east, north in STEPS:
        there, beside, above = (
            padded[1 + y : rows + 1 + y, 1 + x : columns + 1 + x]
            for x, y in ((east, north), (east, 0), (0, north))
        )
        usable = np.isfinite(cost + there + beside + above)
        tails.append(number[usable])
        heads.append(number[usable] + north * columns + east)
        weights.append(((cost + there) * np.hypot(east, north) / 2)[usable])
    edges = np.concatenate(weights), (np.concatenate(tails), np.concatenate(heads))
    return sparse.csr_matrix(edges, shape=(cost.size, cost.size))


def scipy_field(matrix: Any, source: int) -> Array:
    distance: Array = dijkstra(matrix, indices=source)
    return distance


def four_corners(terrain: Grid, **settings: Any) -> Scenario:
    """She is at the centre, with a landmark towards each corner and a radius of 4 cells."""
    frame = terrain.frame

    def at(east: float, north: float) -> Any:
        return frame.to_map(int(east * frame.columns) + 0.5, int(north * frame.rows) + 0.5)

    landmarks = {f"{x} {y}": at(x, y) for x in (0.1, 0.9) for y in (0.1, 0.9)}
    chosen: dict[str, Any] = {"samples": 100, "contact_radius": 4 * frame.resolution} | settings
    return Scenario(
        terrain, Uav(at(0.45, 0.4)), Rescuee(at(0.5, 0.5)), landmarks, Settings(**chosen)
    )


def main_case(side: int, **settings: Any) -> Scenario:
    """Real slopes as costs, 25% uncertainty, and meetings only below 10 degrees."""
    slope = real_slope(side).astype(float)
    meet = slope < np.tan(np.radians(10))
    grid = Grid(np.exp(3.5 * slope), uncertainty=0.25, meet=meet, resolution=29_800 / side)
    return four_corners(grid, **settings)


def real_occupancy(side: int) -> Array:
    """The same costs as a map holds them, from 1 to 5."""
    return occupancy_of(real_cost(side), 5.0)


def newest_scipy(cost: Array) -> tuple[str, float]:
    """Its version, and the seconds of one field from the middle of a map."""
    here = Path(__file__).parent
    if not (own := here.parent / ".dev" / "unit").is_dir():
        sys.exit("Run `make bench`, which installs the newest SciPy.")
    with tempfile.TemporaryDirectory() as folder:
        sparse.save_npz(path := f"{folder}/steps.npz", step_matrix(cost), compressed=False)
        words = [
            sys.executable,
            str(here / "unit.py"),
            path,
            str((len(cost) + 1) * (len(cost) // 2)),
        ]
        said = subprocess.check_output(words, env=os.environ | {"PYTHONPATH": str(own)}, text=True)
    return said.split()[0], float(said.split()[1])


@cache
def unit(side: int = 1024) -> float:
    """The seconds of one SciPy field on the main case."""
    return newest_scipy(real_cost(side))[1]
