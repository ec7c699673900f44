"""Takes up the rescue in a log, after its planner has gone."""

import json
import math
from contextlib import suppress
from pathlib import Path

from tacitsar_ros.formats.log.lines import read_log
from tacitsar_ros.formats.log.records import Record, briefing_record
from tacitsar_ros.mission.decision import DELIVERING, IDLE, MET, Decision
from tacitsar_ros.mission.inputs import Briefing, Tick
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.settings.errors import TacitsarError

_ERROR_M, _HURRYING = 75.0, 2.0  # of a sighting; times her top speed


def last_decision(path: Path, briefing: Briefing, tick: Tick, gone_s: float = 0.0) -> Record | None:
    """That of a log, if its rescue is not over, and could be the one that the caller sees."""
    found: Record | None = None
    listed, meant, ticked, spent = [], [], None, 0.0
    own, same_settings, began = json.loads(json.dumps(briefing_record(briefing))), False, None
    seen: list[float] | None = None
    with suppress(TacitsarError, OSError, KeyError):
        for _, record in read_log(path, []):
            if record["record"] == "briefing":
                listed = record["landmarks"]
                same_settings |= (listed, record["settings"]) == (own["landmarks"], own["settings"])
            elif record["record"] == "tick":
                spent += 0 if ticked is None else max(record["time"] - ticked, 0)
                ticked, seen = record["time"], record.get("sightings", [seen])[-1]
            elif record["record"] in ("decision", "restart"):
                found, spent, began = record, 0.0, began or record["decision"]["her"]
                names = record["decision"]["signal"], record["decision"]["expected"]
                meant = [each for each in listed if each[0] in names]
    if found is None or found["decision"]["state"] in (MET, DELIVERING, IDLE):
        return None
    if seen and tick.sightings:
        elapsed = max(tick.time - seen[0], gone_s)
        error_m = _ERROR_M + 4 * math.sqrt(max(tick.sightings[-1].covariance))
        if (
            math.dist(seen[1:3], tick.sightings[-1][1:3])
            > error_m + _HURRYING * briefing.scenario.rescuee.speed[1] * elapsed
        ):
            return None  # it is someone else
    # Until she sets off, new settings may change the signal, with or without a restart.
    walked = math.dist(began, tick.sightings[-1][1:3]) if began and tick.sightings else math.inf
    if not same_settings and walked < briefing.grid.frame.resolution:
        return None
    # A simulation that was started again has gone back in time; a real clock has not.
    same = tick.time >= (ticked or 0) and all(each in own["landmarks"] for each in meant)
    return found | {"spent": spent} if same else None


def resume(mission: StateMachine, record: Record) -> None:
    """Apply a log's `restart` record."""
    home = record["home"] and tuple(record["home"])
    mission.resume(Decision.of(record["decision"]), home, record["flight_time"], record["time"])
