"""Frames for a ring of LEDs. LED 0 is at the nose, and numbers rise anticlockwise from above."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tacitsar_ros.core.arrays import Bytes
from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Number

# Okabe and Ito's set, which stays distinct under the common kinds of colour blindness.
COLOURS = (
    (230, 159, 0),
    (86, 180, 233),
    (0, 158, 115),
    (240, 228, 66),
    (0, 114, 178),
    (213, 94, 0),
    (204, 121, 167),
)


@dataclass(frozen=True, kw_only=True)
class LightSettings(Section):
    prefix: ClassVar[str] = "leds."

    count: int = setting(24, Number(4, 1024, whole=True), "LEDs in the ring.")
    period: float = setting(1.5, Number(0.4, 60), "Of one sweep; slow enough not to flash.", "s")
    first_angle: float = setting(
        0.0, Number(-360, 360), "Of LED 0, anticlockwise from the nose.", "degrees"
    )


def ring_frame(
    settings: LightSettings, index: int, direction_rad: float | None, time_s: float
) -> Bytes:
    """One row of red, green and blue.

    The side at `direction_rad` from the nose stays lit, and two pulses run to it from the far side.
    With no direction the whole ring glows, as a wrong arrow is worse than none.
    """
    if direction_rad is None:
        brightness = np.full(settings.count, 0.4)
    else:
        angles = (
            math.radians(settings.first_angle)
            + np.arange(settings.count) * math.tau / settings.count
        )
        away = np.abs((angles - direction_rad + math.pi) % math.tau - math.pi)
        width = max(math.tau / settings.count, math.radians(25))
        pulse = math.pi * (1 - time_s / settings.period % 1)
        brightness = np.maximum(1 - away / width, 0.5 * (1 - np.abs(away - pulse) / width)).clip(0)
        brightness /= brightness[away.argmin()]
    frame: Bytes = (
        np.outer(brightness.clip(0, 1), COLOURS[index % len(COLOURS)]).round().astype(np.uint8)
    )
    return frame


def follow_frame(settings: LightSettings, time_s: float) -> Bytes:
    """Two white arcs that circle the ring, as a beacon does. No other signal turns."""
    angles = np.arange(settings.count) * math.tau / settings.count
    brightness = np.cos(angles - math.pi * time_s / settings.period) ** 4
    frame: Bytes = np.outer(brightness, (255, 255, 255)).round().astype(np.uint8)
    return frame
