import math

import numpy as np

from tacitsar_ros import Grid, Rescuee, Scenario, Settings, Uav, plan


def test_a_guarantee_holds_for_the_landmark_itself_and_not_only_its_cell():
    guaranteed = 0
    for random in map(np.random.default_rng, range(60)):
        hut, radius = tuple(random.uniform(500, 700, 2)), random.choice([10, 35, 50])
        column, row = np.indices((30, 30))[::-1] * 30 + 15
        near = np.hypot(column - hut[0], row - hut[1]) < 80
        grid = Grid(np.ones((30, 30)), uncertainty=0.25, resolution=30, meet=near)
        settings = Settings.for_rescue(900, 30, contact_radius=radius, samples=16, threshold=1)
        found = plan(Scenario(grid, Uav((50, 50)), Rescuee((80, 60)), {"hut": hut}, settings))
        if found.guaranteed:
            guaranteed += 1
            assert math.dist((found.rendezvous.x, found.rendezvous.y), hut) <= radius * 1.00001
            assert found.uav_route[-1] == found.rendezvous
    assert guaranteed > 30


def test_the_uav_is_first_from_where_both_truly_are():
    path = Grid(np.ones((1, 40)), resolution=30)
    for her, uav in np.random.default_rng(0).uniform((0, 900), (30, 930), (40, 2)):
        movers = Uav((uav, 15), 2), Rescuee((her, 15), 1)
        found = plan(Scenario(path, *movers, {"hut": (1185, 15)}, Settings(contact_radius=30)))
        assert found.guaranteed and not found.at_landmark
        assert (uav - found.rendezvous.x) / 2 <= found.rendezvous.x - 30 - her
