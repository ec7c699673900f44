"""What a new planner may take from the log of one that has gone."""

import json
import math
from dataclasses import dataclass, field
from pathlib import Path

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.formats.log.briefings import briefing_record
from tacitsar_ros.formats.log.lines import Damage, read_log
from tacitsar_ros.formats.log.records import BriefingRecord, DecisionRecord, Header, TickRecord
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.decision import Decision, Point
from tacitsar_ros.mission.inputs import COMMANDS, RESET, Briefing, Memory, Sighting, Tick
from tacitsar_ros.settings.errors import TacitsarError

_ERROR_M, _HURRYING = 75.0, 2.0  # of a position; times a mover's top speed
SWAP_WITHIN_S = 3600.0
_RULES_WITH_BOOK = 3
_FLIGHT_TIME = "mission.flight_time"


@dataclass
class Past:
    """How a log ends."""

    last: Decision | None = None
    home: Point | None = None
    flight_time: float | None = None  # that was left at the last tick
    first_tick: Tick | None = None
    tick: Tick | None = None
    seen: Sighting | None = None
    first_seen: Point | None = None
    briefings: list[BriefingRecord] = field(default_factory=list)  # those that differ
    meant: dict[str, Point] = field(default_factory=dict)  # the landmarks of the last decision
    order: str = ""  # the crew's last, in the last run
    undecided: list[str] = field(default_factory=list)  # their orders since the last decision
    unsure: bool = False  # an earlier restart was, and has not decided
    damage: str = ""  # the first, other than a torn line
    gap: bool = False  # there is some after the last decision
    torn: bool = False  # the last line is
    has_book: bool = False  # its planner kept an order book

    def _take_tick(self, tick: Tick) -> None:
        if self.flight_time is not None and self.tick:
            self.flight_time -= max(tick.time - self.tick.time, 0)
        if tick.flight_time is not None:
            self.flight_time = tick.flight_time
        self.first_tick = self.first_tick or tick
        self.tick, self.home = tick, tick.home or self.home
        self.seen = None if tick.command == RESET else (self.seen, *tick.sightings)[-1]
        if tick.command in COMMANDS:
            self.order = tick.command
            self.undecided.append(tick.command)

    def _take_decision(self, last: Decision | None, home: Point | None, left: float | None) -> None:
        self.last, self.home, self.flight_time = last, home, left
        self.undecided, self.gap, self.unsure = [], False, False
        if last:
            self.first_seen = last.her and (self.first_seen or last.her)
            listed = self.briefings[-1].landmarks if self.briefings else {}
            self.meant = {
                name: listed[name] for name in (last.signal, last.expected) if name in listed
            }

    def read(self, path: Path) -> None:
        try:
            for number, record in read_log(path):
                self.torn = isinstance(record, Damage) and record.torn
                if isinstance(record, Damage) and not record.torn:
                    self.damage, self.gap = self.damage or f"line {number}: {record.problem}", True
                elif isinstance(record, Header):
                    self.order, self.has_book = "", record.rules >= _RULES_WITH_BOOK
                elif isinstance(record, BriefingRecord):
                    self.briefings = [*(each for each in self.briefings if each != record), record]
                elif isinstance(record, TickRecord):
                    self._take_tick(record.tick)
                elif isinstance(record, DecisionRecord):
                    self._take_decision(*record)
                elif isinstance(record, Memory):
                    self._take_decision(record.last, record.home, record.flight_time)
                    self.seen, self.unsure = record.seen or self.seen, record.unsure
                    self.tick = self.tick and self.tick._replace(time=record.time)
        except (TacitsarError, OSError) as error:
            self.damage, self.gap = str(error), True

    @property
    def was_ordered(self) -> bool:
        """Whether it has ended, or waits, on the crew's word. Only they can change that."""
        last = self.last
        return bool(
            last
            and (
                last.task in (d.ABORTED, d.ASKING)
                or last.because(Why.CALLED_HOME, Why.DECLARED_MET)
                or (last.task in d.HOMEWARD and last.because(Why.RECORDED))
            )
        )

    @property
    def awaits_next_flight(self) -> bool:
        """Whether it ends with her left to wait for a fresh battery."""
        last = self.last
        left = last and last.ground_team and last.task in (d.OUT_OF_TIME, d.STARTING)
        return bool(left) and not (self.was_ordered or self.undecided or self.gap)

    def is_at_home(self, tick: Tick) -> bool:
        return self.home is not None and math.dist(self.home, tick.uav[:2]) <= _ERROR_M

    def _is_same_flight(self, briefing: Briefing, tick: Tick, gone_s: float) -> bool:
        """A simulation that was started again has gone back in time; a real clock has not."""
        if self.tick is None or tick.time < self.tick.time:
            return False
        elapsed = max(tick.time - self.tick.time, gone_s)
        reach_m = _ERROR_M + _HURRYING * briefing.scenario.uav.speed[1] * elapsed
        return math.dist(self.tick.uav[:2], tick.uav[:2]) <= reach_m

    def _is_same_rescue(self, briefing: Briefing, tick: Tick, gone_s: float) -> bool:
        landmarks, her = briefing.scenario.landmarks, (None, *tick.sightings)[-1]
        if any(tuple(landmarks.get(name, ())) != at for name, at in self.meant.items()):
            return False
        if her is None:
            return True
        if self.seen:
            walked_m = briefing.scenario.rescuee.speed[1] * max(tick.time - self.seen.time, gone_s)
            error_m = _ERROR_M + 4 * math.sqrt(max(her.covariance))
            if math.dist(self.seen[1:3], her[1:3]) > error_m + _HURRYING * walked_m:
                return False  # it is someone else
        if self.last and self.last.task not in (d.MEETING, d.WATCHING):
            return True
        # Until she sets off, new settings may change the signal, with or without a restart.
        own = json.loads(json.dumps(briefing_record(briefing)))
        return (
            any(
                (each.plain["landmarks"], each.settings) == (own["landmarks"], own["settings"])
                for each in self.briefings
            )
            or math.dist(self.first_seen or her[1:3], her[1:3]) >= briefing.grid.frame.resolution
        )

    def memory(self, briefing: Briefing, tick: Tick, gone_s: float, unsure: bool) -> Memory | None:
        """For a planner whose first tick this is, after `gone_s` with none. None: begin afresh."""
        unsure |= self.unsure or self.gap
        if not self._is_same_flight(briefing, tick, gone_s):
            # Its places may be of another map, but an order still stands.
            if unsure or self.was_ordered:
                aborted = not unsure and self.last and self.last.task == d.ABORTED
                return Memory(tick.time, self.last if aborted else None, unsure=not aborted)
            return None
        left = self.flight_time
        if left is not None and self.tick:
            left -= max(tick.time - self.tick.time, gone_s)
        if (
            self.briefings
            and self.briefings[-1].settings.get(_FLIGHT_TIME) != briefing.mission.flight_time
        ):
            left = None  # the operator has given another
        home = self.home
        if unsure and (first := self.first_tick):  # the decisions that held them may be lost
            home, limit = home or (first.uav[0], first.uav[1]), briefing.mission.flight_time
            left = limit - (tick.time - first.time) if left is None and limit else left
        homeward = self.last and self.last.task in d.HOMEWARD
        goes_on = (
            unsure or homeward or self.was_ordered or self._is_same_rescue(briefing, tick, gone_s)
        )
        seen = self.seen if goes_on and not tick.sightings else None
        return Memory(tick.time, self.last if goes_on else None, home, left, seen, unsure)
