"""Seeded rescues on the Jacksboro elevation model, drawn by rule and never picked."""

import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage

from tacitsar_ros import Grid, Rescuee, Scenario, Settings, Uav
from tacitsar_ros.formats.landscape import read_landscape
from tacitsar_ros.ground.landscape import Landscape
from tacitsar_ros.ground.settings import TerrainSettings
from tools.make_terrain import write_jacksboro

HALF_SIDE_M = 2700
FAR_M, FLOWN_S = 800.0, 400.0  # when she is found far from home


@cache
def _landscape(path: str) -> tuple[Landscape, Any]:
    folder = tempfile.TemporaryDirectory()
    if not path:
        write_jacksboro(Path(path := f"{folder.name}/jacksboro.tif"))
    return read_landscape(TerrainSettings(elevation=path), []), folder


def _woods(grid: Grid, random: np.random.Generator, share: float) -> Any:
    """Made-up patches of canopy, some 300 m across."""
    shape = grid.frame.rows, grid.frame.columns
    field = ndimage.gaussian_filter(random.normal(size=shape), 120 / grid.frame.resolution)
    return field > np.quantile(field, 1 - share)


def scene(
    seed: int,
    cell_m: float = 30,
    canopy: float = 0.0,
    path: str = "",
    clear_m: float = 0.0,
    no_fly: bool = False,
    **settings: Any,
) -> Scenario:
    """She is on ground too steep to meet on, with the UAV within 100 m of her.

    No place where they can meet is within `clear_m` of her. With `no_fly`, a disc of 100 m radius
    is closed to the UAV, 200 to 600 m from her. Three landmarks lie on flat ground 0.8 to 2 km
    away, at least 40 degrees apart. The places do not depend on `cell_m`.
    """
    landscape, random = _landscape(path)[0], np.random.default_rng(seed)
    bounds = np.reshape(landscape.model.bounds, (2, 2))
    edge = np.minimum(HALF_SIDE_M, (bounds[1] - bounds[0]) / 3)
    while True:
        her = random.uniform(bounds[0] + edge, bounds[1] - edge)
        box = (*(her - HALF_SIDE_M), *(her + HALF_SIDE_M))
        layers = landscape.layers(landscape.model.frame(box, 30))
        grid = layers.grid()
        if canopy:
            woods = _woods(grid, random, canopy)
            layers.cover.canopy[:], layers.cover.meet[woods] = woods, False
            grid = layers.grid()
        start = grid.locate(her, "She")
        x, y = grid.xy(np.flatnonzero(grid.meet).astype(np.int32))
        if np.hypot(x - her[0], y - her[1]).min(initial=np.inf) < clear_m:
            continue
        reached = np.isfinite(grid.walking.field(grid.walking.low, start).distance)
        x, y = grid.xy(np.flatnonzero(grid.meet & reached).astype(np.int32))
        offsets = x + 1j * y - complex(*her)
        offsets = offsets[(abs(offsets) > 800) & (abs(offsets) < 2000)]
        landmarks: dict[str, Any] = {}
        while len(offsets) and len(landmarks) < 3:
            chosen = random.choice(offsets)
            landmarks["abc"[len(landmarks)]] = her[0] + chosen.real, her[1] + chosen.imag
            offsets = offsets[np.abs(np.angle(offsets / chosen, deg=True)) > 40]
        if len(landmarks) == 3 and not (grid.meet[start] or grid.canopy[start]):
            break
    if no_fly:
        centre = complex(*her) + random.uniform(200, 600) * np.exp(2j * np.pi * random.random())
        x, y = grid.xy(grid.unflatten(np.arange(grid.size)))
        layers.no_fly[:] = np.abs(x + 1j * y - centre) < 100
        grid = layers.grid()
    if cell_m != 30:
        grid = landscape.layers(landscape.model.frame(box, cell_m)).grid()
    uav = Uav(tuple(her + random.uniform(-70, 70, 2)))
    defaults = Settings.for_rescue(grid.frame.extent, cell_m, **settings)
    return Scenario(grid, uav, Rescuee(tuple(her)), landmarks, defaults)


def far_home(scenario: Scenario, seed: int) -> tuple[float, float]:
    """`FAR_M` from her, on any bearing on which that is open ground."""
    grid = scenario.terrain
    assert isinstance(grid, Grid)
    ring = complex(*scenario.rescuee.at) + FAR_M * np.exp(1j * np.radians(range(360)))
    nodes = grid.nodes_at(*grid.frame.to_grid(ring.real, ring.imag))
    home = np.random.default_rng([seed, 1]).choice(ring[np.isfinite(grid.walking.low[nodes])])
    return float(home.real), float(home.imag)
