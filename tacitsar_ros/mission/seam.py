"""What passes between a mission and whatever flies it: one order down, one status up."""

import math
from dataclasses import dataclass
from enum import Enum

from tacitsar_ros.motion.gate import Person


class Task(Enum):
    HOLD = "hold"
    STAND_BY = "stand_by"  # a rescue waits for control: with it, climb to flight height
    FLY = "fly"
    DELIVER = "deliver"
    GO_HOME = "go_home"


class Flyer(Enum):
    """Who is flying. The mission is in control only as `PLANNER`."""

    UNKNOWN = "unknown"
    PLANNER = "planner"
    BRIDGE = "bridge"  # it climbs, holds or goes home of its own accord
    PILOT = "pilot"
    AUTOPILOT = "autopilot"
    NOBODY = "nobody"  # the UAV is on the ground


class Load(Enum):
    ABOARD = "aboard"
    COMMANDED = "commanded"  # the autopilot took the command, and nothing confirms that it fell
    RELEASED = "released"
    NOT_RELEASED = "not_released"


@dataclass(frozen=True, kw_only=True)
class Order:
    """One decision, whole. It is given again at each step, with fresher `people`."""

    number: int = 0  # changes with each new decision
    task: Task = Task.HOLD
    path: tuple[tuple[float, float, float], ...] = ()  # at flight height
    speed: float = 0.0  # 0 leaves it to the UAV
    kind: str = "none"  # of signal
    showing: int = 0
    landmark: tuple[float, float] | None = None  # with "go"
    people: tuple[Person, ...] = ()  # she is the first
    faces_her: bool = False
    started: float = -math.inf  # when this rescue began. A younger bridge does not launch for it.


@dataclass(frozen=True, kw_only=True)
class UavState:
    flyer: Flyer = Flyer.UNKNOWN
    turned_back: bool = False  # the bridge has given up this flight, for the battery or a fault
    has_order: bool = False  # it has taken one since it last stood on the ground
    home: tuple[float, float, float] | None = None
    wind: tuple[float, float] | None = None  # m/s towards the east and the north
    flight_time: float | None = None
    load: Load = Load.ABOARD
