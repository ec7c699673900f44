"""The candidacy index: the share of her routes that pass each node, over drawn terrains."""

import math
from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.search.tally import Shares, Tally
from tacitsar_ros.core.settings import HUMAN, Settings
from tacitsar_ros.core.walkers.sampler import CHOICE, Sampler, models_of

_ROUNDING = 1e-9
# Tied routes to follow over all samples, where a contact radius keeps them from being counted.
_TIED_DRAWS = 2048


class Indices(NamedTuple):
    """For one landmark: each node's least index, and its least lead over a model's threshold."""

    nodes: Ints
    share: Floats
    lead: Floats
    cautious_lead: Floats

    @property
    def shares(self) -> Shares:
        return Shares(self.nodes, self.share)

    def candidates(self, game: Game, *, cautious: bool = False) -> Shares:
        lead = self.cautious_lead if cautious else self.lead
        kept = np.flatnonzero(lead > 0)
        kept = kept[np.isfinite(game.her.walk_low[self.nodes[kept]])]
        return Shares(self.nodes[kept], self.share[kept])


class Candidacy(NamedTuple):
    indices: dict[int, Indices]  # by the landmark's node
    methods: dict[str, str]  # by walker: exact, sampled or mixed


def _judged(nodes: Ints, share: Floats, settings: Settings, walker: str) -> Indices:
    """An index of 1 passes even a threshold of 1."""
    plain = settings.threshold_of(walker)
    # The cheapest of many candidates is likely one that passed by luck.
    cautious = plain + settings.caution * math.sqrt(plain * (1 - plain) / settings.sample_count)
    share = np.minimum(share, 1.0)
    leads = (share - min(each + _ROUNDING, 1 - _ROUNDING) for each in (plain, cautious))
    return Indices(nodes, share, *leads)


def candidacy(game: Game, sampler: Sampler, samples: int) -> Candidacy:
    """For each landmark, find every node's index under the model that favours it least."""
    if (
        game.her.walking.certain
        and len(game.her.starts) == 1
        and not {"epsilon", HUMAN} & set(game.settings.walkers)
    ):
        samples = 1
    goals = list(dict.fromkeys(game.landmarks.values()))
    tally, draws = Tally.empty(game.terrain.size), max(16, _TIED_DRAWS // samples)
    found: dict[int, Indices] = {}
    exact: dict[str, list[float]] = defaultdict(list)
    batches = sampler.batches(game.her, goals, models_of(game.her), CHOICE, range(samples))
    for (goal, model), group in groupby(batches, lambda batch: (batch.goal, batch.model)):
        count = sum(
            batch.ways.add_to(tally, game.her.discs, batch.starts, draws) for batch in group
        )
        exact[model.walker].append(count / samples)
        if goal in found:
            slots = tally.slot[found[goal].nodes]
            nodes, before = found[goal].nodes[slots > 0], np.array(found[goal][1:])[:, slots > 0]
            own = _judged(
                nodes, tally.share[slots[slots > 0]] / samples, game.settings, model.walker
            )
            found[goal] = Indices(nodes, *np.minimum(before, own[1:]))
            tally.take()
        else:
            nodes, share = tally.take()
            found[goal] = _judged(nodes, share / samples, game.settings, model.walker)
    methods = {
        walker: "exact" if min(shares) == 1 else "mixed" if max(shares) else "sampled"
        for walker, shares in exact.items()
    }
    return Candidacy(found, methods)
