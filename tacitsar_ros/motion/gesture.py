"""The motion that says "that way": rise and sink to be noticed, then draw away, repeatedly.

Viewers read a drone that retreats from them as "follow", and one that crosses their view as "way
blocked" (Bevins and Duncan, 2021). So the gesture stays on the line from her to the landmark.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Number

# Shares of her distance from the UAV, so that the gesture looks the same size from anywhere.
_BOB, _STROKE = 0.15, 0.4


@dataclass(frozen=True, kw_only=True)
class GestureSettings(Section):
    prefix: ClassVar[str] = "gesture."

    repeats: int = setting(
        3, Number(0, 20, whole=True), "Strokes towards the landmark; 0 flies no gesture."
    )
    min_distance: float = setting(10.0, Number(1, 500), "Kept from her, measured level.", "m")
    max_distance: float = setting(
        40.0,
        Number(2, 1000),
        "It comes at least this near before it begins, if that leaves room for her next steps.",
        "m",
    )
    speed: float = setting(4.0, Number(0.1, 20), "Of a stroke; it drifts back at half that.", "m/s")


def station(
    uav: Floats, her: Floats, landmark: Floats, least_m: float, settings: GestureSettings
) -> tuple[Floats, Floats]:
    """Where the gesture begins, and the unit vector towards the landmark."""
    bearing = math.atan2(landmark[1] - her[1], landmark[0] - her[0])
    towards = np.array([math.cos(bearing), math.sin(bearing)])
    distance = max(min(math.dist(uav[:2], her), settings.max_distance), least_m)
    return her + distance * towards, towards


def sizes(distance_m: float, altitude_m: float) -> tuple[float, float]:
    """The height of the bob and the length of a stroke."""
    slant = math.hypot(distance_m, altitude_m)
    return _BOB * slant, _STROKE * slant


def strokes(stroke_m: float, settings: GestureSettings) -> Iterator[tuple[float, float, float]]:
    """Yield each move along the line as (from, to, speed). Coming only half back, it leads her on."""
    for repeat in range(settings.repeats):
        begin = repeat * stroke_m / 2
        if repeat:
            yield begin + stroke_m / 2, begin, settings.speed / 2
        yield begin, begin + stroke_m, settings.speed
