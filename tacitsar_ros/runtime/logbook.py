"""One planner's folder of logs: it stores each order before it is answered, and finds it again."""

import math
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from tacitsar_ros.formats.log.lines import Log
from tacitsar_ros.formats.log.order_book import OrderBook, read_order_book, write_order_book
from tacitsar_ros.mission.inputs import (
    ABORT,
    COMMANDS,
    DECLARE_MET,
    GO_HOME,
    RESET,
    Briefing,
    Memory,
    Tick,
)
from tacitsar_ros.runtime.restart import SWAP_WITHIN_S, Past
from tacitsar_ros.runtime.runner import Runner
from tacitsar_ros.settings.errors import TacitsarError


class Logbook:
    """`note` may be called from any thread. With no `folder`, nothing is kept.

    Only what is newer than `within_s`, on the clock that files are dated by, is taken up; and
    for longer, a rescue that waits for a fresh battery, if the UAV is at its home.
    """

    def __init__(
        self,
        folder: Path | None,
        stem: str,
        within_s: float,
        clock: Callable[[], float] = time.time,
    ) -> None:
        self._folder, self._stem, self._clock, self._lock = folder, stem, clock, threading.Lock()
        self._book, self._unsure, self._vouches = OrderBook(), False, False
        self._newest: Path | None = None
        self._written_at = -math.inf
        self.past, self._is_late = Past(), False
        self.unheard: list[str] = []  # the orders that a new mission must be given first
        self._inherited = 0  # of the book's waiting orders, those of an earlier run
        if folder is None:
            return
        self._path = folder / f"{stem}orders"
        dated = {each: _date_of(each) for each in folder.glob(f"{stem}*.jsonl")}
        newest = max(dated, key=dated.__getitem__, default=None)
        # A computer with no clock of its own may wake in the past.
        age_s = abs(clock() - dated[newest]) if newest else math.inf
        if newest and 0 < within_s <= age_s < SWAP_WITHIN_S:
            (late := Past()).read(newest)
            self._is_late = late.awaits_next_flight
        if newest and (age_s < within_s or self._is_late):
            self._newest, self._written_at = newest, dated[newest]
        if abs(clock() - (booked := _date_of(self._path))) < within_s or (
            self._newest and math.isfinite(booked)
        ):
            try:
                self._book, self._vouches = read_order_book(self._path), True
            except (OSError, TacitsarError):
                self._book = OrderBook(log_failed=True)
        if not self._newest:
            self._book = self._book._replace(logged="")
        self.unheard, self._inherited = list(self._book.waiting), len(self._book.waiting)
        # If the book cannot be written now, it may have missed an order before.
        self._unsure = self._book.log_failed or (not self._store(self._book) and bool(self._newest))

    def recall(self) -> None:
        """Read the last log, which may take a while."""
        if not self._newest:
            return
        past, book = self.past, self._book
        past.read(self._newest)
        if book.logged and book.logged != past.order and past.order not in book.waiting:
            self._unsure = True  # the log has lost it
        self._unsure |= past.tick is None or (not self._vouches and (past.torn or past.has_book))
        stops = book.logged in (ABORT, GO_HOME, DECLARE_MET) and (self._unsure or past.gap)
        self.unheard = [*([book.logged] if stops else past.undecided), *self.unheard]
        if self._unsure or past.gap:
            # What the mission did between them is lost, so an earlier one could block the last.
            self.unheard = [RESET] * (RESET in self.unheard[:-1]) + self.unheard[-1:]

    def open(self, briefing: Briefing, tick: Tick, flies_an_order: bool = False) -> Runner:
        """A mission that takes up what the last one left.

        If the UAV `flies_an_order` of which there is no log, the last order is not known.
        """
        gone_s, memory = abs(self._clock() - self._written_at), None
        if self._newest and (not self._is_late or self.past.is_at_home(tick)):
            memory = self.past.memory(briefing, tick, gone_s, self._unsure)
        elif self._unsure or flies_an_order:
            memory = Memory(tick.time, unsure=True)
        path = self._newest if memory and memory.last and not self.past.damage else None
        if self._folder and not path:
            name = f"{self._stem}{time.strftime('%Y%m%dT%H%M%S', time.localtime(self._clock()))}"
            path = self._folder / f"{name}-{os.getpid()}.jsonl"
        runner = Runner(briefing, Log(path) if path else None, logged=self._settle)
        if memory:
            runner.carry_on(memory)
        with self._lock:
            failed = bool(runner.log and runner.log.error)
            waiting = (*self.unheard, *self._book.waiting[self._inherited :])
            self._store(OrderBook("", waiting, failed))
        return runner

    def note(self, command: str) -> bool:
        """Call before an order is answered. Returns whether a restart would find it."""
        with self._lock:
            return self._store(self._book._replace(waiting=(*self._book.waiting, command)))

    def _settle(self, command: str, log_failed: bool) -> None:
        with self._lock:
            book = self._book
            if log_failed:
                book = book._replace(log_failed=True)
            elif command in COMMANDS:
                heard = book.waiting[:1] == (command,)
                book = book._replace(logged=command, waiting=book.waiting[heard:])
            if book != self._book:
                self._store(book)

    def _store(self, book: OrderBook) -> bool:
        self._book = book
        with suppress(OSError):
            if self._folder:
                write_order_book(self._path, book)
                return True
        return False


def _date_of(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:
        return -math.inf
