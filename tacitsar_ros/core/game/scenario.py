"""One rescue problem: the terrain, both movers, the landmarks and the settings."""

from collections.abc import Collection, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, ClassVar

from tacitsar_ros.core.settings import Settings
from tacitsar_ros.core.terrain.base import Terrain
from tacitsar_ros.core.terrain.graph import Graph
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.lines import visible
from tacitsar_ros.core.walkers.rescuee import SPEED, Rescuee
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Interval, Number, suggestion

MAX_LANDMARKS = 256


@dataclass(frozen=True)
class Uav(Section):
    """The rescuer. `at` is (x, y) on a grid, or a node's name."""

    prefix: ClassVar[str] = "uav."

    at: Any = None
    speed: Interval = setting((8.0, 8.0), SPEED, "The UAV's speed where the cost is 1.", "m/s")
    delay: float = setting(
        0.0, Number(0, 1e7), "Time that the UAV needs beyond its route at that speed.", "s"
    )


@dataclass(frozen=True)
class Scenario:
    """Everything that a plan follows from. A NetworkX graph may stand for the terrain."""

    terrain: Terrain
    uav: Uav
    rescuee: Rescuee
    landmarks: Mapping[str, Any]
    settings: Settings = field(default_factory=Settings)
    _: KW_ONLY
    warnings: tuple[str, ...] = ()  # from reading it; each plan repeats them

    def __post_init__(self) -> None:
        terrain: Any = self.terrain
        if hasattr(terrain, "is_directed"):
            object.__setattr__(self, "terrain", Graph.from_networkx(terrain))
        elif not isinstance(terrain, Terrain):
            raise InvalidInput("terrain: expected a Grid, a Graph or a NetworkX graph.")
        if len(self.landmarks) > MAX_LANDMARKS:
            raise InvalidInput(
                f"landmarks: give up to {MAX_LANDMARKS} of them, not {len(self.landmarks)}."
            )
        for name in self.rescuee.knows or ():
            if name not in self.landmarks:
                raise InvalidInput(
                    f"rescuee.knows: '{name}' is no landmark; {suggestion(name, self.landmarks)}"
                )

    def findable(self, at: Any) -> list[str]:
        """The landmarks that she knows, or that no ground hides from that place."""
        seen = [True] * len(self.landmarks)
        if isinstance(self.terrain, Grid):
            seen = visible(self.terrain, at, list(self.landmarks.values())).tolist()
        known = self.rescuee.knows or ()
        return [
            name for name, sees in zip(self.landmarks, seen, strict=True) if sees or name in known
        ]

    def only(self, names: Collection[str]) -> "Scenario":
        """The same, with just some of its landmarks."""
        knows = tuple(name for name in self.rescuee.knows or () if name in names)
        return replace(
            self,
            rescuee=replace(self.rescuee, knows=knows),
            landmarks={name: self.landmarks[name] for name in names},
        )
