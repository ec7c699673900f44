"""The hazards that a route passes: where along it, how near, and on which side."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.ground.hazards import CLIFF, STEEP, WATER, hazards_of
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.guide.profile import Profile, runs

CANOPY, NO_FLY, CLOSED = "canopy", "no-fly ground", "closed ground"
FALL = "slope above a drop"
ON, LEFT, RIGHT, BOTH = "on", "left", "right", "both"
# A hazard is listed if the route comes this near to it.
LISTED_M = {
    CLIFF: 50.0,
    WATER: 50.0,
    STEEP: 20.0,
    FALL: 0.0,
    CLOSED: 20.0,
    NO_FLY: 20.0,
    CANOPY: 0.0,
}
_JOINED_M = 30.0  # a shorter gap does not part two stretches
_HEADING_OVER_M = 10.0


@dataclass(frozen=True)
class Passing:
    """One stretch of a route, on or beside one kind of hazard."""

    hazard: str
    from_m: float
    to_m: float
    nearest_at_m: float  # along the route
    distance_m: float
    side: str  # as she walks
    on_m: float  # of the stretch, on the hazard itself
    at: Point  # the hazard's nearest place


def layers_of(grid: Grid) -> dict[str, tuple[Frame, Flags]]:
    """Each hazard on its own frame, the worst first."""
    hazards, closed = hazards_of(grid), np.isinf(grid.unflatten(grid.walking.low))
    found = {}
    if hazards:
        found = {name: (hazards.frame, layer) for name, layer in hazards.layers.items()}
        places = _centres(grid.frame, closed)
        gaps = np.min([hazards.metres_to(name, places) for name in found], axis=0)
        closed[closed] = gaps > grid.frame.resolution  # what is left has no better name
    found[CLOSED] = grid.frame, closed
    if grid.flying is not None:
        found[NO_FLY] = grid.frame, np.isinf(grid.unflatten(grid.flying.low))
    return found | {CANOPY: (grid.frame, grid.unflatten(grid.canopy))}


def _centres(frame: Frame, layer: Flags, west: int = 0, south: int = 0) -> Floats:
    rows, columns = np.nonzero(layer)
    return np.column_stack(frame.to_map(west + columns + 0.5, south + rows + 0.5))


def _nearest(frame: Frame, layer: Flags, points: Floats, within_m: float) -> Floats | None:
    """For each point, the nearest place in the layer's nearest cell."""
    cells = np.column_stack(frame.to_grid(*points.T))
    margin = within_m / frame.resolution + 2
    west, south = (cells.min(axis=0) - margin).clip(0).astype(int)
    east, north = (cells.max(axis=0) + margin).clip(0).astype(int)
    corners = np.argwhere(layer[south:north, west:east])[:, ::-1] + (west, south)
    if len(corners) == 0:
        return None
    corners = corners[KDTree(corners + 0.5).query(cells)[1]]
    return np.column_stack(frame.to_map(*cells.clip(corners, corners + 1).T))


def _passings(route: Profile, hazard: str, frame: Frame, layer: Flags) -> Iterator[Passing]:
    points, within_m = route.points, LISTED_M[hazard]
    if (nearest := _nearest(frame, layer, points, within_m)) is None:
        return
    towards, index = nearest - points, np.arange(len(points))
    gaps = np.hypot(*towards.T).round(3)
    reach = max(round(_HEADING_OVER_M / route.step_m), 1)
    heading = points[(index + reach).clip(max=index[-1])] - points[(index - reach).clip(0)]
    leftward = heading[:, 0] * towards[:, 1] - heading[:, 1] * towards[:, 0]
    abeam = np.abs(leftward) > np.abs((heading * towards).sum(axis=1))
    near = gaps <= within_m
    for gap in runs(~near):
        inner = gap.start > 0 and gap.stop < len(near)
        near[gap] = inner and (gap.stop - gap.start) * route.step_m < _JOINED_M
    for run in runs(near):
        worst = run.start + int(gaps[run].argmin())
        side = LEFT if leftward[worst] > 0 else RIGHT
        opposite = abeam[run] & (leftward[run] * leftward[worst] < 0)
        if (opposite & (gaps[run] <= within_m)).any():
            side = BOTH
        on_m = min(float((gaps[run] == 0).sum()) * route.step_m, route.length_m)
        x, y = nearest[worst].tolist()
        yield Passing(
            hazard,
            *route.span(run),
            float(route.along_m[worst]),
            float(gaps[worst]),
            ON if on_m else side,
            on_m,
            (x, y),
        )


def passed_by(route: Profile, grid: Grid) -> tuple[Passing, ...]:
    """In the order in which she comes to them."""
    found = (
        each for name, layer in layers_of(grid).items() for each in _passings(route, name, *layer)
    )
    return tuple(sorted(found, key=lambda each: each.from_m))
