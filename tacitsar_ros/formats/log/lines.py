"""The mission log: one JSON object a line, only ever appended to."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from tacitsar_ros._version import __version__
from tacitsar_ros.formats.log.records import Record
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

    def write(self, kind: str, record: Record, *, sync: bool = False) -> None:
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


def _line(kind: str, record: Record) -> bytes:
    return json.dumps({"record": kind, **record}, separators=(",", ":")).encode() + b"\n"


def read_log(path: Path, warnings: list[str]) -> Iterator[tuple[int, Record]]:
    """Yield records with their line numbers. A kill may tear the line before a header, or the last."""
    torn = begun = 0
    with path.open("rb") as file:
        for number, line in enumerate(iter(lambda: file.readline(_LONGEST_LINE), b""), 1):
            if not line.strip():
                continue
            try:
                record = json.loads(line)
                header = record["record"] == "header"
            except (ValueError, KeyError, TypeError, RecursionError):
                record, header = None, False
            if not begun and not (header and record.get("format") == FORMAT):
                raise InvalidInput("it is not a mission log as tacitsar wrote it, in UTF-8.")
            if torn and not header:
                raise InvalidInput(f"line {torn} is damaged, and what follows depends on it.")
            if header and record.get("version") != VERSION:
                raise InvalidInput(
                    f"its version is {shown(record.get('version'))}, but this tacitsar reads only {VERSION}."
                )
            begun, torn = True, number * (record is None)
            if record is None:
                warnings.append(f"{path}: line {number} was cut short, and is left out.")
            else:
                yield number, record
    if not begun:
        raise InvalidInput("it is empty.")
