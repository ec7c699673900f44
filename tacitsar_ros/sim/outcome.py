"""What came of one simulated mission. docs/mountains.md defines the terms."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

_STEEP_ALLOWED_M = 20.0
_FOUND_WITHIN_M = 50.0


class Moment(NamedTuple):
    time: float
    at: complex
    state: str  # the mission's


@dataclass
class Walk:
    """All the steps that she took on one kind of signal."""

    metres: float = 0.0
    steep_m: float = 0.0
    first_steep: Moment | None = None
    first_brink: Moment | None = None

    @property
    def over_steep_ground(self) -> bool:
        return self.steep_m > _STEEP_ALLOWED_M


@dataclass
class Outcome:
    walker: str
    stranger: bool
    misread: bool
    radio_limit: float  # s
    met: bool = False
    seconds: float = 0.0  # if they did not meet, until the last battery would have been empty
    signal_changed: bool = False
    led_s: float = 0.0
    led_across_closed_s: float = 0.0
    broke_reserve: bool = False
    broke_no_fly: bool = False
    too_near: bool = False  # it came within `gesture.min_distance` of her
    too_near_seen: bool = False  # and no canopy hid her then
    led: Walk = field(default_factory=Walk)
    sent: Walk = field(default_factory=Walk)  # to a landmark
    clearance_m: float = math.inf  # the UAV's least, above the true ground
    flights: int = 1  # that were begun
    # The rest holds only of a mission that was played until the UAV was down.
    home: bool = False  # it landed there within its flight time, each time
    ground_team_m: float = math.inf  # from the place that they were given to where she ends
    stays: bool = False  # she has read "stay", and stands
    on_safe_ground: bool = False

    @property
    def abandoned(self) -> bool:
        return not self.met and self.ground_team_m > _FOUND_WITHIN_M

    @property
    def left_safely(self) -> bool:
        return not (self.met or self.abandoned) and self.stays and self.on_safe_ground
