"""What a mission would decide first, if it were started now."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.runtime.assessment import Assessment, assess
from tacitsar_ros.settings.errors import InvalidInput

_MOVED_M, _DRAINED_S = 25.0, 60.0


def _started(briefing: Briefing, adviser: Adviser | None = None) -> StateMachine:
    started = replace(briefing, mission=replace(briefing.mission, auto_start=True))
    return StateMachine(started, adviser)


def assess_before_launch(briefing: Briefing) -> Assessment:
    """Of a real flight that begins now, from the two positions in the scenario."""
    scenario, trial = briefing.scenario, _started(replace(briefing, flown=True))
    briefing.grid.locate(scenario.rescuee.at, "The rescuee")
    briefing.grid.locate(scenario.uav.at, "The UAV")
    ground = briefing.sorties.airspace.ground_at(np.array([scenario.uav.at]))[0]
    uav = *scenario.uav.at, float(ground) + briefing.motion.altitude
    if decision := trial.step(Tick(0.0, uav, (Sighting(0.0, *scenario.rescuee.at),))):
        return assess(trial, decision)
    raise InvalidInput(trial.error)


class Proposer:
    """Nothing that it decides is logged, signalled or flown."""

    def __init__(self) -> None:
        self._adviser = Adviser(candidates=True)
        self._made_for: tuple[Briefing, tuple[float, ...], float] | None = None

    def news(
        self, idle: StateMachine, tick: Tick, cancelled: Callable[[], bool]
    ) -> StateMachine | None:
        """A started copy of an idle mission; None if the last one still stands."""
        now, last = idle.now, self._made_for
        briefing, places, left = now.briefing, (*now.her, *now.uav), now.empty_at - now.time
        stands = last and last[0] is briefing and math.dist(last[1], places) < _MOVED_M
        # A guide's verdict rests on the battery, which drains while the crew decides.
        drained = last and now.guides and not math.isclose(last[2], left, abs_tol=_DRAINED_S)
        if not now.has_seen_her or (stands and not drained):
            return None
        self._adviser.cancelled = cancelled
        fresh = replace(briefing.mission, flight_time=now.full_s if now.full_s < math.inf else 0)
        trial = _started(replace(briefing, mission=fresh), self._adviser)
        sightings = tick.sightings or (Sighting(tick.time, *now.her),)
        flight_time = left if math.isfinite(left) else None
        trial.step(
            Tick(
                tick.time,
                tick.uav,
                sightings,
                flight_time=flight_time,
                home=now.home,
                wind=now.wind,
            )
        )
        self._made_for = briefing, places, left
        return trial
