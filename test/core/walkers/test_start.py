import numpy as np
import pytest
from scipy.stats import norm
from support.reference import indices

from tacitsar_ros import Grid, InvalidInput, Rescuee, Scenario, Settings, Uav, plan


def two_bridges(covariance, **settings):
    """A river with a bridge at each end. She is a metre nearer the northern one."""
    cost = np.ones((41, 21))
    cost[1:-1, 10] = np.inf
    her = Rescuee((2.5, 21.5), 1, covariance)
    chosen = Settings(**{"policy": "stochastic", "samples": 1000, "threshold": 0} | settings)
    return Scenario(Grid(cost), Uav((10.5, 40.5), 50), her, {"hut": (18.5, 20.5)}, chosen)


def test_her_start_is_drawn_in_each_sample():
    for covariance, share in (((0, 0, 0), 1), ((0, 0, 16), norm.cdf(1 / 4))):
        found = indices(plan(two_bridges(covariance), candidates=True), "hut")
        assert found[10, 40] == pytest.approx(share, abs=0.05)


def test_timing_allows_for_the_nearest_place_that_she_may_be():
    def meeting(variance):
        her = Rescuee((10.5, 0.5), 1, (variance, 0, 0))
        ground, settings = Grid(np.ones((1, 60))), Settings(policy="stochastic")
        return plan(Scenario(ground, Uav((59.5, 0.5), 4), her, {"hut": (58.5, 0.5)}, settings))

    assert meeting(0).rendezvous.x == 20.5
    assert meeting(4).rendezvous.x >= 24.5


def test_no_guarantee_is_given_for_an_uncertain_start():
    assert plan(two_bridges(0, policy="robust")).guaranteed
    found = plan(two_bridges(16, policy="robust"))
    assert not found.guaranteed and found.meet_probability < 0.7


def test_the_chance_that_she_is_across_a_barrier_counts_as_a_miss():
    cost = np.ones((1, 60))
    cost[0, 8] = np.inf
    her = Rescuee((10.5, 0.5), 1, (16, 0, 0))
    found = plan(Scenario(Grid(cost), Uav((0.5, 0.5), 0.1), her, {"hut": (58.5, 0.5)}))
    assert found.at_landmark and not found.guaranteed and 0.65 < found.meet_probability < 0.8


def test_what_is_no_covariance_is_refused():
    with pytest.raises(InvalidInput, match="is no covariance"):
        Rescuee(covariance=(1, 2, 1))
