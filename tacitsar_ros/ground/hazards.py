"""What she must not be led into, as named layers at the data's own resolution."""

import math
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.survey import Survey

CLIFF, STEEP, WATER, FALL = "cliff", "steep ground", "water", "slope above a drop"
STEEP_DEG, CLIFF_DEG = 35.0, 45.0
COARSE_M = 10.0  # a larger pixel can hide a cliff
_SLOPE_OVER_M = 10.0
# A slip on ground this steep may run on to a cliff or to water, from this far above it.
_SLIDES_DEG, _RUNS_ON_M = 28.0, 25.0
# A wall is too narrow to show in a slope that is taken over 10 m.
_WALL_DEG, _WALL_OVER_M = 50.0, 2.5


class Hazards:
    def __init__(self, survey: Survey) -> None:
        self.survey, self.frame = survey, survey.frame
        self.is_coarse = survey.pixel_m > COARSE_M
        self._metres: dict[str, Array] = {}

    def rises(self, cells: int) -> list[Array]:
        """To the ground so many cells east, west, north and south, over the run."""
        height, run_m = self.survey.height, cells * self.frame.resolution
        wide, (rows, columns) = np.pad(height, cells, mode="edge"), height.shape
        corners = (cells, 2 * cells), (cells, 0), (2 * cells, cells), (0, cells)
        return [(wide[a : a + rows, b : b + columns] - height) / run_m for a, b in corners]

    @cached_property
    def slope(self) -> Array:
        """In degrees, over 10 m or two pixels; NaN beside a void."""
        east, west, north, south = self.rises(
            max(round(_SLOPE_OVER_M / 2 / self.frame.resolution), 1)
        )
        found: Array = np.degrees(np.arctan(np.hypot(east - west, north - south) / 2))
        return found

    @cached_property
    def _cliff(self) -> Flags:
        rises = self.rises(math.ceil(_WALL_OVER_M / self.frame.resolution))
        wall = np.fmax.reduce(np.abs(rises)) > math.tan(math.radians(_WALL_DEG))
        found: Flags = ((self.slope > CLIFF_DEG) | wall) & ~self.survey.ways
        return found

    def _above(self, hazard: Flags) -> Flags:
        height, side = self.survey.height, 2 * round(_RUNS_ON_M / self.frame.resolution) + 1
        lowest = ndimage.minimum_filter(
            np.where(hazard & np.isfinite(height), height, np.inf), side
        )
        found: Flags = lowest < height - 1
        return found

    @cached_property
    def above_a_drop(self) -> Flags:
        """Where a cliff lies near by, and lower down."""
        return self._above(self._cliff)

    @cached_property
    def layers(self) -> dict[str, Flags]:
        """The worst first. No cell is in two."""
        free = ~(self._cliff | self.survey.ways)
        water = self.survey.water & free
        steep = (self.slope > STEEP_DEG) & free & ~water
        slides = (self.slope > _SLIDES_DEG) & free & ~water & ~steep
        fall = slides & (self.above_a_drop | self._above(water))
        return {CLIFF: self._cliff, WATER: water, STEEP: steep, FALL: fall}

    def read(self, values: Array, points: object) -> Array:
        """A layer's value at each row of x and y; off the survey, that at its edge."""
        column, row = self.frame.to_grid(*np.reshape(np.asarray(points, float), (-1, 2)).T)
        rows, columns = values.shape
        found: Array = values[
            row.clip(0, rows - 1).astype(np.intp), column.clip(0, columns - 1).astype(np.intp)
        ]
        return found

    def distances(self, name: str) -> Array:
        """Metres from each cell to the nearest of one hazard; infinite if there is none."""
        if name not in self._metres:
            layer = self.layers[name]
            cells = (
                ndimage.distance_transform_edt(~layer)
                if layer.any()
                else np.full(layer.shape, np.inf)
            )
            self._metres[name] = ((cells - 0.5).clip(0) * self.frame.resolution).astype(np.float32)
        return self._metres[name]

    def metres_to(self, name: str, points: object) -> Floats:
        return self.read(self.distances(name), points).astype(float)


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
