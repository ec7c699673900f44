"""The maps that a simulated mapping stack publishes for a terrain."""

import numpy as np

from tacitsar_ros.core.search.adjacency import TOBLER_RATE
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.ground.occupancy import BLOCKED, Occupancy, occupancy_of


def maps_of(grid: Grid, max_cost: float) -> dict[str, Occupancy]:
    """By topic, with `map` last. A map has no directions, so a slope costs the same either way."""
    cost = grid.unflatten(grid.walking.low)
    if len(grid.height):
        north, east = np.gradient(grid.unflatten(grid.height), grid.frame.resolution)
        cost = cost * np.exp(TOBLER_RATE * np.nan_to_num(np.hypot(east, north)))
    maps = {"meeting_map": np.where(grid.unflatten(grid.meet), 0, BLOCKED).astype(np.int8)}
    if grid.flying is not None:
        maps["uav_map"] = occupancy_of(grid.unflatten(grid.flying.low), max_cost)
    maps["map"] = occupancy_of(cost, max_cost)
    return {topic: Occupancy(grid.frame, values) for topic, values in maps.items()}
