"""All that a mission is told. Its decisions follow from these alone."""

import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.mission.decision import Decision
from tacitsar_ros.mission.seam import Flyer, Load
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.airspace import Airspace, airspace_of
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.sortie import Cue, SortiePlanner, duration
from tacitsar_ros.motion.timing import with_lag
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import suggestion

START, ABORT, REPLAN, REFINE = "start", "abort", "replan", "refine"
GO_HOME, DECLARE_MET, RESET = "go_home", "met", "reset"
RELEASED, NOT_RELEASED = "released", "not_released"  # what came of a delivery
LOADS = {RELEASED: Load.RELEASED, NOT_RELEASED: Load.NOT_RELEASED}
COMMANDS = START, ABORT, REPLAN, GO_HOME, DECLARE_MET, RESET  # an operator's


class Sighting(NamedTuple):
    time: float
    x: float
    y: float
    covariance: tuple[float, ...] = (0.0, 0.0, 0.0)  # zeros if it is not known


class Tick(NamedTuple):
    time: float
    uav: tuple[float, ...]  # x, y and z
    sightings: tuple[Sighting, ...] = ()  # since the last tick, as they arrived
    command: str = ""
    flight_time: float | None = None  # that is left, if the UAV has just reported it
    # Under a deadline: choose the signal on this many samples and wait at its landmark or, with
    # REFINE, choose the rendezvous on this many.
    samples: int | None = None
    home: tuple[float, float] | None = None  # the autopilot's, if it has just reported it
    flyer: Flyer = Flyer.PLANNER
    turned_back: bool = False  # the UAV has given up this flight by itself
    wind: tuple[float, float] | None = None  # towards the east and the north
    load: Load = Load.ABOARD


@dataclass(frozen=True)
class Memory:
    """What a new planner knows of the flight that an earlier one began."""

    time: float
    last: Decision | None = None  # of a rescue to take up
    home: tuple[float, float] | None = None
    flight_time: float | None = None
    seen: Sighting | None = None  # her last place, if she is not in sight now
    unsure: bool = False  # an order may have been lost


@dataclass(frozen=True, eq=False)
class Briefing:
    """What changes only now and then. The scenario's own two positions are not used."""

    scenario: Scenario
    mission: MissionSettings = field(default_factory=MissionSettings)
    motion: MotionSettings = field(default_factory=MotionSettings)
    gesture: GestureSettings = field(default_factory=GestureSettings)
    flown: bool = False  # allow for a real flight's climb, gesture and accelerations
    origin_alt: float = 0.0
    map_in_doubt: bool = False  # changes to it may have been missed, so nothing is guaranteed

    def __post_init__(self) -> None:
        if not isinstance(self.scenario.terrain, Grid):
            raise InvalidInput(
                "A mission needs a grid; on a graph there is nothing to watch her on."
            )
        if self.mission.meeting_place:
            object.__setattr__(self, "scenario", _meeting_only_at(self.mission.meeting_place, self))
            return
        if (name := self.mission.landmark) and name not in self.scenario.landmarks:
            hint = suggestion(name, self.scenario.landmarks)
            raise InvalidInput(f"mission.landmark: '{name}' is no landmark; {hint}")
        if self.mode != "guide" and not self.scenario.landmarks:
            raise InvalidInput(
                f"mission.mode: {self.mode} needs landmarks; add some, or use guide."
            )
        for name, row in (self.mission.confusion or {}).items():
            for each in (name, *row):
                if each not in self.scenario.landmarks:
                    hint = suggestion(each, self.scenario.landmarks)
                    raise InvalidInput(f"mission.confusion: '{each}' is no landmark; {hint}")

    @property
    def mode(self) -> str:
        if self.mission.meeting_place:
            return "guide"
        return self.mission.mode or ("closed_loop" if self.scenario.landmarks else "guide")

    @cached_property
    def gesture_s(self) -> float:
        """About the longest that "go" takes: round her, the strokes, and back to where it began."""
        start = np.array([self.gesture.max_distance, 0, self.motion.altitude])
        level = replace(self.sorties, airspace=Airspace())
        return with_lag(
            duration(level.to(start, start[None], Cue(np.zeros(2), np.array([-1.0, 0]))))
        )

    @cached_property
    def sorties(self) -> SortiePlanner:
        """Lays out flights as the bridge would."""
        airspace = airspace_of(self.grid, self.origin_alt)
        return SortiePlanner(airspace, self.scenario.uav.speed[0], self.motion, self.gesture)

    @property
    def grid(self) -> Grid:
        assert isinstance(self.scenario.terrain, Grid)
        return self.scenario.terrain


def _meeting_only_at(place: tuple[float, ...] | str, briefing: Briefing) -> Scenario:
    grid, scenario, key = copy.copy(briefing.grid), briefing.scenario, "mission.meeting_place"
    if isinstance(place, str):
        if grid.georeference is None:
            cure = "terrain.crs" if grid.survey else "terrain.origin"
            raise InvalidInput(
                f"{key} is in degrees, but the terrain has no place on the Earth; set {cure}."
            )
        place = grid.georeference.to_xy(*map(float, place.split(",")))
    node = grid.locate(place, key)
    if any(each and np.isinf(each.low[node]) for each in (grid.walking, grid.flying)):
        raise InvalidInput(f"{key} is closed to her or to the UAV; choose another.")
    grid.meet = np.arange(grid.size) == node
    return replace(
        scenario, terrain=grid, landmarks={}, rescuee=replace(scenario.rescuee, knows=None)
    )
