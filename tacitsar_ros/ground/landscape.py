"""Terrain from an elevation model, with any land cover, features and live maps on top."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.survey import Survey
from tacitsar_ros.ground.barriers import Barriers
from tacitsar_ros.ground.cover import Cover, LandCover
from tacitsar_ros.ground.crossings import trusted_ways
from tacitsar_ros.ground.elevation import Elevation
from tacitsar_ros.ground.features import Features
from tacitsar_ros.ground.lakes import without_dry
from tacitsar_ros.ground.layers import Layers
from tacitsar_ros.ground.rock import rock_of
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.ground.slope import slope_degrees
from tacitsar_ros.ground.surveying import sampled, survey_frame, without_gaps

_MEETING_SLOPE_DEG = 10.0


class Landscape:
    """Its sources are asked for one frame at a time, so each can be read at any resolution."""

    def __init__(
        self,
        settings: TerrainSettings,
        model: Elevation,
        cover: LandCover | None,
        features: Mapping[str, Features],
        warnings: list[str],
        *,
        has_landmarks: bool = True,
    ) -> None:
        self.settings, self.model, self.local = settings, model, model.local
        self._cover, self._features, self._warnings = cover, features, warnings
        self.meeting_slope = settings.max_meeting_slope
        if self.meeting_slope is None and (has_landmarks or "meeting_areas" not in features):
            self.meeting_slope = _MEETING_SLOPE_DEG

    def covers(self, x: float, y: float) -> bool:
        return self.model.covers(x, y)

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

    def _surface(
        self, frame: Frame, fine: Frame, stood_on: Iterable[Any]
    ) -> tuple[Array, Flags, Flags]:
        """The heights, and the lakes on both frames."""
        asked = self.settings.level_is_water
        wanted = self._cover is None if asked is None else asked
        height, found = self.model.surface(frame, (frame, fine) if wanted else ())
        lakes, water = found or [np.zeros((f.rows, f.columns), bool) for f in (frame, fine)]
        if asked is None and lakes.any():
            level, lakes = lakes, without_dry(lakes, frame, stood_on, self._warnings)
            if (dry := level & ~lakes).any():
                water &= ~sampled(ndimage.maximum_filter(dry, 3), frame, fine)
        return height.astype(float), lakes, water

    def _survey(self, fine: Frame, water: Flags) -> tuple[Survey, Barriers, list[Floats]]:
        """With what bars her way on it, and the lines by which ways cross that."""
        pixel_m, height = max(self.model.pixel_m, fine.resolution), self.model.spot_heights(fine)
        survey = Survey(fine, pixel_m, height, without_gaps(water), np.zeros_like(water))
        cliff, steep = rock_of(survey)
        crossings: list[Floats] = []
        if "trails" in self._features:
            ways, crossings = trusted_ways(self._features["trails"], survey, cliff, steep)
            survey = replace(survey, ways=ways)
        return survey, Barriers((cliff | survey.water) & ~survey.ways, fine), crossings

    def layers(self, frame: Frame, stood_on: Iterable[Any] = ()) -> Layers:
        settings, model = self.settings, self.model
        pixel = model.pixel_at(*frame.to_map(frame.columns / 2, frame.rows / 2))
        fine = survey_frame(pixel, frame, self._cover.pixel_m if self._cover else math.inf)
        height, lakes, water = self._surface(frame, fine, stood_on)
        slope, widen = slope_degrees(height, frame.resolution), 1 + settings.uncertainty
        ones = np.ones(height.shape)
        cover = Cover(ones, ones * widen, ones > 0, ones < 0)
        if self._cover:
            cover, mapped = self._cover.read(frame, fine)
            water |= mapped
        survey, barriers, crossings = self._survey(fine, water)
        # A trail crosses steep ground by whichever steps are not steep.
        trail = self.drawn("trails", frame)
        walkable = (slope <= settings.max_walking_slope) & ~lakes & np.isfinite(cover.low)
        closed, crossing, steps = barriers.closures(frame, walkable | trail, trail, crossings)
        walkable = ~closed & np.isfinite(height)
        trail = (trail | crossing) & walkable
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
            frame,
            height,
            cover,
            self.drawn("no_fly", frame),
            self.local,
            settings,
            trail,
            survey,
            steps,
        )
