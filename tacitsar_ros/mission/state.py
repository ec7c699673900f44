"""The entry points that every state has."""

from typing import Any, ClassVar

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import choosing, lookout
from tacitsar_ros.mission.blackboard import Blackboard
from tacitsar_ros.mission.decision import Decision, Reasons
from tacitsar_ros.mission.events import Event, GoHome


class State:
    """The task in hand. It outlasts a new map, a loss of control and a restart.

    Each entry point may make a decision on the board, and may return an event. If a plan fails on
    the way, the mission stays in the state that it came from.
    """

    name: ClassVar[str]
    running: ClassVar[bool] = True  # a rescue is under way
    signals: ClassVar[bool] = True  # after a loss of control, it must first get into her sight
    cause: Reasons = ()  # what holds for as long as it lasts, whoever is flying

    def __init__(self, board: Blackboard) -> None:
        self.board, self.now = board, board.now

    def enter(self, event: Any) -> Event | None:
        """Act on the event that led here."""
        return None

    def restore(self, last: Decision) -> None:
        """Called in place of `enter`, when a new planner takes this task up."""

    def guard(self) -> Event | None:
        """Called first at each tick in control, even while a plan is pending or keeps failing."""
        return lookout.time_is_up(self.board)

    def carry_on(self, samples: int | None) -> Event | None:
        """Lay the task out again, as the map has changed or the UAV is somewhere else."""
        return choosing.afresh(self.board, samples)

    def step(self) -> Event | None:
        """Called at each tick in control at which no plan is pending."""
        return None


class Rescuing(State):
    """A state that also ends when they meet."""

    def guard(self) -> Event | None:
        return lookout.have_met(self.board) or super().guard()


class AtRest(State):
    """A state with no rescue under way, in which the UAV holds. The flight time still rules."""

    running = signals = False

    def guard(self) -> Event | None:
        if self.now.turned_back:
            return GoHome((*self.cause, Why.TURNED_BACK()))
        return GoHome((*self.cause, Why.TIME_UP())) if self.now.must_go_home else None

    def carry_on(self, samples: int | None) -> Event | None:
        board = self.board
        board.pending.settle()
        if board.decision and board.last.why != self.cause:
            board.decide(self.name, self.cause, ())
        return None
