"""One window of a landscape, and the terrain that it makes under the live maps."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from tacitsar_ros.core.arrays import Bytes, Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.survey import Survey
from tacitsar_ros.ground.cover import Cover
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.ground.occupancy import BLOCKED, NO_MEETING_FROM, Occupancy, occupancy_costs
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.settings.errors import InvalidInput


@dataclass(frozen=True, eq=False)
class Layers:
    frame: Frame
    height: Floats
    cover: Cover
    no_fly: Flags
    local: LocalFrame | None
    settings: TerrainSettings
    trail: Flags
    survey: Survey
    closed_steps: Bytes

    def grid(self, live: Mapping[str, Occupancy] | None = None) -> Grid:
        """Live maps, by topic, add cost and close cells where they know something."""
        low, high, meet, canopy = self.cover
        flight = np.where(self.no_fly, np.inf, 1.0)
        for topic, occupancy in (live or {}).items():
            closed = topic == "uav_map" and self.settings.unknown == "blocked"
            known = np.where(occupancy.values < 0, BLOCKED * closed, occupancy.values).astype(
                np.int8
            )
            with suppress(InvalidInput):  # it lies wholly outside this window
                values = Occupancy(occupancy.frame, known).onto(self.frame, 0)
                factor = np.asarray(occupancy_costs(values, self.settings))
                if topic == "map":
                    low, high = low * factor, high * factor
                elif topic == "uav_map":
                    flight = flight * factor
                else:
                    meet = meet & (values < NO_MEETING_FROM)
        slowness = self.settings.trail_time / self.settings.trail_cost
        grid = Grid(
            (low, high),
            flight if flight.max() > 1 else None,
            meet=meet,
            canopy=canopy,
            slowness=np.where(self.trail, slowness, 1.0) if self.trail.any() else None,
            resolution=self.frame.resolution,
            origin=self.frame.origin,
            elevation=self.height,
            max_walking_slope=self.settings.max_walking_slope,
            georeference=self.local,
        )
        grid.survey = self.survey
        grid.close_steps(self.closed_steps)
        return grid
