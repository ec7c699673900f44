"""What the flight sequence needs from an autopilot. A new autopilot is one subclass of `Link`."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.flight.findings import Finding, Job
from tacitsar_ros.flight.frames import Origin
from tacitsar_ros.mission.seam import Load

SILENT_S = 3.0  # it could have restarted in this time
_AIRBORNE_M = 3.0
_RELEASE_WITHIN_S = 8.0


class Verb(Enum):
    """All that an autopilot is ever told to do, besides following setpoints."""

    TAKE_CONTROL = auto()  # follow our setpoints
    HOLD = auto()
    RETURN = auto()
    LAND = auto()
    ARM = auto()
    RELEASE = auto()


class Answer(Enum):
    ACCEPTED = "accepted"
    IN_PROGRESS = "in progress"
    NOT_NOW = "rejected for now"
    DENIED = "denied"
    UNSUPPORTED = "unsupported"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Mode(Enum):
    OFFBOARD = "Offboard"  # it follows our setpoints
    HOLD = "Hold"
    PILOTED = "a piloted mode"
    AUTOMATIC = "an automatic mode, such as Return or Land"


class Trouble(Enum):
    """A lasting cause for which the autopilot has a failsafe."""

    BATTERY = "a critically low battery"
    BAD_BATTERY = "an unhealthy battery"
    GEOFENCE = "a geofence breach"
    WIND = "too much wind"
    FLIGHT_TIME = "reached its limit on the flight time"
    MOTOR = "a failed motor"
    CRITICAL = "a critical failure"


@dataclass
class Battery:
    heard: float = -math.inf
    charge: float | None = None  # from 0 to 1
    seconds: float | None = None  # the autopilot's estimate, if it knows the capacity


@dataclass
class Vehicle:
    """What the autopilot last reported. `*_heard` are on the caller's clock."""

    mode: Mode | None = None
    mode_number: int = -1  # tells apart the modes that `Mode` groups
    armed: bool = False
    failsafe: bool = False
    faults: set[Trouble] = field(default_factory=set)
    unhealthy: list[str] = field(default_factory=list)
    landed: bool | None = None  # None until it has said
    status_heard: float = -math.inf
    position_heard: float = -math.inf
    position_valid: bool | None = None  # None while it does not say
    position_gap_s: float = 0.0  # the mean time between positions
    clock_s: float = 0.0  # the autopilot's own, which runs fast in simulation
    ned: Floats = field(default_factory=lambda: np.zeros(3))
    velocity_ned: Floats = field(default_factory=lambda: np.zeros(3))
    yaw_ned_rad: float = 0.0
    origin: Origin | None = None
    home: tuple[float, float, float] | None = None  # latitude, longitude, height above sea level
    shift_ned: Floats = field(default_factory=lambda: np.zeros(3))  # see `move`
    resets: int | None = None
    restarts: int = 0
    battery: Battery = field(default_factory=Battery)
    wind_ned: tuple[float, float] | None = None  # towards the north and the east; None if unknown
    # How far from home, and how far above it, the autopilot lets it go; 0 for no limit that is known.
    fence: tuple[float, float] = (0.0, 0.0)
    answers: dict[Verb, tuple[float, Answer]] = field(default_factory=dict)  # the last to each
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
        east, north = self.origin.to_xy(*self.home[:2])
        return np.array([north, east, self.origin.alt_m - self.home[2]])

    @property
    def faults_in_words(self) -> str:
        return " and ".join(sorted(each.value for each in self.faults))

    @property
    def outside_fence(self) -> bool:
        if (home := self.home_ned) is None or not self.position_valid:
            return False
        gaps = math.dist(self.ned[:2], home[:2]), home[2] - self.ned[2]
        return any(0 < limit < gap for limit, gap in zip(self.fence, gaps, strict=True))

    def answer_since(self, time: float, verb: Verb) -> Answer | None:
        heard, answer = self.answers.get(verb, (-math.inf, None))
        return answer if heard >= time else None

    def said_since(self, time: float, verb: Verb) -> str:
        """Why it may have refused a command."""
        words = list(dict.fromkeys(text for when, text in self.remarks if when >= time))
        if (answer := self.answer_since(time, verb)) and answer != Answer.ACCEPTED:
            words.append(f"it answered '{answer.value}'")
        words += [f"it finds fault with its {' and '.join(self.unhealthy)}"] * bool(self.unhealthy)
        return "; ".join(filter(None, [*words, self.faults_in_words])) or "it gave no reason"

    def move(
        self, now: float, clock_s: float, ned: Floats, velocity_ned: Floats, resets: int | None
    ) -> None:
        """Take a position. Across a reset, whatever motion does not explain is the reset's jump.

        `shift_ned` sums the jumps while armed, but for those that end a spell of invalid positions.
        """
        resets = resets if self.position_valid else None
        if not np.all(np.isfinite([ned, velocity_ned])):
            return
        if math.isfinite(gap := now - self.position_heard):
            self.position_gap_s += 0.2 * (min(gap, SILENT_S) - self.position_gap_s)
            jumped = gap > SILENT_S and not self.armed and math.dist(ned, self.ned) > _AIRBORNE_M
            if clock_s < self.clock_s - 1 or jumped:
                self.restarts += 1
                self.origin = self.home = self.resets = None
                self.battery, self.shift_ned = Battery(), np.zeros(3)
            elif gap > SILENT_S:
                self.origin = None  # to be asked for again
        if not self.armed:
            self.shift_ned = np.zeros(3)
        elif None not in (resets, self.resets) and resets != self.resets:
            moved = (velocity_ned + self.velocity_ned) / 2 * (clock_s - self.clock_s)
            self.shift_ned = self.shift_ned + ned - self.ned - moved
        self.position_heard, self.clock_s, self.resets = now, clock_s, resets
        self.ned, self.velocity_ned = ned, velocity_ned


class Link(ABC):
    """No method may block: the setpoint stream waits on each."""

    faster_positions = ""  # how the crew gets more of them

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
    def command(self, verb: Verb) -> None:
        """Send it once. An answer proves no change of mode; only `vehicle.mode` does."""

    def load_since(self, sent: float, now: float) -> Load:
        """What came of a `Verb.RELEASE`; `ABOARD` while its answer is awaited.

        A gripper accepts whether or not anything fell, so this is never `RELEASED`.
        """
        answer = self.vehicle.answer_since(sent, Verb.RELEASE)
        if answer == Answer.ACCEPTED:
            return Load.COMMANDED
        awaited = answer in (None, Answer.IN_PROGRESS) and now - sent <= _RELEASE_WITHIN_S
        return Load.ABOARD if awaited else Load.NOT_RELEASED

    @abstractmethod
    def check(self, job: Job) -> Iterator[Finding]:
        """Whether the autopilot's own settings suit the job."""

    @abstractmethod
    def source(self, what: str) -> str:
        """Name where the "status", the "position" or its "validity" should come from."""

    def tell_pilot(self, text: str, urgent: bool) -> None:  # noqa: B027
        """Show a short text in the ground station, if this link can."""

    def close(self) -> None:  # noqa: B027
        """Release what the link holds."""
