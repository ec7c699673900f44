"""Occupancy grids, from files and topics alike, and their costs."""

import copy
from dataclasses import dataclass
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.grid_network import grid_network
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.settings.errors import InvalidInput

UNKNOWN, COSTLIEST, BLOCKED = -1, 98, 100
NO_MEETING_FROM = 50


@dataclass(frozen=True, eq=False)
class Occupancy:
    """Values from 0 to 100, or -1 for unknown, with the southern row first."""

    frame: Frame
    values: Array

    def __post_init__(self) -> None:
        if self.values.min() < UNKNOWN or self.values.max() > BLOCKED:
            odd = self.values[(self.values < UNKNOWN) | (self.values > BLOCKED)][0]
            raise InvalidInput(f"a cell holds {odd}, but occupancy runs from 0 to 100, or is -1.")

    def same_as(self, other: "Occupancy | None") -> bool:
        return (
            other is not None
            and self.frame == other.frame
            and np.array_equal(self.values, other.values)
        )

    def patched(self, x: int, y: int, width: int, height: int, values: Array) -> "Occupancy":
        """A copy with one rectangle replaced."""
        fits = 0 <= x <= self.frame.columns - width and 0 <= y <= self.frame.rows - height
        if not fits or len(values) != width * height:
            raise InvalidInput(
                f"{len(values)} values for {width} x {height} cells at ({x}, {y}) do not fit a map of "
                f"{self.frame.columns} x {self.frame.rows}."
            )
        changed = self.values.copy()
        changed[y : y + height, x : x + width] = values.reshape(height, width)
        return Occupancy(self.frame, changed)

    def onto(self, frame: Frame, outside: int = UNKNOWN) -> Array:
        """Resample, giving each cell the worst value that it overlaps: no obstacle is lost."""
        if frame == self.frame:
            return self.values
        # Unknown ranks above every open value and below the closed ones.
        own = self.values.astype(np.int16) * 2
        own[self.values == UNKNOWN] = 2 * COSTLIEST + 1
        found = np.full((frame.rows, frame.columns), -1, np.int16)
        covered = 0
        corners = ((0.01, 0.01), (0.99, 0.01), (0.01, 0.99), (0.99, 0.99), (0.5, 0.5))
        for corner in corners:
            cells, inside = _cells_under(frame, self.frame, corner)
            found[inside] = np.maximum(found[inside], own[cells])
            covered += int(inside.sum())
        if self.frame.resolution < frame.resolution or self.frame.yaw != frame.yaw:
            for corner in corners:
                cells, inside = _cells_under(self.frame, frame, corner)
                np.maximum.at(found, cells, own[inside])
        if found.max() < 0:
            raise InvalidInput(f"it runs {self.frame}, wholly outside the map, {frame}.")
        values = np.where(found % 2, UNKNOWN, found // 2)
        return np.where(found < 0, outside, values).astype(np.int8)


def _cells_under(
    frame: Frame, other: Frame, corner: tuple[float, float]
) -> tuple[tuple[Array, Array], Flags]:
    """For one point in each cell of `frame`, the cell of `other` that holds it, if any does."""
    rows, columns = np.ogrid[: frame.rows, : frame.columns]
    column, row = other.to_grid(*frame.to_map(columns + corner[0], rows + corner[1]))
    inside = other.holds(column, row)
    return (row[inside].astype(np.int32), column[inside].astype(np.int32)), inside


def occupancy_costs(values: Array, settings: TerrainSettings) -> Floats | tuple[Floats, Floats]:
    """Costs before `uncertainty`: one array, or low and high ones if some cells are uncertain."""
    table = np.full(256, np.inf)
    table[: COSTLIEST + 1] = 1 + (settings.max_cost - 1) * np.arange(COSTLIEST + 1) / COSTLIEST
    table[UNKNOWN] = np.inf if settings.unknown == "blocked" else 1.0
    codes = values.view(np.uint8)
    low: Floats = table[codes]
    if settings.unknown != "uncertain" or values.min() > UNKNOWN:
        return low
    table[UNKNOWN] = settings.max_cost
    return low, table[codes]


def occupancy_of(cost: Floats, max_cost: float) -> Array:
    """The nearest occupancy to each cost."""
    scaled = np.rint((np.clip(cost, 1, max_cost) - 1) / max(max_cost - 1, 1e-9) * COSTLIEST)
    return np.where(np.isfinite(cost), scaled, BLOCKED).astype(np.int8)


def flight_costs(uav_map: Occupancy, frame: Frame, settings: TerrainSettings) -> Any:
    """The UAV's low and high costs on `frame`. What its map does not cover is unknown."""
    try:
        costs = occupancy_costs(uav_map.onto(frame), settings)
    except InvalidInput as error:
        raise InvalidInput(f"uav_map: {error}") from None
    low, high = costs if isinstance(costs, tuple) else (costs, costs)
    return low, high * (1 + settings.uncertainty)


def meeting_mask(meeting_map: Occupancy, frame: Frame) -> Flags:
    """Where they can meet: cells that are known, and nearer free than occupied."""
    try:
        values = meeting_map.onto(frame)
    except InvalidInput as error:
        raise InvalidInput(f"meeting_map: {error}") from None
    return (values >= 0) & (values < NO_MEETING_FROM)


def occupancy_grid(
    ground: Occupancy,
    settings: TerrainSettings,
    uav_map: Occupancy | None = None,
    meeting_map: Occupancy | None = None,
) -> Grid:
    """Build terrain on the ground map's cells; the other two may have any pose and resolution."""
    frame, earth = ground.frame, None
    if settings.origin:
        from tacitsar_ros.ground.geography import LocalFrame  # PROJ is slow to load

        earth = LocalFrame(settings.origin)
    return Grid(
        occupancy_costs(ground.values, settings),
        uav_map and flight_costs(uav_map, frame, settings),
        meet=True if meeting_map is None else meeting_mask(meeting_map, frame),
        uncertainty=settings.uncertainty,
        resolution=frame.resolution,
        origin=frame.origin,
        yaw=frame.yaw,
        neighbours=settings.neighbours or 8,
        georeference=earth,
    )


def under_live_maps(ground: Grid, settings: TerrainSettings, live: dict[str, Occupancy]) -> Grid:
    """A `uav_map` adds cost and closes cells, and a `meeting_map` takes places away."""
    grid, frame = copy.copy(ground) if live else ground, ground.frame
    if "uav_map" in live:
        low, high = flight_costs(live["uav_map"], frame, settings)
        if own := ground.flying:
            low = np.maximum(low, ground.unflatten(own.low))
            high = np.maximum(high, ground.unflatten(own.high))
        grid.flying = grid_network((low, high), frame, ground.neighbours, "uav")
    if "meeting_map" in live:
        grid.meet = ground.meet.copy()
        grid.unflatten(grid.meet)[~meeting_mask(live["meeting_map"], frame)] = False
    return grid
