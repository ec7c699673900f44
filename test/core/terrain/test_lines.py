import numpy as np
import pytest

from tacitsar_ros import Grid, InvalidInput, Rescuee, Scenario, Uav, plan
from tacitsar_ros.core.terrain.lines import visible
from tacitsar_ros.sim.ground import TrueGround, smooth_shares


def test_lines_of_sight_agree_with_the_simulators_own():
    random = np.random.default_rng(0)
    grid = Grid(
        np.ones((40, 50)), resolution=30, elevation=80 * smooth_shares((40, 50), 12, random)
    )
    truth, eye = TrueGround(grid, 0, random), 700 + 600j
    targets = random.uniform(20, 1180, (400, 2))
    theirs = [truth.in_view(eye, at, truth.height(at) + 5) for at in targets @ [1, 1j]]
    ours = visible(grid, (eye.real, eye.imag), targets)
    assert 20 < ours.sum() < 380 and np.mean(ours == theirs) > 0.98


def test_a_plan_warns_of_a_landmark_that_she_neither_sees_nor_knows():
    ridge = Grid(np.ones((1, 7)), resolution=100, elevation=[[0, 0, 0, 0, 20, 0, 0]])
    landmarks = {"near": (50, 50), "far": (650, 50)}

    def warnings(knows):
        her = Rescuee((250, 50), knows=knows)
        return " ".join(plan(Scenario(ridge, Uav((250, 50)), her, landmarks)).warnings)

    assert "cannot see 'far' from" in warnings(None) and warnings("far") == ""
    with pytest.raises(InvalidInput, match="'farr' is no landmark; did you mean 'far'"):
        warnings(["farr"])
