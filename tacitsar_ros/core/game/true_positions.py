"""How far the true positions lie from their cells' centres.

With a contact radius, a plan is about metres on the ground. With none, it is the paper's game of
cells, and a position only names one.
"""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Flags, Ints, one
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.search.discs import SLACK
from tacitsar_ros.core.terrain.base import Place
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.lines import walk_costs


class TruePositions:
    def __init__(
        self, scenario: Scenario, start: int, uav_start: int, goals: dict[str, int]
    ) -> None:
        grid, self._radius_m = scenario.terrain, scenario.settings.contact_radius * SLACK
        self._terrain = grid
        self._landmarks: dict[int, list[Any]] = defaultdict(list)
        # What her true start may save of a walk, and what it and the UAV's may add.
        self.head_start = self.her_extra = self.uav_extra = 0.0
        if not (isinstance(grid, Grid) and self._radius_m):
            return
        for name, goal in goals.items():
            self._landmarks[goal].append(tuple(map(float, scenario.landmarks[name])))
        her, uav = np.column_stack(grid.xy(np.array([start, uav_start], np.int32)))
        true, timing = np.array(scenario.rescuee.at, float), grid.timing or grid.walking
        if math.dist(her, true) > 1e-6:
            costs = walk_costs(grid, timing.low, [her, true], [true, her])
            widest = timing.high_at(one(start))[0] / timing.low[start]
            self.head_start, self.her_extra = np.nan_to_num(costs * (1, widest), posinf=0).tolist()
        rate = float(grid.flying.high_at(one(uav_start))[0]) if grid.flying else 1.0
        self.uav_extra = round(math.dist(uav, np.array(scenario.uav.at, float)), 6) * rate

    def reach(self, nodes: Ints, goal: int) -> Flags:
        """Whether the landmarks in a cell are within the radius of each node."""
        found = np.ones(len(nodes), bool)
        for at in self._landmarks[goal]:
            x, y = self._terrain.xy(nodes)
            found &= np.hypot(x - at[0], y - at[1]) <= self._radius_m
        return found

    def meeting_at(self, goal: int, at: Any) -> Place:
        """The centre of a landmark's cell; or the landmark, if that is out of reach from there."""
        grid, place = self._terrain, self._terrain.place(goal)
        if not isinstance(grid, Grid) or self.reach(one(goal), goal)[0]:
            return place
        x, y = map(float, at)
        lat, lon = grid.georeference.to_lat_lon(x, y) if grid.georeference else (None, None)
        return replace(place, x=x, y=y, lat=lat, lon=lon)
