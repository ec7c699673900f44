"""What the bridge must clear, read from the terrain's files."""

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.motion.airspace import Airspace, Ground
from tacitsar_ros.settings.errors import InvalidInput


class TerrainFiles:
    def __init__(self, terrain: TerrainSettings, range_m: float) -> None:
        self._terrain, self._range_m = terrain, range_m
        self._land = None
        if terrain.elevation:
            from tacitsar_ros.formats.landscape import read_landscape  # GDAL is slow to load

            self._land = read_landscape(terrain, [])
        local = self._land.local if self._land else terrain.origin and LocalFrame(terrain.origin)
        if local and not self._land and terrain.origin_alt is None:
            raise InvalidInput(
                "terrain.origin.alt is missing; give the ground's height above sea level."
            )
        self.earth: tuple[Georeference, float] | None = (
            (local, terrain.origin_alt or 0.0) if local else None
        )

    def airspace(self, home: Floats) -> Airspace:
        """Within range of home. This takes a while."""
        if self._land is None:
            return Airspace()
        model, (x, y, _) = self._land.model, home
        cell_m = max(min(model.resolution, 30), self._range_m / 1500)
        reach = self._range_m + 2 * cell_m
        box = x - reach, y - reach, x + reach, y + reach
        frame = model.frame(box, cell_m)
        height = model.heights(frame).astype(np.float64) - (self._terrain.origin_alt or 0.0)
        # The planner's cells are another size. It closes all that a zone touches, and this closes
        # only fine ones inside it, so that no good route is refused.
        fine = model.frame(box, min(cell_m, max(1.0, self._range_m / 2000)))
        zones = [(fine, self._land.inside_no_fly(fine))] if self._terrain.no_fly else []
        return Airspace(zones, Ground(frame, height))
