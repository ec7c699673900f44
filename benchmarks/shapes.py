"""Terrain that is hard in different ways, each with about a million cells or edges."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree

from benchmarks.common import four_corners, main_case, real_occupancy, real_slope, unit
from tacitsar_ros import Cancelled, Graph, Grid, Planner, Rescuee, Scenario, Settings, Uav
from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.game.warm_up import warm_up
from tacitsar_ros.core.settings import RESCUE_WALKERS
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.ground.occupancy import Occupancy, occupancy_grid
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.report.tables import render

_SIDE = 1024
_PATIENCE = 100  # SciPy fields


def _lattice(side: int) -> Array:
    """Each pair of neighbours, once."""
    number = np.arange(side * side).reshape(side, side)
    pairs = (number[:, :-1], number[:, 1:]), (number[:-1], number[1:])
    return np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in pairs])


def _maze() -> Scenario:
    """A random spanning tree, with passages one cell wide."""
    side = _SIDE // 2
    pairs = _lattice(side)
    weights = 1 + np.random.default_rng(0).random(len(pairs))
    a, b = minimum_spanning_tree(sparse.coo_matrix((weights, pairs.T), (side**2,) * 2)).nonzero()
    cost = np.full((_SIDE, _SIDE), np.inf)
    cost[::2, ::2] = cost[a // side + b // side, a % side + b % side] = 1
    case = four_corners(Grid(cost, uncertainty=0.25))
    rooms = {name: (x // 2 * 2, y // 2 * 2) for name, (x, y) in case.landmarks.items()}
    return replace(case, landmarks=rooms)


def _unknown() -> Scenario:
    values = np.full((_SIDE, _SIDE), -1, np.int8)
    values[350:674, 350:674] = real_occupancy(_SIDE)[350:674, 350:674]
    return four_corners(occupancy_grid(Occupancy(Frame(_SIDE, _SIDE), values), TerrainSettings()))


def _wide_costs(rough: bool) -> Scenario:
    rank = real_slope(_SIDE).argsort(None).argsort().reshape(_SIDE, _SIDE) / (_SIDE**2 - 1)
    rank = np.random.default_rng(0).random(rank.shape) if rough else rank
    return four_corners(Grid(1e4**rank, uncertainty=0.25))


def _many_landmarks() -> Scenario:
    turns = [math.tau * number / 32 for number in range(32)]
    ring = {
        f"{a:.2f}": (14_900 + 13_000 * math.cos(a), 14_900 + 13_000 * math.sin(a)) for a in turns
    }
    return replace(main_case(_SIDE), landmarks=ring)


def _graph() -> Scenario:
    side = 501
    pairs = np.vstack([_lattice(side), _lattice(side)[:, ::-1]]).tolist()
    low = np.random.default_rng(0).uniform(1, 2, len(pairs)).tolist()
    edges = ((a, b, (c, 1.25 * c), 1) for (a, b), c in zip(pairs, low, strict=True))
    graph = Graph(edges, positions={node: divmod(node, side) for node in range(side**2)})
    corners = {f"{x} {y}": x * side + y for x in (50, 450) for y in (50, 450)}
    return Scenario(
        graph, Uav(225 * side + 200), Rescuee(250 * side + 250), corners, Settings(samples=100)
    )


SHAPES: dict[str, Callable[[], Scenario]] = {
    "the main case": partial(main_case, _SIDE),
    "uniform, certain": lambda: four_corners(Grid(np.ones((_SIDE, _SIDE)))),
    "uniform, 25% uncertain": lambda: four_corners(Grid(np.ones((_SIDE, _SIDE)), uncertainty=0.25)),
    "a maze": _maze,
    "costs 1 to 10,000, smooth": partial(_wide_costs, False),
    "costs 1 to 10,000, rough": partial(_wide_costs, True),
    "90% unknown": _unknown,
    "32 landmarks": _many_landmarks,
    "a graph of a million edges": _graph,
}
PLANS: dict[str, tuple[dict[str, Any], bool]] = {
    "robust": ({"policy": "robust"}, False),
    "robust, whole sets": ({"policy": "robust"}, True),
    "default walkers": ({"policy": "stochastic", "walkers": RESCUE_WALKERS}, False),
}


def _fields(scenario: Scenario, candidates: bool) -> str:
    if isinstance(scenario.terrain, Graph):  # it has no human walker
        scenario = replace(scenario, settings=replace(scenario.settings, walkers=("shortest",)))
    began = time.perf_counter()
    try:
        found = Planner().plan(
            scenario,
            candidates=candidates,
            cancelled=lambda: time.perf_counter() > began + _PATIENCE * unit(),
        )
    except Cancelled:
        return f"over {_PATIENCE}"
    bounded = any("undecided" in each for each in found.warnings)
    return f"{(time.perf_counter() - began) / unit():.1f}" + ", bounded" * bounded


def main() -> None:
    warm_up()
    unit()
    rows = []
    for name, make in SHAPES.items():
        scenario = make()
        row = {
            label: _fields(replace(scenario, settings=replace(scenario.settings, **chosen)), whole)
            for label, (chosen, whole) in PLANS.items()
        }
        rows.append({"SciPy fields": name, **row})
    print(render(rows))


if __name__ == "__main__":
    main()
