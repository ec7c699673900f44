"""Her side of a scenario: where she starts, and how far each node is from there."""

from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Floats, Ints, one
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.walkers.start_spread import start_spread


class Start:
    """All that drawing her routes needs. `walking` may stand in for the terrain's own network."""

    def __init__(
        self, scenario: Scenario, workers: Workers, walking: Network | None = None
    ) -> None:
        self.scenario, self.workers = scenario, workers
        self.terrain, self.settings = scenario.terrain, scenario.settings
        self.warnings = list(scenario.warnings)
        self.walking = walking or self.terrain.walking
        self.discs = self.terrain.discs(self.settings.contact_radius)
        self.start = self.snap(scenario.rescuee.at, "The rescuee", self.walking)
        self.walk_low: Floats = self.walking.field(self.walking.low, self.start).distance
        rescuee = scenario.rescuee
        self.spread = start_spread(
            self.terrain, rescuee.at, rescuee.covariance, self.start, self.walk_low
        )
        self.starts = np.union1d(self.spread.draws, one(self.start))
        # From whichever of her possible starts is nearest.
        self.walk_soonest = self.walk_low
        # About the most that one of them can add to a route; downhill and uphill differ by 1.42.
        self.spread_cost = 0.0
        if len(self.starts) > 1:
            self.walk_soonest = self.walking.field(self.walking.low, self.starts).distance
            farthest = int(self.starts[self.walk_low[self.starts].argmax()])
            self.spread_cost = 1.5 * self.walking.span(self.low_route(farthest))[1]

    def snap(self, position: Any, who: str, network: Network | None) -> int:
        """Find the open node for a pose estimate, with a warning if it had to move."""
        node, moved = self.terrain.nearest_open(position, who, network, self.settings.snap_distance)
        if moved:
            self.warnings.append(
                f"{who} is inside an obstacle; planning from the nearest open cell, "
                f"{self.terrain.place(node)}, {moved:.2f} m away."
            )
        return node

    def low_route(self, goal: int) -> Ints:
        """A shortest route of hers under low costs."""
        return self.walking.path(self.walking.low, self.walk_low, goal)
