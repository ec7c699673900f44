"""Makes a log's decisions again, from its inputs alone; or reads them, if other rules made them."""

import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tacitsar_ros.core.search.workers import Cancelled
from tacitsar_ros.formats.log.briefings import briefing_of, terrain_of
from tacitsar_ros.formats.log.lines import Damage, read_log
from tacitsar_ros.formats.log.records import (
    BriefingRecord,
    DecisionRecord,
    Header,
    Record,
    TerrainRecord,
    TickRecord,
    decision_values,
)
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.decision import RULES, Decision
from tacitsar_ros.mission.inputs import Briefing, Memory
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.settings.errors import InvalidInput, TacitsarError


@dataclass(frozen=True)
class Moment:
    time: float
    uav: tuple[float, ...]
    her: tuple[float, float] | None  # while she is in sight
    belief: dict[str, float]
    decision: Decision
    flight_time: float  # that is left; infinite if no limit is known


@dataclass
class Replay:
    briefing: Briefing | None = None
    decisions: list[Decision] = field(default_factory=list)  # as they were logged
    moments: list[Moment] = field(default_factory=list)
    differences: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # By the version of other rules: how many of the decisions they made.
    not_remade: dict[int, int] = field(default_factory=dict)


def _alike(one: Any, other: Any) -> bool:
    """Another processor may round differently."""
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(_alike, one, other))
    if isinstance(one, float | int) and isinstance(other, float | int):
        return abs(one - other) <= 1e-6
    return bool(one == other)


class _Remaker:
    """One run of a planner that had today's rules."""

    def __init__(self, found: Replay) -> None:
        self._found, self._adviser = found, Adviser()
        self._mission: StateMachine | None = None
        self._made: Decision | None = None

    def brief(self, briefing: Briefing) -> None:
        if self._mission:
            self._mission.brief(briefing)
        else:
            self._mission = StateMachine(briefing, self._adviser)

    def take(self, number: int, record: Record) -> None:
        differences, made, self._made = self._found.differences, self._made, None
        if isinstance(record, DecisionRecord) and not made:
            differences.append(f"line {number}: no decision now")
        elif isinstance(record, DecisionRecord) and made:
            logged, again = decision_values(record.decision), decision_values(made)
            if keys := [key for key, value in logged.items() if not _alike(value, again[key])]:
                differences.append(f"line {number}: {', '.join(keys)} differ")
        elif made:
            differences.append(f"line {number - 1}: a decision that was not made then")
        if isinstance(record, TickRecord | Memory):
            if self._mission is None:
                raise InvalidInput("no briefing comes before it.")
            if isinstance(record, Memory):
                self._mission.resume(record)
            else:
                self._tick(self._mission, record)

    def _tick(self, mission: StateMachine, record: TickRecord) -> None:
        tick, now = record.tick, mission.now
        self._adviser.cancelled = lambda: record.interrupted
        with suppress(Cancelled):
            self._made = mission.step(tick)
        if mission.decision:
            her = now.her if now.in_sight else None
            self._found.moments.append(
                Moment(
                    now.time,
                    tick.uav,
                    her,
                    dict(now.belief.heading),
                    mission.decision,
                    now.empty_at - now.time,
                )
            )


class _Reader:
    """One run under other rules. Its belief was not logged, and today's would be another."""

    def __init__(self, found: Replay, rules: int) -> None:
        self._found, self._rules = found, rules
        self._now: Situation | None = None
        self._decision: Decision | None = None
        found.not_remade.setdefault(rules, 0)

    def brief(self, briefing: Briefing) -> None:
        self._now = self._now or Situation(briefing)

    def take(self, number: int, record: Record) -> None:
        if not isinstance(record, TickRecord | DecisionRecord | Memory):
            return
        if (now := self._now) is None:
            raise InvalidInput("no briefing comes before it.")
        if isinstance(record, Memory):
            self._decision = record.last
            return
        if isinstance(record, TickRecord):
            now.update(record.tick, self._decision is not None)
        else:
            self._decision = record.decision
            self._found.not_remade[self._rules] += 1
        if self._decision:
            her = now.her if now.in_sight else None
            self._found.moments.append(
                Moment(
                    now.time,
                    (*now.uav, now.uav_z),
                    her,
                    {},
                    self._decision,
                    now.empty_at - now.time,
                )
            )


def replay(path: Path) -> Replay:
    found, grid = Replay(), None
    run: _Remaker | _Reader | None = None
    for number, record in read_log(path):
        if isinstance(record, Header):
            run = _Remaker(found) if record.rules == RULES else _Reader(found, record.rules)
        if run is None:
            raise InvalidInput("it is not a mission log as tacitsar wrote it, in UTF-8.")
        if isinstance(record, Damage):
            if not record.torn:
                raise InvalidInput(f"line {number} is damaged: {record.problem}")
            found.warnings.append(f"{path}: line {number} was cut short, and is left out.")
            continue
        try:
            run.take(number, record)
            if isinstance(record, DecisionRecord):
                found.decisions.append(record.decision)
            elif isinstance(record, TerrainRecord):
                grid = terrain_of(record.plain, grid)
            elif isinstance(record, BriefingRecord):
                if grid is None:
                    raise InvalidInput("no terrain comes before it.")
                found.briefing = briefing_of(record.plain, grid)
                run.brief(found.briefing)
        except TacitsarError as error:
            raise InvalidInput(f"line {number}: {error}") from None
        except (KeyError, TypeError, ValueError, IndexError, zlib.error) as error:
            raise InvalidInput(f"line {number} is damaged ({error!r}).") from None
    if run is None:
        raise InvalidInput("it is empty.")
    return found
