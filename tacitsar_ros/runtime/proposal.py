"""What a mission would decide first, if it were started now."""

import math
from collections.abc import Callable
from dataclasses import replace

from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.machine import StateMachine

_MOVED_M = 25.0


class Proposer:
    """Nothing that it decides is logged, signalled or flown."""

    def __init__(self) -> None:
        self._adviser = Adviser(candidates=True)
        self._made_for: tuple[Briefing, tuple[float, ...]] | None = None

    def news(
        self, idle: StateMachine, tick: Tick, cancelled: Callable[[], bool]
    ) -> StateMachine | None:
        """A started copy of an idle mission; None if the last one still stands."""
        now, last = idle.now, self._made_for
        briefing, places = now.briefing, (*now.her, *now.uav)
        if not now.has_seen_her or (
            last and last[0] is briefing and math.dist(last[1], places) < _MOVED_M
        ):
            return None
        self._adviser.cancelled = cancelled
        started = replace(briefing, mission=replace(briefing.mission, auto_start=True))
        trial, left = StateMachine(started, self._adviser), now.empty_at - now.time
        sightings = tick.sightings or (Sighting(tick.time, *now.her),)
        flight_time = left if math.isfinite(left) else None
        trial.step(Tick(tick.time, tick.uav, sightings, flight_time=flight_time, home=now.home))
        self._made_for = briefing, places
        return trial
