"""The typed records of a mission log, to and from plain values. docs/log.md has the format."""

from dataclasses import fields
from typing import Any, NamedTuple

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.formats.log import fields as f
from tacitsar_ros.formats.log.fields import Plain, field
from tacitsar_ros.mission.decision import KINDS, STATES, Decision, Point, Reasons
from tacitsar_ros.mission.inputs import Memory, Sighting, Tick
from tacitsar_ros.mission.seam import Flyer, Load
from tacitsar_ros.settings.errors import InvalidInput

_WHY = {code.key: code for code in Why}


class Header(NamedTuple):
    """One begins each run of a planner."""

    rules: int


class TerrainRecord(NamedTuple):
    plain: Plain  # for `briefings.terrain_of`, as only a replay unpacks it


class BriefingRecord(NamedTuple):
    plain: Plain  # for `briefings.briefing_of`
    landmarks: dict[str, Point]
    settings: Plain


class TickRecord(NamedTuple):
    tick: Tick
    interrupted: bool = False  # its plan was cancelled


class DecisionRecord(NamedTuple):
    decision: Decision
    home: Point | None
    flight_time: float | None


Record = Header | TerrainRecord | BriefingRecord | TickRecord | DecisionRecord | Memory


def decision_values(decision: Decision) -> Plain:
    found = {each.name: getattr(decision, each.name) for each in fields(decision) if each.compare}
    why = [[each.code.key, *each.details] for each in decision.why]
    return found | {"why": why, "reason": decision.reason}


def _sighting_values(sighting: Sighting) -> list[float]:
    return [*sighting[:3], *(sighting.covariance if any(sighting.covariance) else ())]


def tick_values(record: TickRecord) -> Plain:
    tick = record.tick
    found: Plain = {
        key: value.value if isinstance(value, Flyer | Load) else value
        for key, value in tick._asdict().items()
        if key not in Tick._field_defaults or value != Tick._field_defaults[key]
    }
    if tick.sightings:
        found["sightings"] = [_sighting_values(each) for each in tick.sightings]
    return found | ({"interrupted": True} if record.interrupted else {})


def decided_values(record: DecisionRecord) -> Plain:
    return record._asdict() | {"decision": decision_values(record.decision)}


def restart_values(memory: Memory) -> Plain:
    return {
        "time": memory.time,
        "decision": memory.last and decision_values(memory.last),
        "home": memory.home,
        "flight_time": memory.flight_time,
        "seen": memory.seen and _sighting_values(memory.seen),
        "unsure": memory.unsure,
    }


def _sighting(value: Any) -> Sighting:
    time, x, y, *covariance = f.several(f.number, 3, 6)(value)
    return Sighting(time, x, y, tuple(covariance) or (0.0, 0.0, 0.0))


def _why(record: Plain) -> Reasons:
    """Where a code is absent or unknown, the recorded words stand."""
    recorded = (Why.RECORDED(field(record, "reason", f.text)),)
    listed: tuple[tuple[str, ...], ...] = field(record, "why", f.several(f.several(f.text)), ())
    known = [each for each in listed if each and each[0] in _WHY]
    alerts = tuple(Alert(_WHY[key], tuple(details)) for key, *details in known)
    fits = all(each.code.row.words.count("{}") == len(each.details) for each in alerts)
    return alerts if alerts and fits and len(known) == len(listed) else recorded


def _decision(value: Any) -> Decision:
    record, points = f.mapping(value), f.several(f.point)
    state = field(record, "state", f.one_of(STATES))
    return Decision(
        time=field(record, "time", f.number),
        state=state,
        task=field(record, "task", f.one_of(STATES), state),
        why=_why(record),
        kind=field(record, "kind", f.one_of(KINDS)),
        signal=field(record, "signal", f.text),
        showing=field(record, "showing", f.whole),
        expected=field(record, "expected", f.text),
        her=field(record, "her", f.or_none(f.point)),
        path=field(record, "path", points),
        rendezvous=field(record, "rendezvous", f.point),
        probability=field(record, "probability", f.number),
        ground_team=field(record, "ground_team", f.or_none(f.point), None),
        ground_route=field(record, "ground_route", points, ()),
    )


def _tick(record: Plain) -> TickRecord:
    flyers, loads = ([each.value for each in kind] for kind in (Flyer, Load))
    tick = Tick(
        field(record, "time", f.number),
        field(record, "uav", f.several(f.number, 3)),
        field(record, "sightings", f.several(_sighting), ()),
        field(record, "command", f.text, ""),
        field(record, "flight_time", f.or_none(f.number), None),
        field(record, "samples", f.or_none(f.whole), None),
        field(record, "home", f.or_none(f.point), None),
        Flyer(field(record, "flyer", f.one_of(flyers), Flyer.PLANNER.value)),
        field(record, "turned_back", f.flag, False),
        field(record, "wind", f.or_none(f.point), None),
        Load(field(record, "load", f.one_of(loads), Load.ABOARD.value)),
    )
    return TickRecord(tick, field(record, "interrupted", f.flag, False))


def _landmark(value: Any) -> tuple[str, Point]:
    name, x, y = f.several(lambda each: each, 3)(value)
    return f.text(name), f.point([x, y])


def record_of(record: Plain) -> Record:
    kind = field(record, "record", f.text)
    if kind == "header":
        return Header(field(record, "rules", f.whole, 1))  # the first logs did not name theirs
    if kind == "tick":
        return _tick(record)
    if kind == "terrain":
        return TerrainRecord(record)
    if kind == "briefing":
        landmarks = dict(field(record, "landmarks", f.several(_landmark)))
        return BriefingRecord(record, landmarks, field(record, "settings", f.mapping))
    if kind not in ("decision", "restart"):
        raise InvalidInput(f"it is no kind of record that is known, but '{kind[:40]}'.")
    home = field(record, "home", f.or_none(f.point))
    flight_time = field(record, "flight_time", f.or_none(f.number))
    if kind == "decision":
        return DecisionRecord(field(record, "decision", _decision), home, flight_time)
    return Memory(
        field(record, "time", f.number),
        field(record, "decision", f.or_none(_decision)),
        home,
        flight_time,
        field(record, "seen", f.or_none(_sighting), None),
        field(record, "unsure", f.flag, False),
    )
