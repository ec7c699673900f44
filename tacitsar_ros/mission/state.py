"""The entry points that every state has."""

import math
from typing import Any, ClassVar

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import lookout
from tacitsar_ros.mission.blackboard import Blackboard
from tacitsar_ros.mission.events import Event, GoHome


class State:
    """Each entry point may make a decision on the board, and may return an event.

    If a plan fails on the way, the mission stays in the state that it came from.
    """

    running: ClassVar[bool] = True  # a rescue is under way

    def __init__(self, board: Blackboard) -> None:
        self.board, self.now = board, board.now

    def enter(self, event: Any) -> Event | None:
        """Act on the event that led here."""
        return None

    def guard(self) -> Event | None:
        """Called first at each tick, even while a plan is owed or keeps failing."""
        return None

    def step(self) -> Event | None:
        """Called at each tick at which no plan is owed."""
        return None


class Rescuing(State):
    """A state that ends when they meet, or when the UAV must turn for home."""

    def guard(self) -> Event | None:
        return lookout.have_met(self.board) or lookout.time_is_up(self.board)


class AtRest(State):
    """A state with no rescue under way. The flight time still rules."""

    running = False

    def guard(self) -> Event | None:
        late = self.now.must_go_home and math.isfinite(self.now.tracker.time)
        return GoHome((Why.TIME_UP(),)) if late else None
