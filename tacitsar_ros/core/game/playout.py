"""Plays a plan out against drawn people, terrains and speeds."""

import numpy as np

from tacitsar_ros.core.arrays import TOLERANCE, Ints
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.walkers.drawn_costs import key_of
from tacitsar_ros.core.walkers.walks import Walk, drawn_costs_along


class Playout:
    """One plan, ready to be tried on any number of walks."""

    def __init__(self, game: Game, goal: int, rendezvous: int, uav_route: Ints) -> None:
        self._game, self._uav_route = game, uav_route
        self._in_reach = np.zeros(game.terrain.size, bool)
        self._in_reach[game.her.discs.around(rendezvous)] = True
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

    def speeds(self, walk: Walk) -> tuple[float, float]:
        """Her true speed, and the UAV's."""
        random, scenario = np.random.default_rng([walk.key, walk.lane]), self._game.scenario
        return random.uniform(*scenario.rescuee.speed), random.uniform(*scenario.uav.speed)

    def uav_arrival(self, flight_cost: float, speed: float) -> float:
        return flight_cost / speed + self._game.scenario.uav.delay

    def meets(self, walk: Walk) -> bool:
        """Whether the UAV is there when she first comes by, or she waits within its reach."""
        entry = self.entry(walk.nodes)
        if entry is None or self._waits_in_reach:
            return entry is not None
        walk_speed, uav_speed = self.speeds(walk)
        arrival = self.uav_arrival(self.flight_cost(walk), uav_speed)
        return bool(arrival <= walk.costs[entry] / walk_speed * (1 + TOLERANCE))
