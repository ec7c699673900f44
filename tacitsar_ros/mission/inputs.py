"""All that a mission is told. Its decisions follow from these alone."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.airspace import airspace_of
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.sortie import SortiePlanner
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import suggestion

START, ABORT, REPLAN, REFINE = "start", "abort", "replan", "refine"
COMMANDS = START, ABORT, REPLAN  # an operator's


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


@dataclass(frozen=True, eq=False)
class Briefing:
    """What changes only now and then. The scenario's own two positions are not used."""

    scenario: Scenario
    mission: MissionSettings = field(default_factory=MissionSettings)
    motion: MotionSettings = field(default_factory=MotionSettings)
    gesture: GestureSettings = field(default_factory=GestureSettings)
    flown: bool = False  # allow for a real flight's climb, gesture and accelerations
    origin_alt: float = 0.0

    def __post_init__(self) -> None:
        if not isinstance(self.scenario.terrain, Grid):
            raise InvalidInput(
                "A mission needs a grid; on a graph there is nothing to watch her on."
            )
        for name, row in (self.mission.confusion or {}).items():
            for each in (name, *row):
                if each not in self.scenario.landmarks:
                    hint = suggestion(each, self.scenario.landmarks)
                    raise InvalidInput(f"mission.confusion: '{each}' is no landmark; {hint}")

    @cached_property
    def sorties(self) -> SortiePlanner:
        """Lays out flights as the bridge would."""
        airspace = airspace_of(self.grid, self.origin_alt)
        return SortiePlanner(airspace, self.scenario.uav.speed[0], self.motion, self.gesture)

    @property
    def grid(self) -> Grid:
        assert isinstance(self.scenario.terrain, Grid)
        return self.scenario.terrain
