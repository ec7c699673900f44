"""What keeps a rescue from waiting: reuse between plans, and kernels that are ready."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from support import EXAMPLES, ROOT

from tacitsar_ros import Grid, Planner, Rescuee, Scenario, Settings, Uav, plan
from tacitsar_ros.core.game import solver
from tacitsar_ros.core.game.constraints import Constraints
from tacitsar_ros.core.settings import WALKERS


def rough(seed, **settings):
    random = np.random.default_rng(seed)
    low = np.exp(random.normal(size=(70, 70)))
    grid = Grid((low, low * random.uniform(1, 1.2, low.shape)), meet=random.random(low.shape) < 0.5)
    landmarks = {"a": (68.5, 60.5), "b": (40.5, 68.5)}
    chosen = Settings(samples=12, contact_radius=seed % 3, **settings)
    return Scenario(grid, Uav((20.5, 20.5)), Rescuee((2.5, 2.5)), landmarks, chosen)


@pytest.mark.parametrize("policy", ["nominal", "robust", "stochastic"])
@pytest.mark.parametrize("seed", range(3))
def test_neither_earlier_plans_nor_threads_change_a_plan(policy, seed):
    scenario, planner = rough(seed, policy=policy, walkers=WALKERS, threads=3), Planner()
    for at in [(2.5, 2.5), (3.5, 2.5), (2.5, 4.5), (30.5, 9.5), (3.5, 3.5)]:
        moved = replace(scenario, rescuee=Rescuee(at))
        alone = replace(moved, settings=replace(moved.settings, threads=1))
        assert planner.plan(moved) == plan(alone)


def test_a_missions_picture_leaves_undecided_what_would_take_long(monkeypatch):
    scenario = rough(1)
    whole = plan(scenario, candidates=True).candidacy
    monkeypatch.setattr(solver, "_TESTED_NODES", 0)
    cut = solver.Solver().solve(scenario, Constraints(), indices=True).candidacy
    assert set(cut.nodes[cut.share == 1]) < set(whole.nodes) <= set(cut.nodes)


def test_after_the_warm_up_no_rescue_compiles_anything():
    paths = [ROOT / "test" / "core" / "game", ROOT / "test", *sys.path]
    code = f"""
import sys
sys.path[:0] = {list(map(str, paths))!r}
import gc, numba, numpy as np
from dataclasses import replace
from tacitsar_ros import *
from tacitsar_ros.core.game.warm_up import warm_up
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.runtime.runner import Runner
from tacitsar_ros.sim.trial import Conditions
from tacitsar_ros.sim.trial import Trial
from test_readiness import rough
def compiled():
    kernels = [k for k in gc.get_objects() if isinstance(k, numba.core.dispatcher.Dispatcher)]
    return {{(k.__name__, s) for k in kernels for s in k.signatures}}
warm_up()
before = compiled()
for policy in ("nominal", "robust", "stochastic"):
    for case in (load_scenario({str(EXAMPLES / "jacksboro.yaml")!r}), rough(0), rough(1)):
        case = replace(case, settings=replace(case.settings, policy=policy, samples=8))
        briefing = Briefing(case, flown=True)
        runner = Runner(briefing, None)
        Trial(briefing, Conditions(misread=1, noise=0.3), 0, 0).play(runner.mission, runner.step)
print(sorted(name for name, _ in compiled() - before))
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
