"""What a mission knows at one moment, kept up to date from its inputs."""

import math
from collections import deque
from collections.abc import Collection, Mapping
from dataclasses import replace

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.rescue import Fault
from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.game.plan import Option
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.mission import homing
from tacitsar_ros.mission.belief import Belief
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.inputs import Briefing, Tick
from tacitsar_ros.mission.seam import Flyer, Load
from tacitsar_ros.mission.tracker import Tracker
from tacitsar_ros.motion.gate import Person

_FAULT_SHOWN_S = 5.0
_HEADING_OVER_M = 30.0
_REPORT_HOLDS_S = 10.0


class Situation:
    """`time` is the caller's time, except that it never runs backwards."""

    def __init__(self, briefing: Briefing) -> None:
        self.tracker, self.belief = Tracker(), Belief(briefing.scenario.rescuee.speed)
        self.time, self._offset = -math.inf, 0.0
        self.uav: Point = (0.0, 0.0)
        self.uav_z = 0.0
        self.home: Point | None = None
        self.flyer, self.turned_back, self.load = Flyer.PLANNER, False, Load.ABOARD
        self.wind = 0.0, 0.0
        self.empty_at = math.inf  # when the flight time runs out
        self._most_reported_s, self._reported_at = 0.0, -math.inf
        self._trail: deque[Point] = deque(maxlen=2)
        self.gesturing_until = -math.inf  # a new path waits for a gesture
        self.is_bringing_signal = False  # it shows one, and has yet to come into her sight
        self._way_home = homing.WayHome()
        self.set_off = self.has_searched = False
        self.options: Mapping[str, Option] = {}  # the last that was planned for each landmark
        self._faults: dict[Alert, float] = {}
        self.briefing, self.chart = (
            briefing,
            Chart(briefing.grid, dict(briefing.scenario.landmarks)),
        )

    def forget_her(self) -> None:
        self.tracker, self.belief = Tracker(), Belief(self.briefing.scenario.rescuee.speed)
        self.set_off = self.has_searched = False
        self.options = {}
        self._trail.clear()

    def brief(self, briefing: Briefing) -> None:
        landmarks = dict(briefing.scenario.landmarks)
        if briefing.grid is not self.chart.grid or landmarks != self.chart.landmarks:
            self.chart = Chart(briefing.grid, landmarks)
            heading = self.belief.heading
            self.belief.heading = {name: heading.get(name, 0.0) for name in landmarks if heading}
        if briefing.mission.flight_time != self.briefing.mission.flight_time:
            self.empty_at = self.time + (briefing.mission.flight_time or math.inf)
        self.briefing = briefing

    @property
    def faults(self) -> list[Alert]:
        """Those of the last few seconds."""
        return [fault for fault, time in self._faults.items() if self.time - time < _FAULT_SHOWN_S]

    def update(self, tick: Tick, begun: bool) -> None:
        if tick.time + self._offset < self.time - 1e-6:
            self._offset = self.time - tick.time
            self._faults[Fault.CLOCK_WENT_BACK()] = self.time
        self.time = max(self.time, tick.time + self._offset)
        self.uav, self.uav_z = (tick.uav[0], tick.uav[1]), tick.uav[2]
        self.home, self.wind = tick.home or self.home, tick.wind or self.wind
        self.flyer, self.turned_back, self.load = tick.flyer, tick.turned_back, tick.load
        if tick.flight_time is not None:
            self.empty_at = self.time + tick.flight_time
            self._most_reported_s = max(self._most_reported_s, tick.flight_time)
            self._reported_at = self.time
        speed, jumps = self.briefing.scenario.rescuee.speed[1], self.tracker.jumps
        for given in tick.sightings:
            sighting = given._replace(time=min(given.time + self._offset, self.time))
            if not begun or math.isinf(self.tracker.time):
                self.tracker.restart(sighting)
            elif fault := self.tracker.take(
                sighting, self.time, speed, self.briefing.mission.sighting_timeout
            ):
                self._faults[fault] = self.time
        trail = self._trail
        if self.has_seen_her and not (trail and math.dist(trail[-1], self.her) < _HEADING_OVER_M):
            trail.append(self.her)
        if self.tracker.jumps != jumps and self.belief.heading:
            self.belief.anchor(self.tracker.at, self.tracker.time)
        elif tick.sightings and begun:
            self.belief.observe(self.tracker, self.chart)
            self.set_off |= self.belief.stretches > 0

    def begin_flight(self) -> None:
        """Take home and the flight time from the settings, unless the UAV has reported them."""
        self.home = self.home or self.uav
        if math.isinf(self.empty_at) and self.briefing.mission.flight_time:
            self.empty_at = self.time + self.briefing.mission.flight_time

    def take_fresh_battery(self) -> None:
        """On the crew's word. What the UAV reports still rules."""
        if self.time > self._reported_at + _REPORT_HOLDS_S:
            self.empty_at = math.inf

    @property
    def full_s(self) -> float:
        """A fresh battery's flight time; infinite if there is no limit."""
        return self.briefing.mission.flight_time or self._most_reported_s or math.inf

    @property
    def in_control(self) -> bool:
        return self.flyer is Flyer.PLANNER

    @property
    def has_seen_her(self) -> bool:
        return math.isfinite(self.tracker.time)

    @property
    def her(self) -> Point:
        return self.tracker.at

    @property
    def heading(self) -> complex:
        """Her last 30 to 60 m, east and north; 0 if she has not gone so far."""
        return complex(*self.her) - complex(*self._trail[0]) if len(self._trail) > 1 else 0j

    @property
    def person(self) -> Person:
        """Her last sighting, for keeping away from her."""
        error_m, speed = min(2 * self.tracker.sigma, 15), self.briefing.scenario.rescuee.speed[1]
        return Person(self.her, self.unseen_s, error_m, speed)

    @property
    def within_her_sight(self) -> bool:
        """Whether she is seen, and near enough to read a signal."""
        return self.in_sight and math.dist(self.uav, self.her) <= self.briefing.mission.sight_range

    @property
    def unseen_s(self) -> float:
        return self.time - self.tracker.time

    @property
    def in_sight(self) -> bool:
        return self.unseen_s <= self.briefing.mission.sighting_timeout

    @property
    def reacts(self) -> bool:
        """Whether it heeds what she does. Every mode does once it has had to search."""
        return self.briefing.mode in ("closed_loop", "guide") or self.has_searched

    @property
    def guides(self) -> bool:
        return self.briefing.mode == "guide"

    @property
    def watching(self) -> bool:
        return self.reacts and self.in_sight

    @property
    def reach_m(self) -> float:
        """Within this of the UAV she is met: the contact radius, or else the UAV's own cell."""
        return max(self.briefing.scenario.settings.contact_radius, self.chart.cell_m / 2)

    @property
    def walk_speed(self) -> tuple[float, float]:
        """Her slowest is learnt. Her fastest is never lowered, as being there first rests on it."""
        given, (low, _, high) = self.briefing.scenario.rescuee.speed, self.belief.speed
        if self.belief.stretches < 3:
            return given
        return min(max(low, 0.01), 100), min(max(given[1], high, 0.01), 1000)

    def flight_s(self, start: Point, end: Point) -> float:
        return self.chart.flight_cost(start, end) / self.briefing.scenario.uav.speed[0]

    def spare_s(self, nodes: Ints) -> Floats:
        """About how long from now the UAV may stay at each node, and still get home."""
        assert self.home is not None
        way = homing.rough_seconds(self.briefing, self.chart, self.home, nodes, self.wind)
        spare: Floats = self.empty_at - self.time - self.briefing.mission.reserve - way
        return spare

    @property
    def spare_here_s(self) -> float:
        """How long until it must turn for home."""
        if self.home is None or math.isinf(self.empty_at):
            return math.inf
        way = self._way_home.seconds(
            self.briefing, self.chart, self.home, (*self.uav, self.uav_z), self.wind
        )
        way += homing.ROUND_HER_S * self.guides
        return (
            self.empty_at
            - max(self.time, self.gesturing_until)
            - self.briefing.mission.reserve
            - way
        )

    @property
    def must_go_home(self) -> bool:
        return self.spare_here_s <= 0

    def is_at(self, place: Point) -> bool:
        """Whether the UAV is there, as nearly as a real one holds its place in wind."""
        return math.dist(self.uav, place) <= min(max(self.reach_m, 2.0), 10.0)

    def scenario(self, only: Collection[str] = (), samples: int | None = None) -> Scenario:
        """The problem as it stands. Time that she has walked unseen is a delay of the UAV's."""
        given = self.briefing.scenario.only(only) if only else self.briefing.scenario
        covariance = (
            self.tracker.covariance if any(self.tracker.covariance) else given.rescuee.covariance
        )
        uav, rescuee = (
            replace(given.uav, at=self.uav),
            replace(given.rescuee, at=self.her, covariance=covariance),
        )
        settings = given.settings
        if self.set_off:
            variance = min(self.tracker.sigma**2, 1e8)
            uav = replace(uav, delay=min(uav.delay + self.unseen_s, 1e7))
            # Averaging does not remove a declared error, which may be a bias.
            spread = covariance if any(covariance) else (variance, 0.0, variance)
            rescuee = replace(rescuee, speed=self.walk_speed, covariance=spread)
            # At the very edge of the radius, its sightings could not tell that they had met.
            radius = settings.contact_radius
            settings = replace(
                settings, contact_radius=max(radius - 2 * self.tracker.sigma, radius / 2)
            )
        return replace(
            given,
            uav=uav,
            rescuee=rescuee,
            settings=replace(settings, samples=samples, accuracy=None) if samples else settings,
        )
