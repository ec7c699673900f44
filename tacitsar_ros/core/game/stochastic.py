"""The candidacy index: the share of her routes that pass each node, over drawn terrains."""

import math
from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Ints
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.search.tally import Shares, Tally
from tacitsar_ros.core.settings import Settings
from tacitsar_ros.core.walkers.sampler import CHOICE, Sampler, models_of

_ROUNDING = 1e-9
# Tied routes to follow over all samples, where a contact radius keeps them from being counted.
_TIED_DRAWS = 2048


class Candidacy(NamedTuple):
    indices: dict[int, Shares]  # by the landmark's node
    methods: dict[str, str]  # by walker: exact, sampled or mixed


def candidacy(game: Game, sampler: Sampler, samples: int) -> Candidacy:
    """For each landmark, find every node's index under the model that favours it least."""
    if (
        game.her.walking.certain
        and len(game.her.starts) == 1
        and "epsilon" not in game.settings.walkers
    ):
        samples = 1
    goals = list(dict.fromkeys(game.landmarks.values()))
    tally, draws = Tally.empty(game.terrain.size), max(16, _TIED_DRAWS // samples)
    found: dict[int, Shares] = {}
    exact: dict[str, list[float]] = defaultdict(list)
    batches = sampler.batches(game.her, goals, models_of(game.her), CHOICE, range(samples))
    for (goal, model), group in groupby(batches, lambda batch: (batch.goal, batch.model)):
        count = sum(
            batch.ways.add_to(tally, game.her.discs, batch.starts, draws) for batch in group
        )
        exact[model.walker].append(count / samples)
        if goal in found:
            nodes, share = found[goal]
            slots = tally.slot[nodes]
            nodes, share, slots = nodes[slots > 0], share[slots > 0], slots[slots > 0]
            found[goal] = Shares(nodes, np.minimum(share, tally.share[slots] / samples))
            tally.take()
        else:
            nodes, share = tally.take()
            found[goal] = Shares(nodes, np.minimum(share / samples, 1.0))
    methods = {
        walker: "exact" if min(shares) == 1 else "mixed" if max(shares) else "sampled"
        for walker, shares in exact.items()
    }
    return Candidacy(found, methods)


def cautious_threshold(settings: Settings) -> float:
    """The cheapest of many candidates is likely one that passed by luck."""
    share = settings.threshold
    return share + settings.caution * math.sqrt(share * (1 - share) / settings.sample_count)


def above(game: Game, index: Shares, threshold: float) -> Shares:
    """Keep the candidates. An index of 1 passes even a threshold of 1."""
    least = min(threshold + _ROUNDING, 1 - _ROUNDING)
    nodes: Ints = index.nodes
    kept = (index.share > least) & np.isfinite(game.her.walk_low[nodes])
    return Shares(nodes[kept], index.share[kept])
