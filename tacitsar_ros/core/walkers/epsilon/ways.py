"""All simple routes within (1 + epsilon) of the shortest, each equally likely."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import NO_FLOATS, NO_INTS, TOLERANCE, Floats, Ints
from tacitsar_ros.core.search.discs import Discs
from tacitsar_ros.core.search.tally import Shares, Tally, add_paths, add_shares
from tacitsar_ros.core.walkers.corridor import Corridor
from tacitsar_ros.core.walkers.drawn_costs import key_of
from tacitsar_ros.core.walkers.epsilon.drawing import Progress, draw_paths, rate_rows, soften
from tacitsar_ros.core.walkers.epsilon.listing import list_paths
from tacitsar_ros.core.walkers.start import Start

# Steps of listing that one sample may take: about 0.3 s on terrain as small as the paper's, and
# 3 ms elsewhere.
_SMALL_TERRAIN, _SMALL_EFFORT, _LARGE_EFFORT = 1000, 3e7, 3e5
_DRAWN_STEPS, _FEWEST_DRAWS, _MOST_DRAWS = 5000, 8, 256
_TRIAL_DRAWS = 8
_QUICK_EFFORT = 2e4  # about what drawing takes


class Guide(NamedTuple):
    """What drawing needs of a corridor."""

    progress: Progress
    rate: float


class _Drawn(NamedTuple):
    """Paths that stand one after another."""

    steps: Ints = NO_INTS
    lengths: Ints = NO_INTS
    weights: Floats = NO_FLOATS  # their logarithms, until they are scaled to add up to 1

    def joined(self, other: "_Drawn") -> "_Drawn":
        if not len(self.lengths):
            return other
        return _Drawn(
            np.concatenate([self.steps, other.steps]),
            np.concatenate([self.lengths, other.lengths]),
            np.concatenate([self.weights, other.weights]),
        )


class _Sample(NamedTuple):
    walk: Ints
    exact: bool
    shares: Shares | None = None  # if they were listed
    drawn: _Drawn = _Drawn()  # otherwise


@dataclass(frozen=True, eq=False)
class EpsilonWays:
    """One batch of samples for the `epsilon` walker. It serves only the starts that it had."""

    starts: Ints
    samples: list[_Sample]

    @classmethod
    def solve(
        cls,
        her: Start,
        corridor: Corridor,
        guide: Guide,
        key: int,
        length_m: float,
        starts: Ints,
        tallied: bool,
    ) -> "EpsilonWays | None":
        """None if the corridor is too narrow. Unless `tallied`, only walks are kept."""
        own = corridor.find(starts)
        if own is None:
            return None
        costs, to_go = corridor.solve(key, length_m, her.workers)
        budgets = to_go[own, np.arange(len(own))] * (1 + her.settings.epsilon)
        if np.any(budgets + corridor.from_her[own] > corridor.bound * (1 + TOLERANCE)):
            return None
        batch = _Batch(her, corridor, guide, costs, to_go, tallied)
        samples = [
            batch.sample(lane, int(start), float(budget * (1 + TOLERANCE)), key_of(key, lane))
            for lane, (start, budget) in enumerate(zip(own, budgets, strict=True))
        ]
        return cls(starts, samples)

    @property
    def size_bytes(self) -> int:
        shares = sum(12 * len(each.shares.nodes) for each in self.samples if each.shares)
        return shares + sum(
            each.walk.nbytes + each.drawn.steps.nbytes + 600 for each in self.samples
        )

    def serves(self, starts: Ints) -> bool:
        return np.array_equal(starts, self.starts[: len(starts)])

    def add_to(self, tally: Tally, discs: Discs, starts: Ints, draws: int) -> int:
        """Add one unit for each lane that has a start, and return how many were exact."""
        samples = self.samples[: len(starts)]
        for sample in samples:
            if sample.shares is not None:
                add_shares(tally, *sample.shares)
            else:
                add_paths(tally, discs, *sample.drawn)
        return sum(sample.exact for sample in samples)

    def walks(self, starts: Ints) -> list[Ints]:
        return [sample.walk for sample in self.samples[: len(starts)]]


class _Batch:
    """Eight solved terrains, and the buffers with which each is listed or sampled."""

    def __init__(
        self,
        her: Start,
        corridor: Corridor,
        guide: Guide,
        costs: Floats,
        to_go: Floats,
        tallied: bool,
    ) -> None:
        workers, count, size = her.workers, len(corridor.nodes), her.terrain.size
        self._corridor, self._rate, self._tallied = corridor, guide.rate, tallied
        self._costs, self._to_go = costs, to_go
        self._discs = her.discs
        self._method = her.settings.epsilon_method
        self._effort = _SMALL_EFFORT if size <= _SMALL_TERRAIN else _LARGE_EFFORT
        if self._method == "quick":
            self._effort = _QUICK_EFFORT
        self._soft = workers.lanes("soft", count)
        soften(corridor.leaving, guide.progress, costs, rate_rows(guide.rate), self._soft)
        room = max(count + 1, int(np.diff(corridor.leaving.first).max()))
        self._lists = workers.buffer("lists", 4 * room, np.int32).reshape(4, room)
        self._numbers = workers.buffer("numbers", 3 * room).reshape(3, room)
        self._steps = workers.buffer("steps", room + 2 * _DRAWN_STEPS, np.int32)
        self._covered = workers.buffer("covered", size + 1, np.int32)
        self._visited, self._mark = np.zeros(count, np.int32), 0
        self._tally = workers.own("tally", lambda: Tally.empty(size))

    def sample(self, lane: int, start: int, budget: float, key: int) -> _Sample:
        drawn = self._draw(lane, start, budget, key, _TRIAL_DRAWS, 0)
        if self._method != "sampled":
            # The mean weight estimates the number of paths, so a hopeless listing is not begun.
            log_paths = max(drawn.weights, default=0.0) - math.log(_TRIAL_DRAWS)
            forced = self._method == "exact"
            if forced or log_paths < math.log(self._effort):
                listed = self._list(lane, start, budget, key, math.inf if forced else self._effort)
                if listed:
                    return listed
        steps = int(drawn.lengths[0]) if len(drawn.lengths) else _DRAWN_STEPS
        more = min(max(_DRAWN_STEPS // steps, _FEWEST_DRAWS), _MOST_DRAWS) - _TRIAL_DRAWS
        drawn = drawn.joined(self._draw(lane, start, budget, key + 1, more, 0))
        # In a maze every draw meets a dead end. At worst, she takes a shortest route.
        for allowed in (budget, self._to_go[start, lane] * (1 + TOLERANCE)):
            if not len(drawn.lengths):
                drawn = self._draw(lane, start, allowed, key + 2, _TRIAL_DRAWS, 2**30)
        weights = np.exp(drawn.weights - drawn.weights.max())
        weights /= weights.sum()
        summed = weights.cumsum()
        chosen = summed.searchsorted(np.random.default_rng(key).random() * summed[-1], "right")
        walk = drawn.steps[drawn.lengths[:chosen].sum() :][: drawn.lengths[chosen]].copy()
        return _Sample(
            walk, False, drawn=drawn._replace(weights=weights) if self._tallied else _Drawn()
        )

    def _draw(
        self, lane: int, start: int, budget: float, key: int, count: int, retreats: int
    ) -> _Drawn:
        drawn, keys = _Drawn(), np.random.default_rng(key).integers(2**62, size=count)
        terrain = self._corridor.leaving, self._costs, self._to_go, self._soft, lane
        task = *terrain, start, budget, self._rate
        while len(keys):
            lengths, weights = np.zeros(len(keys), np.int32), np.empty(len(keys))
            room = self._visited, self._mark + 1, self._numbers, self._steps, lengths, weights
            done = draw_paths(*task, keys, retreats, *room)
            steps = self._corridor.nodes[self._steps[: lengths.sum()]]
            drawn = drawn.joined(_Drawn(steps, lengths[lengths > 0], weights[lengths > 0]))
            keys, self._mark = keys[done:], self._mark + done
        return drawn

    def _list(
        self, lane: int, start: int, budget: float, key: int, effort: float
    ) -> _Sample | None:
        corridor = self._corridor
        paths, length = list_paths(
            corridor.leaving,
            corridor.nodes,
            self._costs,
            self._to_go,
            lane,
            start,
            budget,
            effort,
            key,
            self._discs if self._tallied else Discs(),
            self._tally,
            np.zeros(len(corridor.nodes), np.uint8),
            self._lists,
            self._numbers,
            self._covered,
        )
        nodes, counts = self._tally.take()
        if paths == 0:
            return None
        shares = Shares(nodes[counts > 0], counts[counts > 0] / paths) if self._tallied else None
        return _Sample(self._lists[0, :length].copy(), True, shares)
