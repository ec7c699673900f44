"""Answers the crew's commands at once, though the planning thread may be busy."""

from collections import deque

from tacitsar_ros.alerts.nodes import Node
from tacitsar_ros.alerts.rescue import Refusal
from tacitsar_ros.mission import commands
from tacitsar_ros.runtime.logbook import Logbook


class Desk:
    def __init__(self, logbook: Logbook, keeps_logs: bool) -> None:
        self._logbook, self._keeps_logs = logbook, keeps_logs
        self.waiting: deque[str] = deque()  # accepted, and not yet handed over
        self._row: str | None = None  # that will hold once the mission has heard them all

    def settle(self) -> None:
        """Call when the mission has heard all that was handed over."""
        self._row = self._row if self.waiting else None

    def take(
        self, command: str, row: str, has_seen_her: bool, auto_start: bool
    ) -> tuple[bool, str]:
        """Whether it is accepted, and the answer. An accepted command is on disk by then."""
        row = self._row or row
        if isinstance(found := commands.outcome(row, command, has_seen_her), Refusal):
            return False, str(found())
        stored = self._logbook.note(command) or not self._keeps_logs
        self._row = commands.row_after(row, command, auto_start)
        self.waiting.append(command)
        return True, "Accepted." if stored else f"Accepted. {Node.ORDER_NOT_STORED()}"
