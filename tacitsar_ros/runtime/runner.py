"""Runs a mission for a live caller: logs it, keeps to a deadline, and survives a restart."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress

from tacitsar_ros.core.search.lanes import LANES
from tacitsar_ros.core.search.workers import Cancelled
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.formats.log.briefings import briefing_record, terrain_record
from tacitsar_ros.formats.log.fields import Plain
from tacitsar_ros.formats.log.lines import Log
from tacitsar_ros.formats.log.records import (
    DecisionRecord,
    TickRecord,
    decided_values,
    restart_values,
    tick_values,
)
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.decision import Decision
from tacitsar_ros.mission.inputs import COMMANDS, REFINE, REPLAN, START, Briefing, Memory, Tick
from tacitsar_ros.mission.machine import StateMachine

_GROWTH = 4  # of the samples, from one refinement to the next


class Runner:
    def __init__(
        self,
        briefing: Briefing,
        log: Log | None,
        clock: Callable[[], float] = time.monotonic,
        *,
        candidates: bool = True,
        logged: Callable[[str, bool], None] = lambda command, failed: None,
    ) -> None:
        """After each step, `logged` is told its command, and whether the log has failed."""
        self._on_logged = logged
        self._adviser, self.log, self._clock = Adviser(candidates), log, clock
        self.mission = StateMachine(briefing, self._adviser)
        self._logged: Grid | None = None
        self._log_briefing(briefing)

    def _write(self, kind: str, record: Plain, sync: bool = False) -> None:
        if self.log:
            self.log.write(kind, record, sync=sync)

    def _log_briefing(self, briefing: Briefing) -> None:
        if self.log and briefing.grid is not self._logged:
            self._write("terrain", terrain_record(briefing.grid, self._logged))
            self._logged = briefing.grid
        self._write("briefing", briefing_record(briefing))

    def brief(self, briefing: Briefing) -> None:
        self._log_briefing(briefing)
        self.mission.brief(briefing)

    def carry_on(self, memory: Memory) -> None:
        self._write("restart", restart_values(memory), sync=True)
        self.mission.resume(memory)

    def step(self, tick: Tick, cancelled: Callable[[], bool] | None = None) -> Decision | None:
        """The decision is on disk before the caller can show it to her."""
        self._adviser.cancelled, decision, interrupted = cancelled, None, True
        try:
            decision, interrupted = self.mission.step(tick), False
        finally:
            ordered = tick.command in COMMANDS
            self._write("tick", tick_values(TickRecord(tick, interrupted)), sync=ordered)
            if decision:
                now = self.mission.now
                left = now.empty_at - now.time if math.isfinite(now.empty_at) else None
                record = DecisionRecord(decision, now.home, left)
                self._write("decision", decided_values(record), sync=True)
            self._on_logged(tick.command, bool(self.log and self.log.error))
        return decision

    def advance(
        self, tick: Tick, deadline_s: float, outdated: Callable[[], bool]
    ) -> Iterator[Decision]:
        """Step; but under a deadline, make an owed plan safe first and better afterwards."""
        mission, began = self.mission, self._clock()
        if not (deadline_s and (mission.pending.why or tick.command in (START, REPLAN))):
            yield from filter(None, [self.step(tick, outdated)])
            return

        def after(share: float) -> Callable[[], bool]:
            return lambda: outdated() or self._clock() > began + share * deadline_s

        settings, bare = (
            mission.now.briefing.scenario.settings,
            tick._replace(sightings=(), command=""),
        )
        try:
            first = self.step(tick._replace(samples=min(LANES, settings.sample_count)), after(0.5))
        except Cancelled:
            first = self.step(bare._replace(samples=0), outdated)
        yield from filter(None, [first])
        samples = LANES if settings.policy == "stochastic" else settings.sample_count
        with suppress(Cancelled):
            while first and first.plan:
                samples = min(samples * _GROWTH, settings.sample_count)
                yield from filter(
                    None, [self.step(bare._replace(command=REFINE, samples=samples), after(1))]
                )
                if samples == settings.sample_count:
                    break
