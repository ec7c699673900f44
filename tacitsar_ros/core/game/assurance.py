"""How sure a chosen plan is: a guarantee where one holds, otherwise a count over fresh samples."""

from collections import Counter
from typing import NamedTuple

from tacitsar_ros.core.arrays import Ints
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.game.playout import Playout
from tacitsar_ros.core.game.statistics import lower_bound
from tacitsar_ros.core.settings import HUMAN
from tacitsar_ros.core.walkers.recalibration import FITTED, OWN_SHARE, Recalibration
from tacitsar_ros.core.walkers.sampler import Sampler, models_of
from tacitsar_ros.core.walkers.walks import walks


class Assurance(NamedTuple):
    guaranteed: bool
    probability: float
    bound: float
    route: Ints  # one of hers that passes the rendezvous


def _nothing_uncertain(game: Game) -> bool:
    terrain, uav, rescuee = game.terrain, game.scenario.uav, game.scenario.rescuee
    return (
        terrain.walking.certain
        and (terrain.flying is None or terrain.flying.certain)
        and uav.speed[0] == uav.speed[1]
        and rescuee.speed[0] == rescuee.speed[1]
    )


def assess(
    game: Game,
    sampler: Sampler,
    goal: int,
    node: int,
    uav_route: Ints,
    human: Recalibration = FITTED,
) -> Assurance:
    """Judge meeting at `node` on her way to `goal`.

    The samples that chose the best of many nodes flatter it, so none of them is used here.
    """
    settings, route = game.settings, game.her.low_route(goal)
    nominal = settings.policy == "nominal"
    tested = settings.policy == "robust" or (nominal and _nothing_uncertain(game))
    found_her = 1 - game.her.spread.stranded
    if found_her < 1:
        game.warnings.append(
            f"There is a {1 - found_her:.1%} chance that she is beyond a barrier from her estimated "
            "position; that counts as a miss."
        )
    covered = settings.walkers == ("shortest",) and len(game.her.starts) == 1
    if goal in game.her.discs.around(node) or (tested and covered):
        return Assurance(found_her == 1, found_her, found_her, route)
    if tested:
        game.warnings.append(
            f"The {settings.policy} policy covers only the shortest walker from one start, so with "
            "other walkers or a covariance the meeting is not guaranteed."
        )
    truth = Game(game.scenario, game.workers) if nominal else game
    playout, models = Playout(truth, goal, node, uav_route), models_of(truth.her)
    passes = playout.entry(route) is not None
    met: Counter[object] = Counter()
    for walk in walks(truth.her, sampler, goal, models, "fresh", range(settings.sample_count)):
        # The other policies have made sure of the timing already.
        if playout.meets(walk) if nominal else playout.entry(walk.nodes) is not None:
            met[walk.model] += 1
            if not passes:
                route, passes = walk.nodes, True
    chances, bounds = [], []
    for model in models:
        curve = human if model.walker == HUMAN else OWN_SHARE
        bound = lower_bound(met[model], settings.sample_count, settings.confidence)
        chances.append(curve.chance(met[model] / settings.sample_count))
        bounds.append(curve.chance(bound))
    return Assurance(False, found_her * min(chances), found_her * min(bounds), route)
