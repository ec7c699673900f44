"""Plays one whole mission out, with a person who may misread and a sensor that may lose her."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.settings import PAPER_WALKERS
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import Decision
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.motion.sortie import APPROACH, Cue, duration
from tacitsar_ros.motion.timing import landing_seconds
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.sim.ground import TrueGround
from tacitsar_ros.sim.person import STRANGER, Habits, Order, Person
from tacitsar_ros.sim.uav import SimulatedUav

_STEP_S = 2.0
# Every other person is a stranger.
PEOPLE = tuple(each for local in PAPER_WALKERS for each in (local, STRANGER))


@dataclass(frozen=True)
class Conditions:
    misread: float = 0.2  # the share of people who ignore the first signal, or take it for another
    speed_error: float = 0.3  # her speed is one from her range, off by up to this share
    noise: float = 5.0
    walkers: Sequence[str] = PEOPLE
    correlation_length: float | None = None  # of her true costs; None is the scenario's longest


@dataclass
class Outcome:
    stranger: bool
    misread: bool
    radio_limit: float  # s
    met: bool = False
    seconds: float = 0.0  # the limit, if they did not meet
    signal_changed: bool = False
    led_s: float = 0.0
    led_across_closed_s: float = 0.0
    broke_reserve: bool = False
    broke_no_fly: bool = False
    too_near: bool = False  # it came within `gesture.min_distance` of her
    too_near_seen: bool = False  # and no canopy hid her then


class Trial:
    """One seeded person. Each mode meets the same one, with the same noise."""

    def __init__(self, briefing: Briefing, conditions: Conditions, seed: int, run: int) -> None:
        self.briefing, self.conditions, self.seed = briefing, conditions, (seed, run)
        scenario, random = briefing.scenario, np.random.default_rng([seed, run])
        self.chart = chart = Chart(briefing.grid, dict(scenario.landmarks))
        speed = random.uniform(*scenario.rescuee.speed) * (
            1 + conditions.speed_error * random.uniform(-1, 1)
        )
        self.misreads, self.ignores = (random.random(2) < (conditions.misread, 0.5)).tolist()
        self.pick = random.random()
        self.habits = Habits(conditions.walkers[run % len(conditions.walkers)], speed)
        length = conditions.correlation_length
        length = max(scenario.settings.correlation_length) if length is None else length
        self.ground = ground = TrueGround(briefing.grid, length, random)
        self.reach_m = max(scenario.settings.contact_radius * 1.001, chart.cell_m / 2)
        start = complex(*scenario.rescuee.at)
        meet = briefing.grid.unflatten(chart.meeting_places)
        self.radio_limit = ground.radio_limit(start, meet, self.reach_m) / speed
        if math.isinf(self.radio_limit):
            raise InvalidInput("The rescuee can reach no place where they can meet.")
        costs = ground.costs_from(start)
        walks = {
            name: costs[ground.cell(complex(*scenario.landmarks[name]))] / speed
            for name in chart.goals
        }
        self.usable = [name for name, seconds in walks.items() if math.isfinite(seconds)]
        longest = max([self.radio_limit, *(walks[name] for name in self.usable)])
        self.limit_s = briefing.mission.flight_time or 3 * longest + 600

    def play(self, step: Callable[[Tick], Decision | None], linger_s: float = 0.0) -> Outcome:
        """They meet when she is within reach of a UAV that has stopped at a place where they can.

        The mission then gets `linger_s` to tell so from its sightings.
        """
        world, time, met_at = _World(self), 0.0, math.inf
        step_s = min(_STEP_S, self.reach_m / self.habits.speed / 2)
        while time <= self.limit_s or time > met_at:
            if time < met_at and world.together():
                met_at = time
                world.check_reserve(time)
            if time >= met_at + linger_s:
                break
            if decision := step(world.tick(time)):
                world.obey(decision)
            if world.is_home() and time < met_at:
                world.check_reserve(time)
                break
            time += step_s
            world.advance(time, step_s, judged=time <= met_at)
        else:
            world.check_reserve(time)
        world.outcome.met, world.outcome.seconds = math.isfinite(met_at), min(met_at, self.limit_s)
        return world.outcome


class _World:
    def __init__(self, trial: Trial) -> None:
        self._trial, self._briefing, briefing = trial, trial.briefing, trial.briefing
        scenario, self._ground = briefing.scenario, trial.ground
        sight_m, her = briefing.mission.sight_range, complex(*scenario.rescuee.at)
        self._person = Person(
            trial.ground, her, trial.habits, scenario.settings, sight_m, trial.seed
        )
        self._uav = SimulatedUav(briefing.sorties, scenario.uav.at)
        self._noise = np.random.default_rng([*trial.seed, 1])
        self._decision: Decision | None = None
        self._read: tuple[str, int] | None = None
        self._signals: set[str] = set()
        # A UAV that begins too near her is not blamed until it has got clear.
        self._clear = abs(self._over - her) >= briefing.gesture.min_distance
        self.outcome = Outcome(trial.habits.walker == STRANGER, trial.misreads, trial.radio_limit)

    @property
    def _over(self) -> complex:
        return complex(*self._uav.position[:2])

    @property
    def _z(self) -> float:
        return float(self._uav.position[2]) + self._briefing.origin_alt

    def tick(self, time: float) -> Tick:
        her, range_m = self._person.at, self._briefing.mission.sensor_range
        if range_m:
            seen = abs(her - self._over) <= range_m and self._ground.in_view(
                her, self._over, self._z
            )
        else:
            seen = not self._ground.has_canopy(her)
        at = her + complex(*self._noise.normal(size=2)) * self._trial.conditions.noise * (time > 0)
        sightings = (Sighting(time, at.real, at.imag),) if seen or time == 0 else ()
        if sightings:
            self._uav.navigator.her = np.array([at.real, at.imag])
        return Tick(time, tuple(self._uav.position.tolist()), sightings)

    def obey(self, decision: Decision) -> None:
        last, navigator, self._decision = self._decision, self._uav.navigator, decision
        if not last or (last.kind, last.showing) != (decision.kind, decision.showing):
            landmark = self._briefing.scenario.landmarks.get(decision.signal, decision.her)
            navigator.show(decision.kind, Cue(np.array(decision.her), np.array(landmark)))
        if decision.path:
            navigator.fly(np.array([(*at, self._briefing.motion.altitude) for at in decision.path]))
        else:
            navigator.cancel()
        if decision.kind == d.GO:
            self._signals.add(decision.signal)
            self.outcome.signal_changed = len(self._signals) > 1

    def _let_her_read(self, decision: Decision) -> None:
        trial, person, shown = self._trial, self._person, (decision.kind, decision.showing)
        if decision.kind == d.NONE and person.order.kind != d.FOLLOW:
            return
        if (
            shown == self._read
            or self._uav.navigator.activity == APPROACH
            or not person.sees(self._over, self._z)
        ):
            return
        first, self._read, name = self._read is None, shown, decision.signal
        if first and trial.misreads:
            # Someone who knows the ground takes "go" for some landmark; a stranger may make nothing of it.
            if trial.ignores and (decision.kind != d.GO or self.outcome.stranger):
                return
            others = [each for each in trial.usable if each != name]
            if decision.kind != d.GO or not others:
                person.tell(Order(d.GO, bearing=math.tau * trial.pick))
                return
            name = others[int(trial.pick * len(others))]
        goal = complex(*trial.chart.landmarks[name]) if decision.kind == d.GO else None
        person.tell(Order(decision.kind, goal))

    def advance(self, time: float, seconds: float, judged: bool) -> None:
        before, passed = self._person.at, self._uav.fly(seconds)
        if self._decision:
            self._let_her_read(self._decision)
        self._person.walk_until(time, self._over, self._z)
        if judged:
            self._judge(seconds, before, np.array(passed))

    def _judge(self, seconds: float, before: complex, passed: Floats) -> None:
        outcome, her, grid = self.outcome, self._person.at, self._briefing.grid
        if self._decision and self._decision.kind == d.FOLLOW:
            outcome.led_s += seconds
            outcome.led_across_closed_s += seconds * (not self._ground.is_open(her, self._over))
        if grid.flying is not None:
            nodes = grid.nodes_at(*grid.frame.to_grid(*passed[:, :2].T))
            outcome.broke_no_fly |= bool(np.isinf(grid.flying.low[nodes[nodes > 0]]).any())
        near = any(
            abs(complex(x, y) - before - (her - before) * part / len(passed))
            < self._briefing.gesture.min_distance
            for part, (x, y, _) in enumerate(passed.tolist(), 1)
        )
        outcome.too_near |= near and self._clear
        outcome.too_near_seen |= near and self._clear and not self._ground.has_canopy(her)
        self._clear |= not near

    def together(self) -> bool:
        last, chart, her = self._decision, self._trial.chart, self._person.at
        if not last or last.state in (d.RETURNING, d.OUT_OF_TIME) or not self._uav.waits:
            return False
        ground = chart.can_meet(last.path[-1]) or (
            last.kind == d.STAY and chart.can_meet((her.real, her.imag))
        )
        return ground and abs(her - self._over) <= self._trial.reach_m

    def is_home(self) -> bool:
        return (
            self._decision is not None and self._decision.state == d.OUT_OF_TIME and self._uav.waits
        )

    def check_reserve(self, time: float) -> None:
        """With the flight home from here laid out as the bridge would fly it."""
        briefing, here = self._briefing, self._uav.position
        if limit := briefing.mission.flight_time:
            line = self._trial.chart.flight((here[0], here[1]), [briefing.scenario.uav.at])
            path = np.array([(*at, briefing.motion.altitude) for at in line])
            way = duration(briefing.sorties.to(here, path)) + landing_seconds(briefing.motion)
            self.outcome.broke_reserve = time + way > limit - briefing.mission.reserve
