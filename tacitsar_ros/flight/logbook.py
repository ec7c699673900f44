"""Keeps the bridge's log on a thread of its own, so that no disk can hold up the setpoints."""

import os
import queue
import threading
import time
from contextlib import suppress
from pathlib import Path

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.formats.log.flight import (
    Memory,
    Record,
    header_line,
    read_flight_log,
    record_line,
    unfinished_flight,
)

_MOST_WAITING = 1000
_CLOSE_WITHIN_S = 1.0


class Logbook:
    """It carries on in the newest log named `stem`..., if that is recent and ends in the air."""

    def __init__(self, folder: Path, stem: str, resume_within_s: float) -> None:
        self.memory: Memory | None = None  # from that log, once it has been read
        self.fault: Alert | None = None
        self._path = folder / f"{stem}{time.strftime('%Y%m%dT%H%M%S')}-{os.getpid()}.jsonl"
        self._waiting: queue.Queue[tuple[float, Record] | None] = queue.Queue(_MOST_WAITING)
        self._thread = threading.Thread(target=self._run, args=(stem, resume_within_s), daemon=True)
        self._thread.start()

    def write(self, time: float, record: Record) -> None:
        try:
            self._waiting.put_nowait((time, record))
        except queue.Full:
            self.fault = Flight.FLIGHT_LOG_FAILED("the disk is too slow")

    def close(self) -> None:
        with suppress(queue.Full):
            self._waiting.put_nowait(None)
        self._thread.join(_CLOSE_WITHIN_S)

    def _take_up(self, stem: str, within_s: float) -> None:
        newest = max(self._path.parent.glob(f"{stem}*.jsonl"), key=os.path.getmtime, default=None)
        # A computer with no clock of its own may wake in the past.
        if newest and abs(time.time() - newest.stat().st_mtime) < within_s:
            self.memory = unfinished_flight(read_flight_log(newest))
            self._path = newest if self.memory else self._path

    def _run(self, stem: str, resume_within_s: float) -> None:
        with suppress(OSError):
            self._take_up(stem, resume_within_s)
        begun = False
        while entry := self._waiting.get():
            try:
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with self._path.open("ab") as file:
                    if not begun:  # a kill or a full disk may have torn the last line
                        file.write(b"\n" * bool(file.tell()) + header_line())
                    file.write(record_line(*entry))
                begun, self.fault = True, None
            except OSError as error:
                begun = False
                self.fault = Flight.FLIGHT_LOG_FAILED(f"{self._path}: {error.strerror or error}")
