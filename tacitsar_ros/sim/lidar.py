"""True ground from fine heights, of which the planner may know only an average."""

from typing import Any

import numpy as np
from scipy import ndimage
from scipy.sparse.csgraph import dijkstra

from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.sim.footing import CLIFF_DEG, STEEP_DEG, slope_of
from tacitsar_ros.sim.ground import TrueGround

_ROUGHNESS, _ROUGH_OVER_M = 0.25, 150.0


def _grid(height: Floats, frame: Frame, up_to_deg: float, roughness: float) -> Grid:
    return Grid(
        np.where(slope_of(height, frame.resolution) <= up_to_deg, 1.0, np.inf),
        uncertainty=roughness,
        resolution=frame.resolution,
        origin=frame.origin,
        yaw=frame.yaw,
        elevation=height,
    )


def _costs_to(ground: TrueGround, goals: Flags) -> Floats:
    """One search serves every start."""
    found: Any = dijkstra(ground.steps.T.tocsr(), indices=np.flatnonzero(goals), min_only=True)
    costs: Floats = found.reshape(goals.shape)
    return costs


class Lidar(TrueGround):
    """Cliffs and voids are closed to her. `places` are where they can truly meet."""

    def __init__(self, height: Floats, frame: Frame, places: Flags) -> None:
        grid = _grid(height, frame, CLIFF_DEG, _ROUGHNESS)
        super().__init__(grid, _ROUGH_OVER_M, np.random.default_rng(0))
        self.heights, self.places = height, places
        self.to_place_m: Floats = ndimage.distance_transform_edt(~places) * frame.resolution
        self._limits: dict[float, Floats] = {}

    def efforts(self, *, safe: bool) -> Floats:
        """From each cell to a place, as metres on the level. A `safe` way has no steep ground."""
        grid = _grid(self.heights, self.frame, STEEP_DEG if safe else CLIFF_DEG, 0.0)
        return _costs_to(TrueGround(grid, 0, np.random.default_rng(0)), self.places)

    def radio_limit(self, at: complex, meet: Flags, reach_m: float) -> float:
        """To its own places, whatever the planner's map makes of them."""
        if reach_m not in self._limits:
            self._limits[reach_m] = _costs_to(self, self.to_place_m <= reach_m)
        return float(self.read(self._limits[reach_m], np.array([at]), np.inf)[0])
