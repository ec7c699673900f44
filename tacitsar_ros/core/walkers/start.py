"""Where she starts, and how far each node is from there."""

import numpy as np

from tacitsar_ros.core.arrays import Floats, Ints, one
from tacitsar_ros.core.search.distances import Distances
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.settings import Settings
from tacitsar_ros.core.terrain.base import Terrain
from tacitsar_ros.core.walkers.rescuee import Rescuee, start_spread


class Start:
    """All that drawing her routes needs. `walking` may stand in for the terrain's own network.

    `to_go`, the low costs to her only landmark, saves time and changes no answer.
    """

    def __init__(
        self,
        terrain: Terrain,
        rescuee: Rescuee,
        settings: Settings,
        workers: Workers,
        walking: Network | None = None,
        to_go: Floats | None = None,
    ) -> None:
        self.terrain, self.settings, self.workers = terrain, settings, workers
        self.walking = walking or terrain.walking
        self.discs = terrain.discs(settings.contact_radius)
        self.start, self.warnings = terrain.snap(
            rescuee.at, "The rescuee", self.walking, settings.snap_distance
        )
        self.walk_low = Distances(self.walking, self.start, to_go)
        self.spread = start_spread(
            terrain, rescuee.at, rescuee.covariance, self.start, self.walk_low
        )
        self.starts = np.union1d(self.spread.draws, one(self.start))
        # From whichever of her possible starts is nearest.
        self.walk_soonest = self.walk_low
        # About the most that one of them can add to a route; downhill and uphill differ by 1.42.
        self.spread_cost = 0.0
        if len(self.starts) > 1:
            self.walk_soonest = Distances(self.walking, self.starts, to_go)
            farthest = int(self.starts[self.walk_low[self.starts].argmax()])
            self.spread_cost = 1.5 * self.walking.span(self.low_route(farthest))[1]

    def low_route(self, goal: int) -> Ints:
        """A shortest route of hers under low costs."""
        return self.walk_low.route(goal)
