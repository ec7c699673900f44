"""Plays many missions out, each in every mode against the same person."""

from collections.abc import Callable, Collection, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

from tacitsar_ros.core.game.constraints import Constraints
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.settings import MODES
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.sim.campaign import spread
from tacitsar_ros.sim.outcome import Outcome
from tacitsar_ros.sim.person import STRANGERS
from tacitsar_ros.sim.trial import Conditions, Trial

# `closed_loop` on a battery that never runs down, for as long as the others may fly.
UNLIMITED = "closed_loop, no battery limit"
_CHUNK = 20


class _FirstPlanOnce(Adviser):
    """Every run of a scenario begins with the same plan, so it is made once."""

    def __init__(self, kept: dict[object, Plan]) -> None:
        super().__init__()
        self._kept = kept

    def plan_for(
        self,
        now: Situation,
        landmarks: Collection[str],
        constraints: Constraints,
        *more: Any,
        **named: Any,
    ) -> Plan:
        make = partial(super().plan_for, now, landmarks, constraints, *more, **named)
        if now.time > 0:
            return make()
        key = (
            tuple(landmarks),
            constraints.at_landmarks,
            constraints.latest is None,
            now.guides,
            now.reacts,
        )
        if key not in self._kept:
            self._kept[key] = make()
        return self._kept[key]


def _play_all(
    briefing: Briefing, conditions: Conditions, seed: int, modes: Sequence[str], runs: range
) -> list[dict[str, Outcome]]:
    kept: dict[object, Plan] = {}
    found = []
    for run in runs:
        trial, outcomes = Trial(briefing, conditions, seed, run), {}
        for mode in modes:
            settings = replace(
                briefing.mission, mode=mode.split(",")[0], fallback=True, auto_start=True
            )
            if mode == UNLIMITED:
                if trial.draw.habits.walker in STRANGERS:
                    continue
                settings = replace(settings, flight_time=0)
            mission = StateMachine(replace(briefing, mission=settings), _FirstPlanOnce(kept))
            outcomes[mode] = trial.play(mission)
            if mission.decision is None:
                raise InvalidInput(mission.error)
        found.append(outcomes)
    return found


def play_missions(
    briefing: Briefing,
    conditions: Conditions,
    runs: int,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Callable[[int], object] | None = None,
    modes: Sequence[str] = (),
) -> list[dict[str, Outcome]]:
    """Each run's outcome under each mode that the scenario allows. All have the same fallback."""
    if not modes:
        one_battery = briefing.mission.flight_time and conditions.flights == 1
        every = (*MODES, UNLIMITED) if one_battery and not conditions.flown_s else MODES
        modes = every if briefing.scenario.landmarks else ("guide",)
    return spread(
        partial(_play_all, briefing, conditions, seed, modes), runs, _CHUNK, executor, progress
    )
