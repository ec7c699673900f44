"""A simulated person who knows of the UAV only what its topics say."""

from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.mission.decision import FOLLOW, GO, NONE, STAY
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.sim.ground import TrueGround
from tacitsar_ros.sim.person import STRANGER, Habits, Order, Person

_AT_GOAL_M = 1.5


class Onlooker:
    """She takes the first "go" for the landmark `misread`, and is `faster` than life."""

    def __init__(
        self,
        briefing: Briefing,
        seed: int,
        stranger: bool,
        reaction_s: float,
        misread: str,
        faster: float,
    ) -> None:
        scenario, random = briefing.scenario, np.random.default_rng(seed)
        settings, speed = scenario.settings, random.uniform(*scenario.rescuee.speed) * faster
        self._ground = TrueGround(briefing.grid, max(settings.correlation_length), random)
        habits = Habits(
            STRANGER if stranger else settings.walkers[0], speed, reaction_s, rests=stranger
        )
        at, sight_m = complex(*scenario.rescuee.at), briefing.mission.sight_range
        self._person = Person(self._ground, at, habits, settings, sight_m, (seed,))
        self._briefing, self._chart = briefing, Chart(briefing.grid, dict(scenario.landmarks))
        self._misread, self._landmark = misread, ""
        self._unread: tuple[Order, str] | None = None
        self._began: float | None = None
        self._found = self._met = False
        self.kind, self.contact_radius = NONE, settings.contact_radius
        self.goal: complex | None = None  # the UAV's

    @property
    def position(self) -> Floats:
        at = self._person.at
        return np.array([at.real, at.imag, self._ground.height(at) - self._alt])

    @property
    def _alt(self) -> float:
        return self._briefing.origin_alt if len(self._briefing.grid.height) else 0.0

    def show(self, kind: str, landmark: str, at: complex, time: float) -> None:
        self.kind = kind
        if kind == GO and self._misread:
            landmark, self._misread = self._misread, ""
            at = complex(*self._chart.landmarks[landmark])
        if not self._met and (kind != NONE or self._person.order.kind == FOLLOW):
            self._unread = Order(kind, at if kind == GO else None), landmark
            self._began = self._began or time

    def is_seen(self, uav: Floats) -> bool:
        """Until the UAV has first had her in its own view, someone else reports her."""
        her, over, range_m = self._person.at, complex(*uav[:2]), self._briefing.mission.sensor_range
        sees = abs(her - over) <= range_m and self._ground.in_view(her, over, uav[2] + self._alt)
        self._found |= sees and self._began is not None
        return sees or not (range_m and self._found)

    def _can_read(self, uav: Floats) -> bool:
        """A UAV that is still on the ground, or climbing from it, has said nothing yet."""
        over, z = complex(*uav[:2]), uav[2] + self._alt
        return z - self._ground.height(
            over
        ) > 0.8 * self._briefing.motion.altitude and self._person.sees(over, z)

    def advance(self, time: float, uav: Floats) -> dict[str, Any] | None:
        """Returns the outcome when she has just come within reach of a UAV that waits for her."""
        person, over = self._person, complex(*uav[:2])
        if self._met:
            return None
        if self._unread and self._can_read(uav):
            (order, self._landmark), self._unread = self._unread, None
            person.tell(order)
        person.walk_until(time, over, uav[2] + self._alt)
        goal, her = self.goal, person.at
        if goal is None or self._began is None or abs(over - goal) > _AT_GOAL_M:
            return None
        places = [goal, her] if self.kind == STAY else [goal]
        reach_m = max(self.contact_radius * 1.001, self._chart.cell_m / 2)
        if abs(her - goal) > reach_m or not any(
            self._chart.can_meet((at.real, at.imag)) for at in places
        ):
            return None
        self._met = True
        return {
            "met": True,
            "landmark": self._landmark,
            "at_landmark": person.has_arrived,
            "seconds": time - self._began,
            "x": her.real,
            "y": her.imag,
        }
