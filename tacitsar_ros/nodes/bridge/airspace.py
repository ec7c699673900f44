"""Gathers what the flight bridge must clear, without ever holding up its stream."""

from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame, Georeference
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.formats.geography import LocalFrame
from tacitsar_ros.formats.occupancy import COSTLIEST, UNKNOWN
from tacitsar_ros.formats.terrain_settings import TerrainSettings
from tacitsar_ros.motion.airspace import Airspace, Ground
from tacitsar_ros.nodes.common.map_inputs import MapInputs
from tacitsar_ros.nodes.common.running import RescueNode, find_file
from tacitsar_ros.nodes.common.status import ERROR, WARN, Status
from tacitsar_ros.settings.errors import InvalidInput, TacitsarError


class BridgeAirspace:
    """The live `uav_map`, and the elevation within range of home."""

    def __init__(
        self, node: RescueNode, status: Status, terrain: TerrainSettings, flight: FlightSettings
    ) -> None:
        self._status, self._terrain, self._flight = status, terrain, flight
        terrain = terrain.with_files(find_file)
        self._land = None
        if terrain.elevation:
            from tacitsar_ros.formats.landscape import Landscape  # GDAL is slow to load

            self._land = Landscape(terrain, [])
        local = self._land.local if self._land else terrain.origin and LocalFrame(terrain.origin)
        if local and not self._land and terrain.origin_alt is None:
            raise InvalidInput(
                "terrain.origin.alt is missing; give the ground's height above sea level."
            )
        self.earth: tuple[Georeference, float] | None = (
            (local, terrain.origin_alt or 0.0) if local else None
        )
        self._loading: Future[Airspace] | None = None
        self._fixed: Airspace | None = None if self._land else Airspace()
        self._live: list[tuple[Frame, Flags]] = []
        self._news = True
        status.report(
            "terrain", WARN, None if self._fixed else "Waiting for the terrain around home."
        )
        self._maps = MapInputs(node, status, self._on_map, ("uav_map",))

    def _on_map(self) -> None:
        try:
            self._maps.check_frames(self._flight.map_frame)
        except TacitsarError as error:
            self._status.report("uav_map", ERROR, f"Refused: {error}")
            return
        occupancy = self._maps.maps["uav_map"]
        closed = occupancy.values > COSTLIEST
        if self._terrain.unknown == "blocked":
            closed |= occupancy.values == UNKNOWN
        self._live, self._news = [(occupancy.frame, closed)], True

    def _load(self, home: Floats) -> Airspace:
        assert self._land is not None
        model, (x, y, _) = self._land.model, home
        cell_m = max(min(model.resolution, 30), self._flight.max_range / 1500)
        reach = self._flight.max_range + 2 * cell_m
        box = x - reach, y - reach, x + reach, y + reach
        frame = model.frame(box, cell_m)
        height = model.heights(frame).astype(np.float64) - (self._terrain.origin_alt or 0.0)
        # The planner's cells are another size. It closes all that a zone touches, and this closes
        # only fine ones inside it, so that no good route is refused.
        fine = model.frame(box, min(cell_m, max(1.0, self._flight.max_range / 2000)))
        zones = [(fine, self._land.inside_no_fly(fine))] if self._terrain.no_fly else []
        return Airspace(zones, Ground(frame, height))

    @property
    def ready(self) -> bool:
        return self._fixed is not None

    def news(self, home: Floats) -> Airspace | None:
        """The airspace, if it is known and has changed."""
        if self._fixed is None:
            self._loading = self._loading or ThreadPoolExecutor(1).submit(self._load, home)
            if not self._loading.done():
                return None
            if error := self._loading.exception():
                self._status.report("terrain", ERROR, f"No terrain, so no flight: {error}")
                return None
            self._fixed = self._loading.result()
            self._status.report("terrain", WARN, None)
        if not self._news:
            return None
        self._news = False
        return Airspace([*self._fixed.no_fly, *self._live], self._fixed.ground)
