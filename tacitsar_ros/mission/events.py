"""What can move a mission from one state to another. `transitions` says where each leads."""

from dataclasses import dataclass

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.mission.decision import Point, Reasons
from tacitsar_ros.mission.seam import Load


class Event:
    """Something that a state noticed, or hands on."""


@dataclass(frozen=True)
class Start(Event):
    afresh: bool = True  # forget what she has been shown, and has done


class NewFlight(Event):
    """A fresh battery takes an unfinished rescue up."""


class Abort(Event):
    pass


class Replan(Event):
    """Choose the task again. It leads nowhere by itself."""


@dataclass(frozen=True)
class OutOfHerSight(Event):
    """She needs a signal, and could not see it from here."""

    landmark: str
    path: tuple[Point, ...]
    why: Reasons


@dataclass(frozen=True)
class Planned(Event):
    plan: Plan
    why: Reasons
    show: bool
    resumed: bool = False
    or_stay: bool = False  # telling her to stay may take its place


@dataclass(frozen=True)
class Course:
    """What was known of her when the meeting was planned."""

    her: Point
    jumps: int
    overdue_at: float


@dataclass(frozen=True)
class StayClose(Event):
    """A short-sighted UAV has a better place from which to watch her."""

    course: Course
    path: tuple[Point, ...]
    why: Reasons


@dataclass(frozen=True)
class CanMeetHere(Event):
    place: Point
    path: tuple[Point, ...]


class Overdue(Event):
    pass


class HaveMet(Event):
    pass


class DeclareMet(Event):
    pass


class Reset(Event):
    """Forget this person, and all that she was shown."""


class CallHome(Event):
    """An operator ends the flight while a rescue is under way."""


@dataclass(frozen=True)
class GoHome(Event):
    """Likewise, when none is."""

    why: Reasons


class Deliver(Event):
    pass


@dataclass(frozen=True)
class Delivered(Event):
    load: Load


@dataclass(frozen=True)
class NoTime(Event):
    """The UAV must turn for home unmet. She may be `expected` to wait at a landmark."""

    signal: str
    expected: str
    cause: Alert = Why.NO_MEETING_FITS()
    show: bool = False


@dataclass(frozen=True)
class Lead(Event):
    why: Reasons


@dataclass(frozen=True)
class InPlace(Event):
    """The UAV is ahead of her, or about to be."""

    post: Point
    why: Reasons


class Hidden(Event):
    """Someone who is being led has gone out of sight."""


@dataclass(frozen=True)
class Lost(Event):
    """She is not where she was last seen, nor where she was led."""

    has_looked: bool = True  # for long enough, from where the UAV is


@dataclass(frozen=True)
class Strand(Event):
    cause: Alert


@dataclass(frozen=True)
class Part(Event):
    landmark: str | None  # to send her to
    waits_at: Point | None = None  # a safe place, at which she will stop if the UAV holds
