"""The mission log: one JSON object a line, only ever appended to."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from tacitsar_ros._version import __version__
from tacitsar_ros.formats.log.fields import Plain, mapping
from tacitsar_ros.formats.log.records import Header, Record, record_of
from tacitsar_ros.mission.decision import RULES
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import shown

FORMAT, VERSION = "tacitsar mission log", 1
_HEADER = {"format": FORMAT, "version": VERSION, "rules": RULES, "tacitsar": __version__}
_LONGEST_LINE = 2**31


class Log:
    """A failing disk must not end a rescue, so a fault is kept in `error` and nothing is raised."""

    def __init__(self, path: Path) -> None:
        self.path, self.error = path, ""
        self._begun = False

    def write(self, kind: str, record: Plain, *, sync: bool = False) -> None:
        """Each line reaches the kernel at once, which a kill cannot undo; `sync` outlasts a power cut."""
        if self.error:
            return  # what follows a gap could not be replayed
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open("a+b") as file:
                if not self._begun:
                    self._begun, size = True, file.tell()
                    if size and os.pread(file.fileno(), 1, size - 1) != b"\n":
                        file.write(b"\n")
                    file.write(_line("header", _HEADER))
                file.write(_line(kind, record))
                file.flush()
                if sync:
                    os.fsync(file.fileno())
        except OSError as error:
            self.error = f"Cannot write the mission log {self.path}: {error.strerror or error}."


def _line(kind: str, record: Plain) -> bytes:
    return json.dumps({"record": kind, **record}, separators=(",", ":")).encode() + b"\n"


class Damage(NamedTuple):
    """A line that cannot be read."""

    problem: str
    torn: bool = False  # it is the last of its run, and was cut short


def _read(line: bytes) -> Record | Damage:
    try:
        plain = json.loads(line)
    except (ValueError, RecursionError):
        return Damage("it is not whole JSON.", torn=True)
    try:
        record = record_of(mapping(plain))
    except InvalidInput as error:
        return Damage(str(error))
    if isinstance(record, Header) and plain.get("format") != FORMAT:
        return Damage("it is no header of a mission log.")
    if isinstance(record, Header) and plain.get("version") != VERSION:
        raise InvalidInput(
            f"its version is {shown(plain.get('version'))}, but this tacitsar reads only {VERSION}."
        )
    return record


def read_log(path: Path) -> Iterator[tuple[int, Record | Damage]]:
    """Yield records with their line numbers. A kill may tear the line before a header, or the last."""
    held: tuple[int, Damage] | None = None
    with path.open("rb") as file:
        for number, line in enumerate(iter(lambda: file.readline(_LONGEST_LINE), b""), 1):
            if not line.strip():
                continue
            record = _read(line)
            if held:
                yield held[0], held[1]._replace(torn=isinstance(record, Header))
            held = (number, record) if isinstance(record, Damage) and record.torn else None
            if not held:
                yield number, record
    if held:
        yield held
