from itertools import pairwise, product

import numpy as np
from support.reference import across, random_costs

from tacitsar_ros import (
    Grid,
    plan,
)
from tacitsar_ros.motion.straighten import leg_cost, straighten


def test_no_leg_is_straightened_across_or_close_by_a_no_fly_cell():
    random, saved = np.random.default_rng(15), 0
    for _ in range(40):
        air = np.where(np.isinf(random_costs(random, 12, 15, 8, blocked=0.12)[0]), np.inf, 1)
        grid = Grid(np.ones(air.shape), air, meet=False)
        found = plan(across(grid))
        corners = straighten(grid, found.uav_route)
        saved += len(found.uav_route) - len(corners)
        assert corners[[0, -1]].tolist() == [[0.5, 0.5], [14.5, 11.5]]
        legs = list(pairwise(corners))
        assert sum(leg_cost(grid, *leg) for leg in legs) <= found.uav_arrival * 20 + 1e-6
        for a, b in legs:
            for stray in product((-0.39, 0, 0.39), repeat=2):
                x, y = (np.linspace(a, b, 500) + stray).T.astype(int)
                assert np.all(air[y, x] == 1)
    assert saved > 200
