"""Plays whole missions out, against people who misread signals and sensors that lose them."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.settings import WALKERS
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import GO, OUT_OF_TIME, RETURNING, STAY, Decision
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.settings import MODES
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.sim.campaign import spread
from tacitsar_ros.sim.evaluation import with_people
from tacitsar_ros.sim.person import Person
from tacitsar_ros.sim.track import Track

_STEP_S = 2.0
_CHUNK = 20


@dataclass(frozen=True)
class Conditions:
    misread: float = 0.2  # the share of people who take the first signal for another
    speed_error: float = 0.3  # her speed is one from her range, off by up to this share
    noise: float = 5.0
    walkers: Sequence[str] = WALKERS
    correlation_length: float | None = None  # of her true costs; None is the scenario's longest


class Outcome(NamedTuple):
    met: bool
    seconds: float  # the limit, if they did not meet
    misread: bool
    signal_changed: bool


class _FirstPlanOnce(Adviser):
    """Every run of a scenario begins with the same plan, so it is made once."""

    def __init__(self, kept: dict[object, Plan], name: object) -> None:
        super().__init__()
        self._kept, self._name = kept, name

    def plan_for(self, *question: Any, **more: Any) -> Plan:
        name, self._name = self._name, None
        if name not in self._kept:
            plan = super().plan_for(*question, **more)
            return plan if name is None else self._kept.setdefault(name, plan)
        return self._kept[name]


class Trial:
    """One seeded person. Each mode meets the same one, with the same noise."""

    def __init__(self, briefing: Briefing, conditions: Conditions, seed: int, run: int) -> None:
        self._briefing, self._conditions, self._seed = briefing, conditions, (seed, run)
        scenario, random = briefing.scenario, np.random.default_rng([seed, run])
        self._chart = chart = Chart(briefing.grid, dict(scenario.landmarks))
        self._speed = random.uniform(*scenario.rescuee.speed) * (
            1 + conditions.speed_error * random.uniform(-1, 1)
        )
        self._misreads, self._pick = random.random() < conditions.misread, random.random()
        walker = conditions.walkers[run % len(conditions.walkers)]
        self._truth = with_people(scenario, walker, conditions.correlation_length)
        walking, start = chart.grid.walking, chart.foothold(scenario.rescuee.at)
        walks = walking.field(walking.midpoint.low, start).distance
        self._usable = [name for name, node in chart.goals.items() if math.isfinite(walks[node])]
        if not self._usable:
            raise InvalidInput("The rescuee can reach no landmark from where she is.")
        self.limit_s = 3 * max(walks[chart.goals[name]] for name in self._usable) / self._speed

    def _obey(self, person: Person, decision: Decision, time: float, first: bool) -> None:
        if decision.kind == STAY:
            person.track = Track.standing(person.track.at(time))
        elif decision.kind == GO:
            others = [name for name in self._usable if name != decision.signal]
            self._misreads &= bool(others)
            name = (
                others[int(self._pick * len(others))]
                if first and self._misreads
                else decision.signal
            )
            person.head_for(np.array(self._chart.landmarks[name]), time)

    def play(self, step: Callable[[Tick], Decision | None], linger_s: float = 0.0) -> Outcome:
        """They meet when she is within reach of a UAV that has stopped at a place where they can.

        She then walks up to it for `linger_s`, so that the mission can tell from its sightings.
        """
        briefing, chart, noise = self._briefing, self._chart, self._conditions.noise
        scenario, random = briefing.scenario, np.random.default_rng([*self._seed, 1])
        person = Person(self._truth, "{} {}".format(*self._seed), self._speed)
        reach = max(scenario.settings.contact_radius * 1.001, chart.cell_m / 2)
        uav, range_m = Track.standing(scenario.uav.at), briefing.mission.sensor_range or math.inf
        shown, waits, time = None, False, 0.0
        signals: set[str] = set()
        met_at = math.inf
        while time <= self.limit_s or time > met_at:
            (x, y), here = person.track.at(time).tolist(), tuple(uav.at(time).tolist())
            gap = math.dist((x, y), here)
            if time < met_at and waits and time >= uav.times[-1] and gap <= reach:
                met_at = time
                person.track = Track.at_speed(np.array([(x, y), here]), self._speed, time)
            if time >= met_at + linger_s:
                return Outcome(True, met_at, self._misreads, len(signals) > 1)
            east, north = (random.normal(size=2) * noise * (time > 0)).tolist()
            seen = time == 0 or (gap <= range_m and not chart.grid.canopy[chart.node((x, y))])
            sightings = (Sighting(time, x + east, y + north),) if seen else ()
            if decision := step(Tick(time, (*here, 0.0), sightings)):
                uav = Track.at_speed(np.array([here, *decision.path]), scenario.uav.speed[0], time)
                waits = decision.state not in (RETURNING, OUT_OF_TIME) and bool(
                    chart.meeting_places[chart.node(tuple(uav.points[-1]))]
                )
                signals.add(decision.signal)
                if decision.showing != shown and (
                    shown is None or gap <= 1.2 * briefing.mission.sight_range
                ):
                    self._obey(person, decision, time, shown is None)
                    shown = decision.showing
            time += min(_STEP_S, reach / self._speed / 2)
        return Outcome(False, self.limit_s, self._misreads, len(signals) > 1)


def _play_all(
    briefing: Briefing, conditions: Conditions, seed: int, runs: range
) -> list[dict[str, Outcome]]:
    kept: dict[object, Plan] = {}
    found = []
    for run in runs:
        trial, outcomes = Trial(briefing, conditions, seed, run), {}
        for mode in MODES:
            own = replace(
                briefing,
                mission=replace(briefing.mission, mode=mode, fallback=True, auto_start=True),
            )
            mission = StateMachine(own, _FirstPlanOnce(kept, mode == "landmark"))
            outcomes[mode] = trial.play(mission.step)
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
) -> list[dict[str, Outcome]]:
    """Each run's outcome under each mode. All modes have the same fallback."""
    return spread(partial(_play_all, briefing, conditions, seed), runs, _CHUNK, executor, progress)
