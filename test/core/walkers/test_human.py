from dataclasses import replace

import numpy as np
import pytest

from tacitsar_ros import Grid, Planner, Rescuee, Scenario, Settings, Uav, evaluate, plan, simulate
from tacitsar_ros.core.game.constraints import Constraints
from tacitsar_ros.core.game.solver import Solver
from tacitsar_ros.core.walkers.recalibration import FITTED, OWN_SHARE


def crossing(cell_m=30, cost=None, **chosen):
    side = round(1500 / cell_m)
    grid = Grid(np.ones((side, side)) if cost is None else cost, resolution=cell_m)
    settings = Settings.for_rescue(2500, cell_m, **{"walkers": "human"} | chosen)
    return Scenario(grid, Uav((200, 500)), Rescuee((165, 465)), {"hut": (1335, 975)}, settings)


def uncorrected(scenario):
    return Solver(OWN_SHARE).solve(scenario, Constraints())


def strays(scenario, count=150):
    """How far each person is from the straight line, half way."""
    found, (start, end) = plan(scenario), (165 + 465j, 1335 + 975j)
    found = replace(found, uav_route=(found.landmark,))
    for seed in range(count):
        route = simulate(scenario, found, seed=seed).route
        along = (np.array([complex(at.x, at.y) for at in route]) - start) / (end - start)
        yield along.imag[(along.real > 0.5).argmax()] * abs(end - start)


def test_she_strays_to_both_sides_and_alike_at_any_cell_size():
    coarse, fine = (np.array(list(strays(crossing(cell_m, wander=30)))) for cell_m in (30, 10))
    assert abs(np.median(coarse)) < 25 and 30 < np.median(abs(coarse)) < 100
    assert np.median(abs(fine)) == pytest.approx(np.median(abs(coarse)), rel=0.3)
    assert max(map(abs, strays(crossing(wander=0), 3))) < 30


@pytest.mark.parametrize("wander", [41, 180])
def test_she_always_arrives_and_never_steps_on_closed_ground(wander):
    for seed in range(10):
        cost = np.where(np.random.default_rng(seed).random((50, 50)) < 0.12, np.inf, 1.0)
        cost[5:45, 30], cost[[5, 44], 15:31] = np.inf, np.inf  # a bay that opens towards her
        cost[13:18, 3:8] = cost[30:35, 42:47] = 1
        scenario = crossing(cost=cost, wander=wander, contact_radius=0, threshold=1, margin=1e4)
        route = simulate(scenario, plan(scenario), seed=seed).route
        cells = np.array([(at.y, at.x) for at in route]).astype(int) // 30
        assert np.isfinite(cost[tuple(cells.T)]).all() and abs(np.diff(cells, axis=0)).max() == 1
        assert (route[-1].x, route[-1].y) == (1335, 975)


def test_the_models_own_share_is_true_of_other_draws_and_meetings_on_the_way_remain():
    scenario = crossing(samples=400, margin=60, walkers=("human", "shortest"))
    found = uncorrected(scenario)
    (result,) = evaluate(scenario, walkers=["human"], runs=1000, seed=1)
    assert found.rendezvous.x < 600 and 0.5 < found.meet_probability < 0.95
    assert result.success_rate == pytest.approx(found.meet_probability, abs=0.06)


def test_a_threshold_that_is_given_holds_for_her_too():
    assert uncorrected(crossing(margin=100, threshold=0.9)).meet_probability > 0.85


@pytest.mark.parametrize(("threshold", "lowered"), [(0.1, False), (0.8, True)])
def test_the_correction_lowers_a_high_chance_and_keeps_the_meeting(threshold, lowered):
    scenario = crossing(threshold=threshold, margin=60, wander=20 if lowered else 60)
    own, found = uncorrected(scenario), plan(scenario)
    assert (found.rendezvous, found.cost, found.guaranteed) == (own.rendezvous, own.cost, False)
    assert found.meet_probability == FITTED.chance(own.meet_probability)
    assert (found.meet_probability < own.meet_probability) == lowered
    assert 0 < found.meet_probability_bound < found.meet_probability <= FITTED.ceiling
    assert found.meet_probability_bound <= own.meet_probability_bound


def test_the_correction_leaves_alone_other_walkers_a_guarantee_and_no_chance():
    other = crossing(walkers="shortest", threshold=0.5, margin=60)
    assert plan(other) == uncorrected(other) and not plan(other).guaranteed
    sure = plan(crossing(margin=1e4))
    assert sure.guaranteed and sure.meet_probability == sure.meet_probability_bound == 1
    assert FITTED.chance(0) == 0


def test_what_a_planner_keeps_changes_no_answer():
    planner, scenario = Planner(), crossing()
    for changed in (
        scenario,
        replace(scenario, rescuee=Rescuee((300, 500))),
        replace(scenario, settings=replace(scenario.settings, wander=60, threads=3)),
    ):
        assert planner.plan(changed) == plan(changed)
