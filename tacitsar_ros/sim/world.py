"""The person, the UAV and the ground of one simulated mission, and the judge of what they do."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import Decision, Point
from tacitsar_ros.mission.inputs import Briefing, Sighting
from tacitsar_ros.mission.seam import Task
from tacitsar_ros.motion.sortie import APPROACH, duration
from tacitsar_ros.motion.timing import landing_seconds
from tacitsar_ros.sim.footing import Footing
from tacitsar_ros.sim.ground import TrueGround
from tacitsar_ros.sim.outcome import Moment, Outcome
from tacitsar_ros.sim.person import STRANGERS, Habits, Order, Person
from tacitsar_ros.sim.uav import SimulatedUav


@dataclass(frozen=True)
class Draw:
    """All that a seed settles before the mission begins."""

    seed: tuple[int, int]
    ground: TrueGround
    habits: Habits
    misreads: bool
    ignores: bool  # if she misreads
    pick: float  # what she then takes the signal for
    usable: list[str]  # the landmarks that she can reach
    radio_limit: float  # s


class Trace(NamedTuple):
    time: float
    her: complex
    uav: complex
    heeds: str  # the kind of signal that she is acting on


class World:
    def __init__(self, briefing: Briefing, chart: Chart, draw: Draw, noise_m: float) -> None:
        self._briefing, self._chart, self._draw = briefing, chart, draw
        scenario, self._ground, self._footing = briefing.scenario, draw.ground, Footing(draw.ground)
        sight_m, her = briefing.mission.sight_range, complex(*scenario.rescuee.at)
        self.person = Person(draw.ground, her, draw.habits, scenario.settings, sight_m, draw.seed)
        self.uav = SimulatedUav(briefing.sorties, scenario.uav.at)
        self.time, self.flies = 0.0, True
        self.decision: Decision | None = None
        self.trace: list[Trace] = []
        self._noise, self._noise_m = np.random.default_rng([*draw.seed, 1]), noise_m
        self._read: tuple[str, int] | None = None
        self._signals: set[str] = set()
        # A UAV that begins too near her is not blamed until it has got clear.
        self._clear = abs(self.over - her) >= briefing.gesture.min_distance
        walker = draw.habits.walker
        self.outcome = Outcome(walker, walker in STRANGERS, draw.misreads, draw.radio_limit)

    @property
    def over(self) -> complex:
        return complex(*self.uav.position[:2])

    @property
    def _z(self) -> float:
        return float(self.uav.position[2]) + self._briefing.origin_alt

    def sightings(self) -> tuple[Sighting, ...]:
        her, range_m, time = self.person.at, self._briefing.mission.sensor_range, self.time
        if range_m:
            near = self.flies and abs(her - self.over) <= range_m
            seen = near and self._ground.in_view(her, self.over, self._z)
        else:
            seen = not self._ground.has_canopy(her)
        at = her + complex(*self._noise.normal(size=2)) * self._noise_m * (time > 0)
        return (Sighting(time, at.real, at.imag),) if seen or time == 0 else ()

    def note(self, decision: Decision) -> None:
        self.decision = decision
        if decision.kind == d.GO and not self.outcome.met:
            self._signals.add(decision.signal)
            self.outcome.signal_changed = len(self._signals) > 1

    def _let_her_read(self, decision: Decision) -> None:
        draw, person, shown = self._draw, self.person, (decision.kind, decision.showing)
        if decision.kind == d.NONE and person.order.kind != d.FOLLOW:
            return
        if (
            shown == self._read
            or self.uav.navigator.activity == APPROACH
            or not person.sees(self.over, self._z)
        ):
            return
        first, self._read, name = self._read is None, shown, decision.signal
        if first and draw.misreads:
            # Someone who knows the ground takes "go" for some landmark; a stranger may make nothing of it.
            if draw.ignores and (decision.kind != d.GO or self.outcome.stranger):
                return
            others = [each for each in draw.usable if each != name]
            if decision.kind != d.GO or not others:
                person.tell(Order(d.GO, bearing=math.tau * draw.pick))
                return
            name = others[int(draw.pick * len(others))]
        goal = complex(*self._chart.landmarks[name]) if decision.kind == d.GO else None
        person.tell(Order(decision.kind, goal))

    def advance(self, seconds: float) -> None:
        person, self.time = self.person, self.time + seconds
        before, passed = person.at, self.uav.fly(seconds) if self.flies else []
        if self.decision and self.flies:
            self._let_her_read(self.decision)
        # A UAV that is down draws nobody.
        person.walk_until(self.time, self.over, self._z if self.flies else math.inf)
        self.trace.append(Trace(self.time, person.at, self.over, person.order.kind))
        self._judge_steps(before)
        if passed:
            self._judge_flight(points := np.array(passed))
            if not self.outcome.met:
                self._judge_leading(seconds, before, points)

    def _judge_steps(self, before: complex) -> None:
        person, order = self.person, self.person.order
        now = Moment(self.time, person.at, self.decision.state if self.decision else d.IDLE)
        if person.is_drawn:
            self._footing.judge(self.outcome.led, before, now, self.over)
        elif order.kind == d.GO and order.goal is not None and not person.has_arrived:
            self._footing.judge(self.outcome.sent, before, now, order.goal)

    def _judge_flight(self, passed: Floats) -> None:
        outcome, grid = self.outcome, self._briefing.grid
        if grid.flying is not None:
            nodes = grid.nodes_at(*grid.frame.to_grid(*passed[:, :2].T))
            outcome.broke_no_fly |= bool(np.isinf(grid.flying.low[nodes[nodes > 0]]).any())
        above = passed[:, 2] - self._ground.height_at(passed[:, 0] + 1j * passed[:, 1])
        origin_alt = self._briefing.origin_alt if len(grid.height) else 0.0
        outcome.clearance_m = min(outcome.clearance_m, float(above.min()) + origin_alt)

    def _judge_leading(self, seconds: float, before: complex, passed: Floats) -> None:
        outcome, her = self.outcome, self.person.at
        if self.decision and self.decision.kind == d.FOLLOW:
            outcome.led_s += seconds
            outcome.led_across_closed_s += seconds * (not self._ground.is_open(her, self.over))
        near = any(
            abs(complex(x, y) - before - (her - before) * part / len(passed))
            < self._briefing.gesture.min_distance
            for part, (x, y, _) in enumerate(passed.tolist(), 1)
        )
        outcome.too_near |= near and self._clear
        outcome.too_near_seen |= near and self._clear and not self._ground.has_canopy(her)
        self._clear |= not near

    def judge_where_she_is(self) -> None:
        outcome, person = self.outcome, self.person
        if self.decision and self.decision.ground_team:
            outcome.ground_team_m = abs(complex(*self.decision.ground_team) - person.at)
        outcome.stays = person.stands and person.order.kind == d.STAY and self._read is not None
        outcome.on_safe_ground = self._footing.is_safe(person.at)

    def together(self, reach_m: float) -> bool:
        last, chart, her = self.decision, self._chart, self.person.at
        if not (last and last.path and self.uav.waits) or last.state in (d.RETURNING, *d.HOMEWARD):
            return False
        ground = chart.can_meet(last.path[-1]) or (
            last.kind == d.STAY and chart.can_meet((her.real, her.imag))
        )
        return ground and abs(her - self.over) <= reach_m

    @property
    def is_ready_to_land(self) -> bool:
        return self.uav.order is not None and self.uav.order.task is Task.GO_HOME and self.uav.waits

    def seconds_to_land_at(self, home: Point) -> float:
        """With the flight from here laid out as the bridge would fly it."""
        briefing, here = self._briefing, self.uav.position
        line = self._chart.flight((here[0], here[1]), [home])
        path = np.array([(*at, briefing.motion.altitude) for at in line])
        return duration(briefing.sorties.to(here, path)) + landing_seconds(briefing.motion)
