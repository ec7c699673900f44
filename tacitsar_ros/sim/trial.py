"""Plays one whole mission out, with a person who may misread and a sensor that may lose her."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tacitsar_ros.core.settings import PAPER_WALKERS
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import Decision, Point
from tacitsar_ros.mission.inputs import Briefing, Tick
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.seam import Flyer, Task
from tacitsar_ros.motion.timing import landing_seconds
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.sim.ground import TrueGround
from tacitsar_ros.sim.outcome import Outcome
from tacitsar_ros.sim.person import STRANGER, STRANGERS, Habits
from tacitsar_ros.sim.uav import SimulatedUav
from tacitsar_ros.sim.world import Draw, World

_STEP_S, _IDLE_STEP_S = 2.0, 6.0
_AT_HOME_M = 50.0  # it lands to one side if someone stands there
_WALKS_ON_S = 3600.0  # after the last landing, at the most: time to reach a landmark
# Every other person is a stranger.
PEOPLE = tuple(each for local in PAPER_WALKERS for each in (local, STRANGER))

Step = Callable[[Tick], Decision | None]


@dataclass(frozen=True)
class Conditions:
    misread: float = 0.2  # the share of people who ignore the first signal, or take it for another
    speed_error: float = 0.3  # her speed is one from her range, off by up to this share
    noise: float = 5.0
    walkers: Sequence[str] = PEOPLE
    correlation_length: float | None = None  # of her true costs; None is the scenario's longest
    home: Point | None = None  # unless it is where the UAV is at first
    flown_s: float = 0.0  # of the first flight, when she is found
    flights: int = 1  # at the most
    swap_s: float = 180.0  # on the ground between two
    to_the_end: bool = False  # go on until the UAV is down and she stands, also after a meeting


class Trial:
    """One seeded person. Each mode meets the same one, with the same noise.

    She walks on `ground`, or else on one draw from the planner's own map.
    """

    def __init__(
        self,
        briefing: Briefing,
        conditions: Conditions,
        seed: int,
        run: int,
        ground: TrueGround | None = None,
    ) -> None:
        self.briefing, self.conditions = briefing, conditions
        scenario, random = briefing.scenario, np.random.default_rng([seed, run])
        self.chart = chart = Chart(briefing.grid, dict(scenario.landmarks))
        walker = conditions.walkers[run % len(conditions.walkers)]
        speed = random.uniform(*scenario.rescuee.speed) * (
            1 + conditions.speed_error * random.uniform(-1, 1)
        )
        speed *= STRANGERS.get(walker, 1.0)
        misreads, ignores = (random.random(2) < (conditions.misread, 0.5)).tolist()
        pick, length = random.random(), conditions.correlation_length
        length = max(scenario.settings.correlation_length) if length is None else length
        ground = ground or TrueGround(briefing.grid, length, random)
        self.reach_m = max(scenario.settings.contact_radius * 1.001, chart.cell_m / 2)
        start = complex(*scenario.rescuee.at)
        meet = briefing.grid.unflatten(chart.meeting_places)
        radio_limit = ground.radio_limit(start, meet, self.reach_m) / speed
        if math.isinf(radio_limit) and not conditions.to_the_end:
            raise InvalidInput("The rescuee can reach no place where they can meet.")
        costs = ground.costs_from(start) if chart.goals else np.empty(0)
        walks = {
            name: costs[ground.cell(complex(*scenario.landmarks[name]))] / speed
            for name in chart.goals
        }
        usable = [name for name, seconds in walks.items() if math.isfinite(seconds)]
        longest = max([np.nan_to_num(radio_limit, posinf=0), *(walks[name] for name in usable)])
        self.flight_s = briefing.mission.flight_time or 3 * longest + 600
        habits = Habits(walker, speed)
        self.draw = Draw((seed, run), ground, habits, misreads, ignores, pick, usable, radio_limit)

    def play(self, mission: StateMachine, step: Step | None = None, linger_s: float = 0) -> Outcome:
        return self.world_after(mission, step, linger_s).outcome

    def world_after(
        self, mission: StateMachine, step: Step | None = None, linger_s: float = 0
    ) -> World:
        """They meet when she is within reach of a UAV that has stopped at a place where they can.

        The mission then gets `linger_s` to tell so from its sightings. `step` stands for its own.
        """
        return _Play(self, mission, step or mission.step, linger_s).run()


class _Play:
    def __init__(self, trial: Trial, mission: StateMachine, step: Step, linger_s: float) -> None:
        self._trial, self._mission, self._step = trial, mission, step
        self._briefing, self._conditions = briefing, conditions = trial.briefing, trial.conditions
        self._world = World(briefing, trial.chart, trial.draw, conditions.noise)
        self._linger_s = math.inf if conditions.to_the_end else linger_s
        self._home: Point = conditions.home or briefing.scenario.uav.at
        self._empty_at = trial.flight_s - conditions.flown_s
        self._step_s = min(_STEP_S, trial.reach_m / trial.draw.habits.speed / 2)

    def run(self) -> World:
        world, conditions, outcome = self._world, self._conditions, self._world.outcome
        while self._fly() and not outcome.met and outcome.flights < conditions.flights:
            if not self._swap():
                break
        if not outcome.met:
            outcome.seconds = self._empty_at
        if conditions.to_the_end:
            world.flies, until = False, world.time + _WALKS_ON_S
            while world.time < until and not world.person.stands:
                world.advance(self._step_s)
        world.judge_where_she_is()
        return world

    def _tell(self, flyer: Flyer, flight_time: float | None = None) -> None:
        world = self._world
        home = self._conditions.home if world.time == 0 else None
        at, sightings = tuple(world.uav.position.tolist()), world.sightings()
        tick = Tick(world.time, at, sightings, flight_time=flight_time, home=home, flyer=flyer)
        if decision := self._step(tick):
            world.note(decision)

    def _fly(self) -> bool:
        """One flight. Returns whether it ended with a landing at home."""
        world, outcome, conditions = self._world, self._world.outcome, self._conditions
        outcome.home = False
        while world.time <= self._empty_at or (outcome.met and not conditions.to_the_end):
            if not outcome.met and world.together(self._trial.reach_m):
                outcome.met, outcome.seconds = True, world.time
                self._check_reserve()
            if outcome.met and world.time >= outcome.seconds + self._linger_s:
                return False
            is_late = world.time == 0 and conditions.flown_s
            self._tell(Flyer.PLANNER, self._empty_at if is_late else None)
            if order := self._mission.order:
                world.uav.obey(order)
            if world.is_ready_to_land:
                self._check_reserve()
                in_time = world.time + landing_seconds(self._briefing.motion) <= self._empty_at
                outcome.home = in_time and abs(world.over - complex(*self._home)) <= _AT_HOME_M
                return outcome.home
            over = world.decision and world.decision.state == d.MET
            idle = over and conditions.to_the_end and world.person.stands and world.uav.waits
            world.advance(_IDLE_STEP_S if idle else self._step_s)
        self._check_reserve()
        return False

    def _check_reserve(self) -> None:
        if self._briefing.mission.flight_time:
            down_at = self._world.time + self._world.seconds_to_land_at(self._home)
            late = down_at > self._empty_at - self._briefing.mission.reserve
            self._world.outcome.broke_reserve |= late

    def _wait(self, seconds: float, flyer: Flyer) -> None:
        world = self._world
        for _ in range(count := math.ceil(seconds / self._step_s)):
            world.advance(seconds / count)
            self._tell(flyer)

    def _swap(self) -> bool:
        """Land, and take a fresh battery. Like the bridge, it takes off only if it is ordered to."""
        world, briefing, motion = self._world, self._briefing, self._briefing.motion
        x, y, z = world.uav.position.tolist()
        world.flies = False
        self._wait(landing_seconds(motion), Flyer.BRIDGE)
        world.uav.position = np.array([x, y, z - motion.altitude])
        self._wait(self._conditions.swap_s, Flyer.NOBODY)
        self._tell(Flyer.NOBODY, self._trial.flight_s)
        self._empty_at = world.time + self._trial.flight_s
        if (order := self._mission.order) is None or order.task in (Task.HOLD, Task.GO_HOME):
            return False
        self._wait(motion.altitude / motion.climb_rate, Flyer.BRIDGE)
        world.uav, world.flies = SimulatedUav(briefing.sorties, (x, y)), True
        world.outcome.flights += 1
        return True
