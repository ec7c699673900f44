"""What a mission decides."""

from dataclasses import dataclass, field

from tacitsar_ros.alerts.alert import Alert, Code, in_words
from tacitsar_ros.core.game.plan import Plan

Point = tuple[float, float]
Reasons = tuple[Alert, ...]

# Raise this with any change that could make another decision from the same inputs.
RULES = 3

# The states that a decision can name; docs/missions.md says what each means.
MEETING, WATCHING, RETURNING, STAYING = "meeting", "watching", "returning", "staying"
IDLE = "idle"  # while there is no decision, and after a reset
SEARCHING, OUT_OF_TIME = "searching", "out_of_time"
APPROACHING, LEADING, RECKONING = "approaching", "leading", "reckoning"
STRANDED, PARTING = "stranded", "parting"
MET, ABORTED, DELIVERING, GOING_HOME = "met", "aborted", "delivering", "going_home"
STANDBY, ASKING = "standby", "asking"
STARTING = "starting"  # only ever a task
SENT = MEETING, WATCHING, RETURNING, STAYING, SEARCHING
LED = APPROACHING, LEADING, RECKONING, STRANDED, PARTING
HOMEWARD = OUT_OF_TIME, GOING_HOME
STATES = *SENT, *LED, *HOMEWARD, IDLE, MET, ABORTED, DELIVERING, STANDBY, ASKING, STARTING

GO, FOLLOW, STAY, NONE = KINDS = "go", "follow", "stay", "none"


@dataclass(frozen=True, kw_only=True)
class Decision:
    """The whole of what holds from `time` on."""

    time: float
    state: str
    task: str  # the state itself, or else the one that it will go back to
    why: Reasons
    kind: str = NONE  # of signal
    signal: str = ""  # its landmark
    showing: int = 0  # rises each time that a signal is shown anew
    expected: str = ""  # the landmark that she is taken to be heading for
    her: Point | None  # unless nobody has been seen
    path: tuple[Point, ...]  # for the UAV; empty means hold
    rendezvous: Point
    probability: float = 0.0  # of meeting there, when it was planned
    ground_team: Point | None = None
    ground_route: tuple[Point, ...] = ()  # their best way there, from a place where they can meet
    plan: Plan | None = field(default=None, repr=False, compare=False)  # if it is a new one

    @property
    def reason(self) -> str:
        return in_words(self.why)

    def because(self, *codes: Code) -> Reasons:
        """Those of its reasons that have one of these codes."""
        return tuple(each for each in self.why if each.code in codes)
