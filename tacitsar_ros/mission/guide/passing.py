"""The hazards that a route passes: where along it, how near, and on which side."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.ground.hazards import CLIFF, FALL, STEEP, WATER, hazards_of
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.guide.profile import Profile, runs

CANOPY, NO_FLY, CLOSED = "canopy", "no-fly ground", "closed ground"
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
    on: tuple[tuple[float, float], ...]  # the parts of the stretch on the hazard itself
    at: Point  # the hazard's nearest place

    @property
    def on_m(self) -> float:
        return sum(end - start for start, end in self.on)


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


def _centres(frame: Frame, layer: Flags) -> Floats:
    rows, columns = np.nonzero(layer)
    return np.column_stack(frame.to_map(columns + 0.5, rows + 0.5))


def _cells_around(layer: Flags, points: Floats, margin: float) -> Array:
    """The column and row of each of a layer's cells in the box round some points of its grid."""
    west, south = (points.min(axis=0) - margin).clip(0).astype(int)
    east, north = (points.max(axis=0) + margin).clip(0).astype(int)
    found: Array = np.argwhere(layer[south:north, west:east])[:, ::-1] + (west, south)
    return found


def _sides(points: Floats, step_m: float, places: Floats) -> tuple[Array, Floats, Flags]:
    """For each place: the route's nearest point, the gap to it, and whether it lies to the left."""
    gaps, index = KDTree(points).query(places)
    reach = max(round(_HEADING_OVER_M / step_m), 1)
    ahead = points[(index + reach).clip(max=len(points) - 1)] - points[(index - reach).clip(0)]
    towards = places - points[index]
    return index, gaps, ahead[:, 0] * towards[:, 1] > ahead[:, 1] * towards[:, 0]


def _passings(route: Profile, hazard: str, frame: Frame, layer: Flags) -> Iterator[Passing]:
    points, within_m = np.column_stack(frame.to_grid(*route.points.T)), LISTED_M[hazard]
    cells = _cells_around(layer, points, within_m / frame.resolution + 2)
    if len(cells) == 0:
        return
    closest = cells[KDTree(cells + 0.5).query(points)[1]]
    nearest = points.clip(closest, closest + 1)
    gaps = (np.hypot(*(nearest - points).T) * frame.resolution).round(3)
    beside, off, is_left = _sides(points, route.step_m, cells + 0.5)
    listed = (off - 0.5) * frame.resolution <= within_m
    near, touched = gaps <= within_m, runs(gaps == 0)
    for gap in runs(~near):
        inner = gap.start > 0 and gap.stop < len(near)
        near[gap] = inner and (gap.stop - gap.start) * route.step_m < _JOINED_M
    for run in runs(near):
        worst = run.start + int(gaps[run].argmin())
        lefts = is_left[listed & (beside >= run.start) & (beside < run.stop)]
        side = LEFT if _sides(points, route.step_m, nearest[[worst]])[2][0] else RIGHT
        if lefts.any() and not lefts.all():
            side = BOTH
        on = tuple(route.span(each) for each in touched if run.start <= each.start < run.stop)
        x, y = frame.to_map(*nearest[worst].tolist())
        yield Passing(
            hazard,
            *route.span(run),
            float(route.along_m[worst]),
            float(gaps[worst]),
            ON if on else side,
            on,
            (x, y),
        )


def passed_by(route: Profile, grid: Grid) -> tuple[Passing, ...]:
    """In the order in which she comes to them."""
    found = (
        each for name, layer in layers_of(grid).items() for each in _passings(route, name, *layer)
    )
    return tuple(sorted(found, key=lambda each: each.from_m))
