"""Turns the planner's maps and parameters into a briefing. This runs on the planning thread."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tacitsar_ros.core.game.scenario import Scenario, Uav
from tacitsar_ros.core.settings import Settings
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.walkers.rescuee import Rescuee
from tacitsar_ros.formats.degrees import meeting_place_on, on_elevation, to_map
from tacitsar_ros.formats.scenario.examples import find_file
from tacitsar_ros.formats.shapes.places import read_places
from tacitsar_ros.formats.terrain_paths import with_files
from tacitsar_ros.ground.occupancy import Occupancy, occupancy_grid, under_live_maps
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.nodes.common.estimate import Estimate
from tacitsar_ros.settings.coordinates import LatLon

if TYPE_CHECKING:
    from tacitsar_ros.ground.landscape import Landscape
    from tacitsar_ros.ground.layers import Layers


@dataclass(frozen=True, eq=False)
class Orders:
    """A copy of the inputs that seldom change, to be read while new ones arrive."""

    maps: dict[str, Occupancy]
    ground: Grid | None  # a scenario's, for when there is no `map` and no elevation
    terrain: TerrainSettings
    landmarks: dict[str, Any]
    landmarks_file: str
    planner: dict[str, Any]
    uav: Uav
    rescuee: Rescuee
    mission: MissionSettings
    motion: MotionSettings
    gesture: GestureSettings
    flown: bool
    doubts: tuple[str, ...]  # of the maps


def _grid_of(orders: Orders) -> Grid:
    maps = orders.maps
    if orders.ground and "map" not in maps:
        return under_live_maps(orders.ground, orders.terrain, maps)
    return occupancy_grid(maps["map"], orders.terrain, maps.get("uav_map"), maps.get("meeting_map"))


class Briefer:
    """Keeps what it has read, and the same `Grid`, for as long as their sources stay the same."""

    def __init__(self) -> None:
        self._landscape: tuple[object, Landscape] | None = None
        self._layers: tuple[object, Layers] | None = None
        self._grid: tuple[object, Grid] | None = None
        self._warnings: list[str] = []

    def _window(
        self, orders: Orders, landmarks: dict[str, Any], movers: list[Estimate]
    ) -> "Layers":
        from tacitsar_ros.formats.landscape import read_landscape  # GDAL is slow to load
        from tacitsar_ros.ground.mission_window import mission_layers

        source = orders.terrain, bool(landmarks)
        if self._landscape is None or self._landscape[0] != source:
            self._warnings, files = [], with_files(orders.terrain, find_file)
            self._landscape = (
                source,
                read_landscape(files, self._warnings, has_landmarks=bool(landmarks)),
            )
        land = self._landscape[1]
        uav, her = (
            on_elevation(each.at, each.topic, land) if isinstance(each.at, LatLon) else each.at
            for each in movers
        )
        places = [on_elevation(at, f"landmarks.{name}", land) for name, at in landmarks.items()]
        places += meeting_place_on(land, orders.mission.meeting_place, her)
        key = land, places
        if not (
            self._layers
            and self._layers[0] == key
            and all(self._layers[1].frame.covers(*at) for at in (uav, her))
        ):
            self._layers = key, mission_layers(land, uav, her, places, self._warnings)
        return self._layers[1]

    def brief(self, orders: Orders, uav: Estimate, her: Estimate) -> Briefing:
        maps, landmarks = orders.maps, orders.landmarks
        warnings = list(orders.doubts)
        if orders.landmarks_file:
            landmarks = read_places(find_file(orders.landmarks_file), warnings) | landmarks
        layers = self._window(orders, landmarks, [uav, her]) if orders.terrain.elevation else None
        key = maps, with_files(orders.terrain, find_file), layers
        if self._grid is None or self._grid[0] != key:
            self._grid = key, layers.grid(maps) if layers else _grid_of(orders)
        grid = self._grid[1]
        placed = {
            name: to_map(at, f"landmarks.{name}", grid.georeference, grid.frame.covers)
            for name, at in landmarks.items()
        }
        settings = Settings.for_rescue(grid.frame.extent, grid.frame.resolution, **orders.planner)
        noted = tuple(dict.fromkeys(warnings + self._warnings * bool(layers)))
        scenario = Scenario(grid, orders.uav, orders.rescuee, placed, settings, warnings=noted)
        return Briefing(
            scenario,
            orders.mission,
            orders.motion,
            orders.gesture,
            orders.flown,
            orders.terrain.origin_alt or 0.0,
            bool(orders.doubts),
        )


def placed(estimate: Estimate, briefing: Briefing) -> tuple[float, float, float]:
    """An estimate's x, y and z in the map frame."""
    if not isinstance(estimate.at, LatLon):
        return estimate.at[0], estimate.at[1], estimate.z
    x, y = to_map(
        estimate.at, estimate.topic, briefing.grid.georeference, briefing.grid.frame.covers
    )
    return x, y, estimate.z - briefing.origin_alt
