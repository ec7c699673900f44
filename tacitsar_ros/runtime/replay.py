"""Makes a log's decisions again, from its inputs alone."""

import json
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tacitsar_ros.core.search.workers import Cancelled
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.formats.log import read_log
from tacitsar_ros.formats.log_records import Record, briefing_of, terrain_of, tick_of
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.decision import Decision
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.runtime.restart import resume
from tacitsar_ros.settings.errors import InvalidInput, TacitsarError


@dataclass(frozen=True)
class Moment:
    time: float
    uav: tuple[float, ...]
    her: tuple[float, float] | None  # while she is in sight
    belief: dict[str, float]
    decision: Decision


@dataclass
class Replay:
    briefing: Briefing | None = None
    decisions: list[Decision] = field(default_factory=list)  # as they were logged
    moments: list[Moment] = field(default_factory=list)
    differences: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _alike(one: Any, other: Any) -> bool:
    """Another processor may round differently."""
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_alike, one, other))
    if isinstance(one, float | int) and isinstance(other, float | int):
        return abs(one - other) <= 1e-6
    return bool(one == other)


class _Player:
    def __init__(self) -> None:
        self.found, self._adviser = Replay(), Adviser()
        self._grid: Grid | None = None
        self._mission: StateMachine | None = None
        self._made: Decision | None = None

    def take(self, number: int, record: Record) -> None:
        kind, found, made, self._made = record["record"], self.found, self._made, None
        if kind == "decision":
            found.decisions.append(Decision.of(record["decision"]))
            again = json.loads(json.dumps(made.record())) if made else {}
            if keys := [
                key
                for key, value in record["decision"].items()
                if not _alike(value, again.get(key))
            ]:
                found.differences.append(
                    f"line {number}: "
                    + (f"{', '.join(keys)} differ" if made else "no decision now")
                )
        elif kind == "header":
            self._mission, self._adviser = None, Adviser()
        elif made:
            found.differences.append(f"line {number - 1}: a decision that was not made then")
        if kind == "terrain":
            self._grid = terrain_of(record, self._grid)
        elif kind == "briefing":
            if self._grid is None:
                raise InvalidInput("no terrain comes before it.")
            found.briefing = briefing_of(record, self._grid)
            if self._mission:
                self._mission.brief(found.briefing)
            else:
                self._mission = StateMachine(found.briefing, self._adviser)
        elif kind in ("restart", "tick"):
            if self._mission is None:
                raise InvalidInput("no briefing comes before it.")
            if kind == "restart":
                resume(self._mission, record)
            else:
                self._tick(self._mission, record)

    def _tick(self, mission: StateMachine, record: Record) -> None:
        tick, now = tick_of(record), mission.now
        self._adviser.cancelled = lambda: bool(record.get("interrupted"))
        with suppress(Cancelled):
            self._made = mission.step(tick)
        if mission.decision:
            her = now.her if now.in_sight else None
            self.found.moments.append(
                Moment(now.now, tick.uav, her, dict(now.belief.heading), mission.decision)
            )


def replay(path: Path) -> Replay:
    player = _Player()
    for number, record in read_log(path, player.found.warnings):
        try:
            player.take(number, record)
        except TacitsarError as error:
            raise InvalidInput(f"line {number}: {error}") from None
        except (KeyError, TypeError, ValueError, IndexError, zlib.error) as error:
            raise InvalidInput(f"line {number} is damaged ({error!r}).") from None
    return player.found
