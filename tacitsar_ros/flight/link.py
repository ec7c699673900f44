"""What the flight sequence needs from an autopilot. A new autopilot is one subclass of `Link`."""

import math
from abc import ABC, abstractmethod
from collections import deque
from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.flight.frames import Origin, north_east_m


class Mode(Enum):
    OFFBOARD = "Offboard"
    HOLD = "Hold"
    PILOTED = "a piloted mode"
    AUTOMATIC = "an automatic mode, such as Return or Land"


# PX4's commands, which are the same on both links: (number, parameters).
SELECT_OFFBOARD = 176, (1.0, 6.0, 0.0)
SELECT_HOLD = 176, (1.0, 4.0, 3.0)
SELECT_RETURN = 176, (1.0, 4.0, 5.0)
SELECT_LAND = 176, (1.0, 4.0, 6.0)
ARM = 400, (1.0, 0.0, 0.0)
RELEASE = 211, (1.0, 0.0, 0.0)
Command = tuple[int, tuple[float, float, float]]

RESULTS = (
    "accepted",
    "rejected for now",
    "denied",
    "unsupported",
    "failed",
    "in progress",
    "cancelled",
)
BATTERY, GEOFENCE = "a critically low battery", "a geofence breach"
_SILENT_S = 3.0  # it could have restarted in this time
_AIRBORNE_M = 3.0


@dataclass
class Battery:
    heard: float = -math.inf
    charge: float | None = None  # from 0 to 1
    seconds: float | None = None  # PX4's estimate, if it knows the capacity


@dataclass
class Vehicle:
    """What the autopilot last reported. `*_heard` are on the caller's clock."""

    mode: Mode | None = None
    mode_number: int = -1  # tells apart the modes that `Mode` groups
    armed: bool = False
    failsafe: bool = False
    faults: set[str] = field(default_factory=set)  # that last, and that PX4 has a failsafe for
    unhealthy: list[str] = field(default_factory=list)
    landed: bool | None = None  # None until it has said
    status_heard: float = -math.inf
    position_heard: float = -math.inf
    position_gap_s: float = 0.0  # the mean time between positions
    clock_s: float = 0.0  # the autopilot's own, which runs fast in simulation
    ned: Floats = field(default_factory=lambda: np.zeros(3))
    velocity_ned: Floats = field(default_factory=lambda: np.zeros(3))
    yaw_ned_rad: float = 0.0
    origin: Origin | None = None
    home: Origin | None = None
    shift_ned: Floats = field(default_factory=lambda: np.zeros(3))  # by all resets while armed
    resets: int | None = None
    restarts: int = 0
    battery: Battery = field(default_factory=Battery)
    wind_ned: tuple[float, float] = (0.0, 0.0)
    parameters: dict[str, float] = field(default_factory=dict)  # those that this link can read
    answers: dict[int, tuple[float, str]] = field(default_factory=dict)  # the last, by command
    remarks: deque[tuple[float, str]] = field(default_factory=lambda: deque(maxlen=16))

    @property
    def on_ground(self) -> bool:
        """If it does not say, it is taken to be there until it is well above its origin."""
        return not self.armed or (
            self.ned[2] > -_AIRBORNE_M if self.landed is None else self.landed
        )

    @property
    def home_ned(self) -> Floats | None:
        if self.home is None or self.origin is None:
            return None
        return np.array([*north_east_m(self.origin, *self.home[:2]), self.origin[2] - self.home[2]])

    @property
    def fence(self) -> tuple[float, float]:
        """How far from home, and how far above it, PX4 lets it go; 0 for no limit that is known."""
        acts = self.parameters.get("GF_ACTION", 0) > 1  # more than a warning
        reach, ceiling = (
            self.parameters.get(f"GF_MAX_{each}_DIST", 0) * acts for each in ("HOR", "VER")
        )
        return reach, ceiling

    @property
    def outside_fence(self) -> bool:
        if (home := self.home_ned) is None:
            return False
        gaps = math.dist(self.ned[:2], home[:2]), home[2] - self.ned[2]
        return any(0 < limit < gap for limit, gap in zip(self.fence, gaps, strict=True))

    def said_since(self, time: float, command: Command) -> str:
        """Why it may have refused a command."""
        heard, result = self.answers.get(command[0], (-math.inf, ""))
        words = list(dict.fromkeys(text for when, text in self.remarks if when >= time))
        words += [f"it answered '{result}'"] * (heard >= time and result != RESULTS[0])
        words += [f"it finds fault with its {' and '.join(self.unhealthy)}"] * bool(self.unhealthy)
        return "; ".join([*words, *sorted(self.faults)]) or "it gave no reason"

    def move(
        self, now: float, clock_s: float, ned: Floats, velocity_ned: Floats, resets: int | None
    ) -> None:
        """Take a position. Across a reset, whatever motion does not explain is the reset's jump."""
        if not np.all(np.isfinite([ned, velocity_ned])):
            return
        if math.isfinite(gap := now - self.position_heard):
            self.position_gap_s += 0.2 * (min(gap, _SILENT_S) - self.position_gap_s)
            jumped = gap > _SILENT_S and not self.armed and math.dist(ned, self.ned) > _AIRBORNE_M
            if clock_s < self.clock_s - 1 or jumped:
                self.restarts += 1
                self.origin = self.home = self.resets = None
                self.parameters, self.battery, self.shift_ned = {}, Battery(), np.zeros(3)
            elif gap > _SILENT_S:
                self.origin = None  # to be asked for again
        if not self.armed:
            self.shift_ned = np.zeros(3)
        elif None not in (resets, self.resets) and resets != self.resets:
            moved = (velocity_ned + self.velocity_ned) / 2 * (clock_s - self.clock_s)
            self.shift_ned = self.shift_ned + ned - self.ned - moved
        self.position_heard, self.clock_s, self.resets = now, clock_s, resets
        self.ned, self.velocity_ned = ned, velocity_ned


class SteadyClock:
    """Takes the leaps out of timestamps that follow another computer's clock.

    Over DDS, PX4 adds the companion's offset, and drops it for a second whenever the two clocks
    have drifted apart. That is no restart: one of those begins with a silence.
    """

    def __init__(self) -> None:
        self._heard, self._stamp_s, self._leaps_s = -math.inf, 0.0, 0.0

    def seconds(self, now: float, stamp_s: float) -> float:
        gap, step = now - self._heard, stamp_s - self._stamp_s
        if gap < _SILENT_S and not 0 <= step < _SILENT_S:
            self._leaps_s += step - gap
        self._heard, self._stamp_s = now, stamp_s
        return stamp_s - self._leaps_s


class Link(ABC):
    """No method may block: the setpoint stream waits on each."""

    def __init__(self) -> None:
        self.vehicle = Vehicle()
        self.problem = ""  # why it will not fly with what it hears

    @abstractmethod
    def poll(self, now: float) -> None:
        """Bring `vehicle` up to date."""

    @abstractmethod
    def send_setpoint(self, ned: Floats, velocity_ned: Floats, yaw_ned_rad: float) -> None:
        """Send one setpoint, which also keeps Offboard available."""

    @abstractmethod
    def send_command(self, command: Command) -> None:
        """Send a command. An ack proves no change of mode: PX4 accepts some that it then refuses."""

    @abstractmethod
    def source(self, what: str) -> str:
        """Name where the "status" or the "position" should come from."""

    def tell_pilot(self, text: str, urgent: bool) -> None:  # noqa: B027
        """Show a short text in the ground station, if this link can."""

    def close(self) -> None:  # noqa: B027
        """Release what the link holds."""
