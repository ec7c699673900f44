"""Reads the `terrain` section of a scenario, and places the scenario's positions on it."""

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from tacitsar_ros.core.terrain.base import Terrain
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.formats.degrees import meeting_place_on, on_elevation, to_map
from tacitsar_ros.formats.documents import keyed, section_arguments
from tacitsar_ros.formats.files import existing, inside
from tacitsar_ros.formats.rasters.nav2 import read_map
from tacitsar_ros.formats.scenario.drawn_terrain import read_cells, read_graph
from tacitsar_ros.formats.terrain_paths import with_files
from tacitsar_ros.ground.occupancy import occupancy_grid
from tacitsar_ros.ground.settings import FILES, TerrainSettings
from tacitsar_ros.settings.coordinates import LatLon, to_place
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Text

_MAPS = ("map", "uav_map", "meeting_map")
_OPTIONS = {
    "cells": ("legend", "resolution", "neighbours"),
    "graph": ("positions", "no_meeting"),
    "map": (*_MAPS[1:], "neighbours", "max_cost", "uncertainty", "unknown", "origin"),
    "elevation": (
        *("max_meeting_slope", "max_walking_slope", "uncertainty", "resolution", "trail_cost"),
        *("trail_time", "origin", "crs", "elevation_unit", "level_is_water", "land_cover_legend"),
        *FILES[1:],
    ),
}
# This far east of the origin, the frame's north is 0.2 degrees off true at middle latitudes.
_OWN_ORIGIN_FROM_M = 25_000


class Placed(NamedTuple):
    terrain: Terrain
    settings: TerrainSettings
    positions: dict[str, Any]  # by key: the UAV's, hers, then each landmark's


class TerrainSection:
    def __init__(self, value: Any, folder: Path, warnings: list[str]) -> None:
        known = [*_OPTIONS, *(key for options in _OPTIONS.values() for key in options)]
        self._given = given = keyed(value, "terrain.", known)
        self._folder, self._warnings = folder, warnings
        kinds = [kind for kind in _OPTIONS if kind in given]
        if len(kinds) != 1:
            raise InvalidInput(f"terrain must have exactly one of {', '.join(_OPTIONS)}.")
        self.kind = kinds[0]
        for key in given:
            if key not in (self.kind, *_OPTIONS[self.kind]):
                raise InvalidInput(
                    f"terrain.{key} does not apply to '{self.kind}', whose options are "
                    f"{', '.join(_OPTIONS[self.kind])}."
                )
        if isinstance(given.get("land_cover_table"), dict):
            given["land_cover_table"] = json.dumps(given["land_cover_table"])
        if isinstance(given.get("origin"), str):
            given["origin"] = to_place(given["origin"], "terrain.origin")._asdict()
        others = ("cells", "legend", "graph", *_OPTIONS["graph"], *_MAPS)
        settings = TerrainSettings(**section_arguments(TerrainSettings, given, others))
        if self.kind == "elevation" and not settings.elevation:
            raise InvalidInput("terrain.elevation is empty; give a raster's path.")
        self._settings = with_files(settings, lambda name: existing(name, folder))

    def place(self, positions: dict[str, Any], meeting_place: Any = None) -> Placed:
        """Read the terrain that these positions need."""
        given, settings = self._given, self._settings
        if self.kind == "graph":
            graph = read_graph(given["graph"], given.get("positions"), given.get("no_meeting"))
            return Placed(graph, settings, positions)
        if self.kind == "elevation":
            return self._on_elevation(positions, meeting_place)
        grid = (
            self._map()
            if self.kind == "map"
            else read_cells(given["cells"], given.get("legend"), settings)
        )
        placed = {
            key: to_map(at, key, grid.georeference, grid.frame.covers)
            for key, at in positions.items()
        }
        return Placed(grid, settings, placed)

    def _map(self) -> Grid:
        maps = {}
        for key in _MAPS:
            if key in self._given:
                with inside(f"terrain.{key}"):
                    path = existing(Text().read(self._given[key], "the path"), self._folder)
                maps[key] = read_map(path, self._warnings)
        return occupancy_grid(
            maps["map"], self._settings, maps.get("uav_map"), maps.get("meeting_map")
        )

    def _on_elevation(self, positions: dict[str, Any], meeting_place: Any) -> Placed:
        from tacitsar_ros.formats.landscape import read_landscape
        from tacitsar_ros.formats.rasters.elevation_model import (
            ElevationModel,  # GDAL is slow to load
        )
        from tacitsar_ros.ground.mission_window import mission_layers

        settings, her = self._settings, positions["rescuee.at"]
        if not settings.origin and all(isinstance(at, LatLon) for at in positions.values()):
            model = ElevationModel(settings, [])
            if (
                model.local
                and model.holds(her)
                and not math.hypot(*model.local.to_xy(*her)) < _OWN_ORIGIN_FROM_M
            ):
                lon = (round(her.lon, 2) + 180) % 360 - 180
                settings = replace(settings, origin_lat=round(her.lat, 2), origin_lon=lon)
        landscape = read_landscape(settings, self._warnings, has_landmarks=len(positions) > 2)
        placed = {key: on_elevation(at, key, landscape) for key, at in positions.items()}
        uav, her, *landmarks = placed.values()
        landmarks += meeting_place_on(landscape, meeting_place, her)
        return Placed(
            mission_layers(landscape, uav, her, landmarks, self._warnings).grid(), settings, placed
        )
