"""The flight bridge's log: one JSON object a line, only ever appended to. docs/flight.md lists them."""

import json
import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from tacitsar_ros._version import __version__
from tacitsar_ros.mission.seam import Flyer, Task

FORMAT, VERSION = "tacitsar flight log", 1
_LONGEST_LINE = 2**24
Place = tuple[float, float, float]


class Ordered(NamedTuple):
    number: int
    task: Task
    signal: str
    path: tuple[Place, ...]
    refusal: str = ""  # empty if it was taken


class Flown(NamedTuple):
    flyer: Flyer
    turned_back: bool


class Commanded(NamedTuple):
    verb: str


class Raised(NamedTuple):
    topic: str
    codes: tuple[str, ...]  # none when a condition has ended
    words: str


class Home(NamedTuple):
    at: Place  # its height is the autopilot's


Record = Ordered | Flown | Commanded | Raised | Home
_NAMES = {Ordered: "order", Flown: "flyer", Commanded: "command", Raised: "alert", Home: "home"}


class Memory(NamedTuple):
    """What a restarted bridge must know of the flight that it finds itself in."""

    home: Place | None = None
    task: Task | None = None  # of the last order that was taken
    turned_back: bool = False


def header_line() -> bytes:
    return _line(
        {"record": "header", "format": FORMAT, "version": VERSION, "tacitsar": __version__}
    )


def record_line(time: float, record: Record) -> bytes:
    return _line({"record": _NAMES[type(record)], "time": time, **record._asdict()})


def _line(fields: dict[str, object]) -> bytes:
    text = json.dumps(fields, separators=(",", ":"), default=lambda member: member.value)
    return text.encode() + b"\n"


def read_flight_log(path: Path) -> Iterator[Record]:
    """Each line stands alone, so a damaged one is left out. Another format or version gives none."""
    ours = False
    with path.open("rb") as file:
        for line in iter(lambda: file.readline(_LONGEST_LINE), b""):
            try:
                fields = json.loads(line)
                if fields["record"] == "header":
                    ours = (fields["format"], fields["version"]) == (FORMAT, VERSION)
                elif ours:
                    yield _record(fields)
            except (ValueError, KeyError, TypeError, RecursionError, OverflowError):
                continue


def _record(fields: object) -> Record:
    match fields:
        case {
            "record": "order",
            "number": int(number),
            "task": str(task),
            "signal": str(signal),
            "path": list(path),
            "refusal": str(refusal),
        }:
            return Ordered(number, Task(task), signal, tuple(map(_place, path)), refusal)
        case {"record": "flyer", "flyer": str(flyer), "turned_back": bool(turned_back)}:
            return Flown(Flyer(flyer), turned_back)
        case {"record": "command", "verb": str(verb)}:
            return Commanded(verb)
        case {"record": "alert", "topic": str(topic), "codes": list(codes), "words": str(words)}:
            return Raised(topic, tuple(map(str, codes)), words)
        case {"record": "home", "at": at} if math.isfinite(sum(_place(at))):
            return Home(_place(at))
    raise ValueError


def _place(value: object) -> Place:
    match value:
        case [int() | float() as x, int() | float() as y, int() | float() as z]:
            return float(x), float(y), float(z)
    raise ValueError


def unfinished_flight(records: Iterable[Record]) -> Memory | None:
    """None unless the log ends in the air."""
    memory, airborne = Memory(), False
    for record in records:
        if isinstance(record, Home):
            memory = memory._replace(home=record.at)
        elif isinstance(record, Ordered) and not record.refusal:
            memory = memory._replace(task=record.task)
        elif isinstance(record, Flown) and record.flyer is Flyer.NOBODY:
            memory, airborne = Memory(memory.home, None if airborne else memory.task), False
        elif isinstance(record, Flown):
            memory = memory._replace(turned_back=memory.turned_back or record.turned_back)
            airborne |= record.flyer is not Flyer.UNKNOWN
    return memory if airborne else None
