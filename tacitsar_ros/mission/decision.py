"""What a mission decides."""

from dataclasses import dataclass, field, fields
from typing import Any

from tacitsar_ros.alerts.alert import Alert, in_words
from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.game.plan import Plan

Point = tuple[float, float]
Reasons = tuple[Alert, ...]

# Raise this with any change that could make another decision from the same inputs.
RULES = 2

# The states that a decision can name; `states/` says what each means.
MEETING, WATCHING, RETURNING, STAYING = "meeting", "watching", "returning", "staying"
IDLE = "idle"  # while there is no decision, and after a reset
SEARCHING, OUT_OF_TIME = "searching", "out_of_time"
APPROACHING, LEADING, RECKONING = "approaching", "leading", "reckoning"
STRANDED, PARTING = "stranded", "parting"
MET, ABORTED, DELIVERING, GOING_HOME = "met", "aborted", "delivering", "going_home"
ENDED = (MET, ABORTED, DELIVERING, GOING_HOME, IDLE)

GO, FOLLOW, STAY, NONE = "go", "follow", "stay", "none"


@dataclass(frozen=True, kw_only=True)
class Decision:
    """The whole of what holds from `time` on."""

    time: float
    state: str
    why: Reasons
    kind: str = NONE  # of signal
    signal: str = ""  # its landmark
    showing: int = 0  # rises each time that a signal is shown anew
    expected: str = ""  # the landmark that she is taken to be heading for
    her: Point
    path: tuple[Point, ...]  # for the UAV; empty means hold
    rendezvous: Point
    probability: float = 0.0  # of meeting there, when it was planned
    ground_team: Point | None = None
    ground_route: tuple[Point, ...] = ()  # their best way there, from a place where they can meet
    plan: Plan | None = field(default=None, repr=False, compare=False)  # if it is a new one

    @property
    def reason(self) -> str:
        return in_words(self.why)

    def record(self) -> dict[str, Any]:
        found = {each.name: getattr(self, each.name) for each in fields(self) if each.compare}
        del found["why"]
        return found | {"reason": self.reason}

    @classmethod
    def of(cls, record: dict[str, Any]) -> "Decision":
        def tuples(value: Any) -> Any:
            return tuple(map(tuples, value)) if isinstance(value, list) else value

        known = {each.name for each in fields(cls) if each.compare}
        return cls(
            why=(Why.RECORDED(record["reason"]),),
            **{key: tuples(value) for key, value in record.items() if key in known},
        )
