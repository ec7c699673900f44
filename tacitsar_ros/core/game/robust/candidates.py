"""The places that she passes whatever the costs turn out to be."""

import math
from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from tacitsar_ros.core.arrays import TOLERANCE, Bytes, Floats, Ints, one
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.game.robust.bottlenecks import bottlenecks
from tacitsar_ros.core.game.robust.detour import AVOIDED, OUT_OF_ROOM, seek_detour
from tacitsar_ros.core.game.robust.witness import Witness
from tacitsar_ros.core.search.network import Field
from tacitsar_ros.core.search.tally import Shares, Tally, add_path
from tacitsar_ros.core.walkers.widening import NEAR_SHARE

UNDECIDED = -0.01  # in percent, that is a map's "unknown"
_MOST_KEPT = 256


class RobustCandidates:
    """Decides which nodes are robust candidates for one landmark, testing as few as it can.

    `witnesses` holds those of earlier plans on the same network, and gains this one's. They only
    spare tests, so they never change an answer.
    """

    def __init__(self, game: Game, goal: int, witnesses: list[Witness]) -> None:
        self._game, self._goal, self._walking, self._kept = game, goal, game.her.walking, witnesses
        self._longest = float(game.walk_high(one(goal))[0])
        self._tally, self._count = Tally.empty(game.her.walking.size), 0
        self._stretch = self._longest / 20
        self._sure = {
            *game.her.discs.around(game.her.start).tolist(),
            *game.her.discs.around(goal).tolist(),
        }
        self._proven: set[int] = set()
        witnesses[:] = [each for each in witnesses[:_MOST_KEPT] if self._hear(each)]
        if not witnesses:
            self._add_witnesses(game.her.walking.low, self._corridor)
        self.suspects = self._standing(self._touched[np.isfinite(game.her.walk_low[self._touched])])

    @property
    def _touched(self) -> Ints:
        return self._tally.nodes[1 : self._tally.counts[0] + 1]

    def _to_goal(self, cost: Floats) -> Field:
        return self._walking.field(
            cost,
            self._goal,
            backward=True,
            ahead=self._game.her.walk_low.whole,
            bound=self._longest,
        )

    @cached_property
    def _corridor(self) -> Field:
        return self._to_goal(self._walking.low)

    @cached_property
    def _outside(self) -> Bytes:
        outside = np.ones(self._walking.size, np.uint8)
        outside[self._corridor.order] = 0
        return outside

    @cached_property
    def _least_to_goal(self) -> Floats:
        """A lower bound that holds outside the corridor too."""
        least: Floats = (self._longest - self._game.her.walk_low.whole).clip(0)
        return np.minimum(self._corridor.distance, least, out=least)

    def _hear(self, witness: Witness) -> bool:
        if (route := witness.route(self._game.her.start, self._goal)) is not None:
            add_path(self._tally, self._game.her.discs, route, 1.0)
            self._count += 1
        return route is not None

    def _add_witnesses(self, cost: Floats, field: Field) -> None:
        game, size = self._game, self._walking.size
        room = game.workers.own("witness", lambda: np.zeros((3, size), np.int32))
        near = field.order[
            game.her.walk_low[field.order] <= NEAR_SHARE * game.her.walk_low.whole[self._goal]
        ]
        for last in (False, True):
            witness = Witness.grown(self._walking.forward, cost, field.distance, near, last, room)
            if self._hear(witness):
                self._kept.append(witness)

    def _standing(self, nodes: Ints) -> Ints:
        standing: Ints = nodes[self._tally.share[self._tally.slot[nodes]] == self._count]
        return standing

    def _sites(self, nodes: Ints) -> Ints:
        """The cells themselves or, on a graph, the edges that leave these nodes."""
        net = self._walking.forward
        if net.stride:
            return nodes
        leaving = np.zeros(self._walking.size, bool)
        leaving[nodes] = True
        sites: Ints = net.sites[np.repeat(leaving, np.diff(net.first))]
        return sites

    def _witness_in(self, cost: Floats, nodes: Ints, other: Floats) -> None:
        """Add those of the terrain that has `cost`, except for `other` at some nodes."""
        sites, own = self._sites(nodes), self._game.workers.buffer("terrain", len(cost))
        own[:] = cost
        own[sites] = other[sites]
        self._add_witnesses(own, self._to_goal(own))

    def holds(self, node: int) -> bool:
        """Whether she passes within the contact radius of `node`, one of `suspects`, for certain."""
        if node in self._sure or node in self._proven:
            return True
        walking, tally = self._walking, self._tally
        for _ in range(2):
            if self._count < 6 and not walking.certain and len(self._standing(one(node))):
                # Make all ground near the witnesses costly, and see where she goes then.
                self._witness_in(walking.low, self._touched, walking.high)
        found = tally.share[tally.slot[node]] == self._count and not self._avoidable(node)
        if found:
            self._proven.add(node)
        return bool(found)

    def _avoidable(self, node: int) -> bool:
        game, walking, to_goal = self._game, self._walking, self._corridor.distance
        game.workers.check()
        # Both searches stop where their distances can no longer limit any path's slack.
        there = float(game.walk_high(one(node))[0])
        to_place = walking.field(
            walking.high, node, backward=True, ahead=game.her.walk_low.whole, bound=there
        )
        onward = math.inf
        if to_goal[node] + game.her.walk_low.whole[node] <= self._longest:
            onward = walking.span(walking.path(walking.low, to_goal, node, backward=True))[1]
        from_place = walking.field(walking.high, node, ahead=self._least_to_goal, bound=onward)
        seek = partial(self._detour, to_place.distance, from_place.distance)
        # A detour that only just clears this disc would leave each neighbour to a test of its own.
        others = self._standing(self.suspects)
        others = others[
            np.abs(game.her.walk_low[others] - game.her.walk_low.whole[node]) <= self._stretch
        ]
        others = np.setdiff1d(others, list(self._sure)).astype(np.int32)
        detour = seek(others)
        self._stretch *= 0.25 if detour is None else 2
        if detour is None and len(others) > 1:
            detour = seek(one(node))
        if detour is not None:
            # Make the detour cheap and all else costly: what she does then rules out more nodes.
            self._witness_in(walking.high, detour, walking.low)
        return detour is not None

    def _detour(self, to_place: Floats, from_place: Floats, avoided: Ints) -> Ints | None:
        """A way round one place that also keeps out of the discs of some nodes."""
        game, walking = self._game, self._walking
        parent = game.workers.buffer("parent", walking.size, np.int32)
        slack = game.workers.buffer("slack", walking.size)
        room, outcome = 8 * math.isqrt(walking.size) + 64, OUT_OF_ROOM
        while outcome == OUT_OF_ROOM:
            room *= 8
            closed = self._outside.copy()
            game.her.discs.mark(avoided, closed)
            slack[self._corridor.order] = -np.inf
            outcome = seek_detour(
                walking.forward,
                walking.low,
                game.her.start,
                self._goal,
                to_place,
                from_place,
                self._corridor.distance,
                self._longest * TOLERANCE,
                closed,
                slack,
                parent,
                np.empty(room),
                np.empty(room, np.int32),
            )
        return np.fromiter(self._back(parent), np.int32) if outcome == AVOIDED else None

    def _back(self, parent: Ints) -> Iterator[int]:
        yield (node := self._goal)
        while node != self._game.her.start:
            yield (node := int(parent[node]))

    def all(self, most_tests: float = math.inf) -> Shares:
        """The whole candidate set. What would take more tests is left `UNDECIDED`."""
        game, nodes = self._game, self._standing(self.suspects)
        nodes = nodes[np.lexsort((nodes, game.her.walk_low[nodes]))]
        order = self._corridor.order
        share = 1.0 * bottlenecks(
            self._walking, order, game.her.discs, nodes, game.her.start, self._goal
        )
        for index in np.flatnonzero(share == 0):
            if nodes[index] in self._sure or nodes[index] in self._proven:
                share[index] = 1
            elif len(self._standing(nodes[index : index + 1])):
                most_tests -= 1
                share[index] = self.holds(int(nodes[index])) if most_tests >= 0 else UNDECIDED
        return Shares(nodes[share != 0], share[share != 0])
