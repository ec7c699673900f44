"""Compiles or loads every kernel that a grid can need, so that no rescue waits for one."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tacitsar_ros.core.game.constraints import Constraints
from tacitsar_ros.core.game.scenario import Scenario, Uav
from tacitsar_ros.core.game.solver import Solver
from tacitsar_ros.core.settings import WALKERS, Settings
from tacitsar_ros.core.terrain.easy_way import easy_walks
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.lines import interpolated, visible, walk_costs
from tacitsar_ros.core.walkers.rescuee import Rescuee


def warm_up(cancelled: Callable[[], bool] | None = None) -> None:
    cost = np.ones((5, 9))
    cost[[0, 1, 3, 4], 4] = 1e6  # too wide a range for the bucket queue
    rough = Grid(cost, cost, uncertainty=0.5)
    hilly = Grid(np.ones((5, 9)), slowness=2, uncertainty=0.5, elevation=np.zeros((5, 9)))
    visible(hilly, (0.5, 0.5), (1.5, 0.5))
    walk_costs(hilly, hilly.walking.low, (0.5, 0.5), (1.5, 0.5))
    easy_walks(hilly, hilly.walking.low, hilly.height, (0.5, 0.5), np.ones((1, 2)), 1)
    interpolated(hilly, hilly.height, (0.5, 0.5))
    drawn = Settings(
        policy="stochastic", walkers=WALKERS, samples=1, correlation_length=(0, 2), contact_radius=1
    )
    certain = Grid(np.ones((5, 9)))  # where only the exact test can confirm a candidate
    for terrain, settings, candidates in (
        (hilly, drawn, True),
        (hilly, replace(drawn, walkers=("epsilon",), epsilon_method="sampled"), False),
        (rough, Settings(policy="robust"), True),
        (certain, Settings(policy="robust"), False),
    ):
        scenario = Scenario(
            terrain, Uav((4.5, 2.5)), Rescuee((0.5, 2.5)), {"": (8.5, 2.5)}, settings
        )
        Solver().solve(
            scenario, Constraints(), indices=candidates, listed=candidates, cancelled=cancelled
        )
