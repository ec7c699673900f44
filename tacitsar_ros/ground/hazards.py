"""What she must not be led into, as named layers at the data's own resolution."""

import math
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.survey import Survey

CLIFF, STEEP, WATER = "cliff", "steep ground", "water"
STEEP_DEG, CLIFF_DEG = 35.0, 45.0
COARSE_M = 10.0  # a larger pixel can hide a cliff
_SLOPE_OVER_M = 10.0
# A wall is too narrow to show in a slope that is taken over 10 m.
_WALL_DEG, _WALL_OVER_M = 50.0, 2.5


class Hazards:
    def __init__(self, survey: Survey) -> None:
        self.survey, self.frame = survey, survey.frame
        self.is_coarse = survey.pixel_m > COARSE_M
        self._metres: dict[str, Array] = {}

    def _rises(self, cells: int) -> list[Array]:
        """To the ground so many cells east, west, north and south, over the run."""
        height, run_m = self.survey.height, cells * self.frame.resolution
        wide, (rows, columns) = np.pad(height, cells, mode="edge"), height.shape
        corners = (cells, 2 * cells), (cells, 0), (2 * cells, cells), (0, cells)
        return [(wide[a : a + rows, b : b + columns] - height) / run_m for a, b in corners]

    @cached_property
    def slope(self) -> Array:
        """In degrees, over 10 m or two pixels; NaN beside a void."""
        east, west, north, south = self._rises(
            max(round(_SLOPE_OVER_M / 2 / self.frame.resolution), 1)
        )
        found: Array = np.degrees(np.arctan(np.hypot(east - west, north - south) / 2))
        return found

    @cached_property
    def layers(self) -> dict[str, Flags]:
        """The worst first."""
        rises = self._rises(math.ceil(_WALL_OVER_M / self.frame.resolution))
        wall = np.fmax.reduce(np.abs(rises)) > math.tan(math.radians(_WALL_DEG))
        off_ways = ~self.survey.ways
        cliff = ((self.slope > CLIFF_DEG) | wall) & off_ways
        return {
            CLIFF: cliff,
            WATER: self.survey.water & off_ways,
            STEEP: (self.slope > STEEP_DEG) & off_ways & ~cliff,
        }

    def read(self, values: Array, points: object) -> Array:
        """A layer's value at each row of x and y; off the survey, that at its edge."""
        column, row = self.frame.to_grid(*np.reshape(np.asarray(points, float), (-1, 2)).T)
        rows, columns = values.shape
        found: Array = values[
            row.clip(0, rows - 1).astype(np.intp), column.clip(0, columns - 1).astype(np.intp)
        ]
        return found

    def metres_to(self, name: str, points: object) -> Floats:
        """From each point to the nearest of one hazard; infinite if there is none."""
        if name not in self._metres:
            layer = self.layers[name]
            cells = (
                ndimage.distance_transform_edt(~layer)
                if layer.any()
                else np.full(layer.shape, np.inf)
            )
            self._metres[name] = ((cells - 0.5).clip(0) * self.frame.resolution).astype(np.float32)
        return self.read(self._metres[name], points).astype(float)


_FOUND: WeakKeyDictionary[object, Hazards] = WeakKeyDictionary()


def hazards_of(grid: Grid) -> Hazards | None:
    """Those of a grid's survey, or else of its own heights. None if it has neither."""
    if not (grid.survey or len(grid.height)):
        return None
    if grid not in _FOUND:
        nowhere = np.zeros((grid.frame.rows, grid.frame.columns), bool)
        survey = grid.survey or Survey(
            grid.frame, grid.frame.resolution, grid.unflatten(grid.height), nowhere, nowhere
        )
        shared = (each for each in _FOUND.values() if each.survey is survey)
        _FOUND[grid] = next(shared, None) or Hazards(survey)
    return _FOUND[grid]
