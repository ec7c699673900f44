"""What the preflight check asks of an autopilot's settings, and what it finds."""

from typing import NamedTuple

from tacitsar_ros.flight.settings import FlightSettings


class Finding(NamedTuple):
    topic: str
    good: bool
    text: str


class Job(NamedTuple):
    """What the autopilot's settings must suit."""

    settings: FlightSettings
    reserve_s: float
    altitude_m: float
    rise_m: float | None  # of the ground above home, where that is known
