"""What can move a mission from one state to another. `transitions` says where each leads."""

from dataclasses import dataclass

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.mission.decision import Decision, Point, Reasons


class Event:
    """Something that a state noticed, or hands on."""


class Command(Event):
    """From the caller. It is ignored in a state from which it leads nowhere."""


@dataclass(frozen=True)
class Start(Command):
    afresh: bool = True  # forget what she has been shown, and has done


class Abort(Command):
    pass


@dataclass(frozen=True)
class Restart(Command):
    """A planner has gone, and this was its last decision."""

    last: Decision
    time: float


class WasOver(Event):
    """The rescue that a restart took up had ended."""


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


class DeclareMet(Command):
    pass


class Reset(Command):
    """Forget this person, and all that she was shown."""


class CallHome(Command):
    """An operator, or the bridge, ends the flight while a rescue is under way."""


@dataclass(frozen=True)
class GoHome(Command):
    """Likewise, when none is."""

    why: Reasons


class Deliver(Event):
    pass


@dataclass(frozen=True)
class Delivered(Command):
    released: bool


@dataclass(frozen=True)
class NoTime(Event):
    """No meeting fits in the flight time. She is expected to wait at a landmark."""

    signal: str
    expected: str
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
class Strand(Event):
    cause: Alert


@dataclass(frozen=True)
class Part(Event):
    landmark: str | None  # to send her to
