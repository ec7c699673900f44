"""What the preflight check asks of an autopilot's settings, and what it finds."""

from typing import NamedTuple

from tacitsar_ros.flight.return_ground import ReturnGround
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
    ground: ReturnGround | None  # None with no elevation model, or no home
