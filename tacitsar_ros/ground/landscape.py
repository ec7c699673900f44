"""Terrain from an elevation model, with any land cover, features and live maps on top."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.ground.occupancy import BLOCKED, NO_MEETING_FROM, Occupancy, occupancy_costs
from tacitsar_ros.formats.rasters.elevation_model import ElevationModel
from tacitsar_ros.formats.rasters.land_cover import Cover, read_cover, read_table
from tacitsar_ros.ground.features import KINDS, Features
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.settings.errors import InvalidInput

_MEETING_SLOPE_DEG = 10.0


def slope_degrees(height: Array, resolution: float) -> Array:
    """The steepness of each cell; NaN beside a void."""
    north, east = np.gradient(height, resolution)
    slope: Array = np.degrees(np.arctan(np.hypot(east, north)))
    return slope


@dataclass(frozen=True, eq=False)
class Layers:
    """One window of a landscape."""

    frame: Frame
    height: Floats
    cover: Cover
    no_fly: Flags
    local: LocalFrame | None
    settings: TerrainSettings
    trail: Flags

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
        return Grid(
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


class Landscape:
    """The files that some settings name, by paths that need no further search."""

    def __init__(
        self, settings: TerrainSettings, warnings: list[str], *, has_landmarks: bool = True
    ) -> None:
        self.settings, self._warnings = settings, warnings
        self.meeting_slope = settings.max_meeting_slope
        if self.meeting_slope is None and (has_landmarks or not settings.meeting_areas):
            self.meeting_slope = _MEETING_SLOPE_DEG
        self.model = ElevationModel(settings, warnings)
        self.local = self.model.local
        self._table = read_table(settings.land_cover_table, settings.uncertainty, warnings)
        self._features: dict[str, Features] = {}
        for key in KINDS:
            if name := getattr(settings, key):
                if self.local is None:
                    raise InvalidInput(
                        f"terrain.{key} needs a georeferenced elevation; set terrain.crs."
                    )
                self._features[key] = Features(Path(name), key, self.local, self.covers, warnings)

    def covers(self, x: float, y: float) -> bool:
        west, south, east, north = self.model.bounds
        return bool(west <= x <= east and south <= y <= north)

    def drawn(self, key: str, frame: Frame) -> Flags:
        """The cells of the trails, the no-fly zones or the meeting areas."""
        if key not in self._features:
            return np.zeros((frame.rows, frame.columns), bool)
        return self._features[key].onto(frame, touched=key != "meeting_areas")

    def nearest_area(self, at: tuple[float, float]) -> list[tuple[float, float]]:
        """The nearest corner of a meeting area, if she must be led to one."""
        corners = self._features["meeting_areas"].corners if self.meeting_slope is None else []
        return sorted(
            (each for each in corners if self.covers(*each)), key=lambda each: math.dist(each, at)
        )[:1]

    def inside_no_fly(self, frame: Frame) -> Flags:
        """The cells that lie wholly in a no-fly zone, or nearly."""
        found: Flags = ndimage.binary_erosion(
            self.drawn("no_fly", frame), np.ones((3, 3)), border_value=1
        )
        return found

    def _without_dry(self, lakes: Flags, frame: Frame, stood_on: Iterable[Any]) -> Flags:
        """A level patch with her or a landmark well inside is no open water."""
        patches, deep = ndimage.label(lakes)[0], ndimage.binary_erosion(lakes, iterations=2)
        for at in stood_on:
            column, row = frame.to_grid(*at)
            if frame.holds(column, row) and deep[int(row), int(column)]:
                lakes = lakes & (patches != patches[int(row), int(column)])
                self._warnings.append(
                    f"({at[0]:.0f}, {at[1]:.0f}) lies in an exactly level hollow, which is taken to "
                    "be dry; check that it is no lake."
                )
        if lakes.any():
            self._warnings.append(
                "Exactly level hollows are taken for lakes: she does not cross them, and they do "
                "not meet there. Give terrain.land_cover, or set terrain.level_is_water."
            )
        return lakes

    def layers(self, frame: Frame, stood_on: Iterable[Any] = ()) -> Layers:
        settings, water = self.settings, self.settings.level_is_water
        height, lakes = self.model.surface(
            frame, not settings.land_cover if water is None else water
        )
        height = height.astype(float)
        if water is None and lakes.any():
            lakes = self._without_dry(lakes, frame, stood_on)
        slope, widen = slope_degrees(height, frame.resolution), 1 + settings.uncertainty
        ones = np.ones(height.shape)
        cover = Cover(ones, ones * widen, ones > 0, ones < 0)
        if settings.land_cover:
            cover = read_cover(settings, self._table, self.local, frame, self._warnings)
        walkable = (slope <= settings.max_walking_slope) & ~lakes
        # A trail bridges water, and crosses steep ground by whichever steps are not steep.
        trail = self.drawn("trails", frame) & np.isfinite(height)
        low, high = (
            np.where(trail, on_trail, np.where(walkable, cost, np.inf))
            for cost, on_trail in (
                (cover.low, settings.trail_cost),
                (cover.high, settings.trail_cost * widen),
            )
        )
        # Resampling repeats the last pixel at an edge or a void, which makes any slope look level.
        rim = math.ceil(self.model.pixel_m / 2 / frame.resolution)
        sound = ndimage.minimum_filter(np.isfinite(height), 2 * rim + 1, mode="constant")
        meet = (
            cover.meet
            & ~lakes
            & sound
            & (slope <= (-1 if self.meeting_slope is None else self.meeting_slope))
        )
        meet |= self.drawn("meeting_areas", frame)
        cover = Cover(low, high, meet, cover.canopy & ~meet)
        return Layers(
            frame, height, cover, self.drawn("no_fly", frame), self.local, settings, trail
        )
