"""Plays a plan out against drawn people, terrains and speeds."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tacitsar_ros.core.arrays import TOLERANCE, Floats, Ints
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.search.lanes import new_rows
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.core.terrain.base import Terrain
from tacitsar_ros.core.walkers.drawn_costs import Sites, key_of
from tacitsar_ros.core.walkers.sampler import Model, Sampler
from tacitsar_ros.core.walkers.start import Start


def drawn_costs_along(
    network: Network, terrain: Terrain, path: Ints, key: int, lane: int, length_m: float
) -> Floats:
    """The cost up to each node of a path, in the terrain that a key and lane name."""
    net, ids = network.forward, path
    if net.stride == 0:
        ids = np.concatenate([net.sites[net.first[node] : net.first[node + 1]] for node in path])
    sites = Sites.of(network, ids, terrain if length_m else None)
    cost = np.empty(len(network.low))
    cost[ids] = sites.draw(key, length_m, new_rows(len(ids)))[:, lane]
    return network.along(cost, path)


@dataclass(frozen=True, eq=False)
class Walk:
    """One drawn person on her way to a landmark."""

    her: Start
    model: Model
    key: int
    lane: int
    nodes: Ints

    @cached_property
    def costs(self) -> Floats:
        """Her true cost up to each node."""
        terrain = self.her.terrain
        return drawn_costs_along(
            terrain.walking, terrain, self.nodes, self.key, self.lane, self.model.length_m
        )

    @cached_property
    def speeds(self) -> tuple[float, float]:
        """Her true speed, and the UAV's."""
        random = np.random.default_rng([self.key, self.lane])
        scenario = self.her.scenario
        return random.uniform(*scenario.rescuee.speed), random.uniform(*scenario.uav.speed)


def walks(
    her: Start, sampler: Sampler, goal: int, models: list[Model], stream: str, samples: range
) -> Iterator[Walk]:
    """Draw people of each model in turn."""
    for batch in sampler.batches(her, [goal], models, stream, samples):
        for lane, nodes in enumerate(batch.ways.walks(batch.starts)):
            yield Walk(her, batch.model, batch.key, lane, nodes)


class Playout:
    """One plan, ready to be tried on any number of walks."""

    def __init__(self, game: Game, goal: int, rendezvous: int, uav_route: Ints) -> None:
        self._game, self._uav_route = game, uav_route
        self._in_reach = np.zeros(game.terrain.size, bool)
        self._in_reach[game.discs.around(rendezvous)] = True
        self._waits_in_reach = bool(self._in_reach[goal])

    def entry(self, nodes: Ints) -> int | None:
        """The step at which a route first comes within the contact radius, if it does."""
        inside = self._in_reach[nodes]
        return int(inside.argmax()) if inside.any() else None

    def flight_cost(self, walk: Walk) -> float:
        """The UAV's true cost along its planned route."""
        game, route = self._game, self._uav_route
        if game.flying is None:
            return float(game.flight.to(route[-1:])[0])
        key = key_of(walk.key, "flight")
        return float(drawn_costs_along(game.flying, game.terrain, route, key, walk.lane, 0)[-1])

    def uav_arrival(self, flight_cost: float, speed: float) -> float:
        return flight_cost / speed + self._game.scenario.uav.delay

    def meets(self, walk: Walk) -> bool:
        """Whether the UAV is there when she first comes by, or she waits within its reach."""
        entry = self.entry(walk.nodes)
        if entry is None or self._waits_in_reach:
            return entry is not None
        walk_speed, uav_speed = walk.speeds
        arrival = self.uav_arrival(self.flight_cost(walk), uav_speed)
        return bool(arrival <= walk.costs[entry] / walk_speed * (1 + TOLERANCE))
