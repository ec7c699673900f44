"""Gathers what the flight bridge must clear, without ever holding up its stream."""

from concurrent.futures import Future, ThreadPoolExecutor

from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.flight.terrain_files import TerrainFiles
from tacitsar_ros.formats.scenario.examples import find_file
from tacitsar_ros.formats.terrain_paths import with_files
from tacitsar_ros.ground.occupancy import COSTLIEST, UNKNOWN
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.motion.airspace import Airspace, airspace_of
from tacitsar_ros.nodes.common.map_inputs import MapInputs
from tacitsar_ros.nodes.common.parameters import Parameters
from tacitsar_ros.nodes.common.running import RescueNode
from tacitsar_ros.nodes.common.status import Status
from tacitsar_ros.settings.errors import TacitsarError


class BridgeAirspace:
    """The live `uav_map`, and the elevation within range of home."""

    def __init__(self, node: RescueNode, status: Status, parameters: Parameters) -> None:
        terrain, flight = parameters.section(TerrainSettings), parameters.section(FlightSettings)
        drawn = airspace_of(ground, 0.0) if (ground := parameters.drawn_ground) else Airspace()
        self._status, self._terrain, self._flight = status, terrain, flight
        terrain = with_files(terrain, find_file)
        self.files = TerrainFiles(terrain, flight.max_range)
        self._loading: Future[Airspace] | None = None
        self._fixed: Airspace | None = None if terrain.elevation else drawn
        self._live: list[tuple[Frame, Flags]] = []
        self._news = True
        status.alert("terrain", None if self._fixed else Flight.AWAITS_TERRAIN())
        self._maps = MapInputs(node, status, self._on_map, ("uav_map",))

    def _on_map(self) -> None:
        try:
            self._maps.check_frames(self._flight.map_frame)
        except TacitsarError as error:
            self._status.alert("uav_map", Flight.NO_FLY_MAP_REFUSED(error))
            return
        occupancy = self._maps.maps["uav_map"]
        closed = occupancy.values > COSTLIEST
        if self._terrain.unknown == "blocked":
            closed |= occupancy.values == UNKNOWN
        self._live, self._news = [(occupancy.frame, closed)], True

    @property
    def ready(self) -> bool:
        return self._fixed is not None

    def report_doubts(self) -> None:
        self._maps.doubts()

    def news(self, home: Floats) -> Airspace | None:
        """The airspace, if it is known and has changed."""
        if self._fixed is None:
            self._loading = self._loading or ThreadPoolExecutor(1).submit(self.files.airspace, home)
            if not self._loading.done():
                return None
            if error := self._loading.exception():
                self._status.alert("terrain", Flight.NO_TERRAIN(error))
                return None
            self._fixed = self._loading.result()
            self._status.alert("terrain")
        if not self._news:
            return None
        self._news = False
        return Airspace([*self._fixed.no_fly, *self._live], self._fixed.ground)
