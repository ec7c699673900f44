"""The person, and where she may be when her position is an estimate with a covariance."""

from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Ints, one
from tacitsar_ros.core.search.distances import Distances
from tacitsar_ros.core.search.lanes import LANES
from tacitsar_ros.core.terrain.base import Terrain
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Covariance, Interval, Number, Range, Several, Text

SPEED = Range(Number(0.001, 1000))
_DRAWS = 4096
_SIGMAS = 3.5  # holds 99.8% of a normal distribution in the plane


@dataclass(frozen=True)
class Rescuee(Section):
    """The person. `at` is (x, y) on a grid, or a node's name."""

    prefix: ClassVar[str] = "rescuee."

    at: Any = None
    speed: Interval = setting((0.8, 1.4), SPEED, "Her speed where the cost is 1.", "m/s")
    covariance: tuple[float, ...] = setting(
        (0.0, 0.0, 0.0), Covariance(), "Of her position. A pose message's own comes first.", "m²"
    )
    knows: tuple[str, ...] | None = setting(
        None,
        Several(Text(), 256, least=0),
        "Landmarks that she can find without seeing them. auto: none.",
    )


class StartSpread(NamedTuple):
    draws: Ints  # equally likely starts, all joined to the estimated one
    stranded: float  # the chance that she is on open ground that is not

    def starts(self, key: int, count: int) -> Ints:
        """A start for each of the first lanes of a batch."""
        if len(self.draws) == 1:
            return np.repeat(self.draws, count)
        drawn: Ints = np.random.default_rng(key).choice(self.draws, LANES)
        return drawn[:count]


def start_spread(
    terrain: Terrain, at: Any, covariance: tuple[float, ...], start: int, distance: Distances
) -> StartSpread:
    """Draw her start, given that she is on the map and not inside an obstacle."""
    if not any(covariance):
        return StartSpread(one(start), 0.0)
    if not isinstance(terrain, Grid):
        raise InvalidInput("rescuee.covariance needs a grid; on a graph she is at one node.")
    xx, xy, yy = covariance
    variances, axes = np.linalg.eigh([[xx, xy], [xy, yy]])
    normal = np.random.default_rng(0).normal(size=(2, _DRAWS))
    normal = normal[:, np.hypot(*normal) < _SIGMAS]
    east, north = axes * np.sqrt(variances.clip(0)) @ normal
    nodes = terrain.nodes_at(*terrain.frame.to_grid(at[0] + east, at[1] + north))
    nodes = nodes[np.isfinite(terrain.walking.low[nodes])]
    joined = nodes[np.isfinite(distance[nodes])]
    stranded = 1 - len(joined) / len(nodes) if len(nodes) else 0.0
    return StartSpread(joined if np.any(joined != start) else one(start), stranded)
