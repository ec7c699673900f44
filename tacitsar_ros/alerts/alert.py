"""What an alert is. Logic branches on its code; words are made only when somebody reads it."""

from collections.abc import Iterable
from enum import Enum, IntEnum
from typing import NamedTuple


class Severity(IntEnum):
    INFO = 0
    WARNING = 1
    ERROR = 2


class Row(NamedTuple):
    severity: Severity
    words: str  # each {} takes one of the alert's details
    advice: str = ""  # what the crew should do about it
    for_pilot: bool = False


class Code(Enum):
    """Each subclass is one part of the table, and each member's value is its `Row`."""

    def __call__(self, *details: object) -> "Alert":
        return Alert(self, tuple(map(str, details)))

    @property
    def row(self) -> Row:
        found: Row = self.value
        return found

    @property
    def key(self) -> str:
        """As logs and /diagnostics name it. A released key keeps its meaning."""
        return self.name.lower()


class Alert(NamedTuple):
    code: Code
    details: tuple[str, ...] = ()

    @property
    def words(self) -> str:
        return self.code.row.words.format(*self.details)

    def __str__(self) -> str:
        return f"{self.words} {self.code.row.advice}".strip()


def in_words(alerts: Iterable[Alert]) -> str:
    return " ".join(filter(None, map(str, alerts)))


def severity_of(alerts: Iterable[Alert]) -> Severity:
    return max((each.code.row.severity for each in alerts), default=Severity.INFO)
