"""Draws terrains, eight at a time. A site's cost depends only on the key and on the site."""

import hashlib
import math
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import NO_FLOATS, Floats, Ints
from tacitsar_ros.core.search.jit import inline, kernel
from tacitsar_ros.core.search.lanes import (
    MIXERS,
    STRIDE,
    least,
    load,
    most,
    new_rows,
    store,
    uniforms,
)
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.core.terrain.base import Terrain

_STRIDE = np.uint64(STRIDE)
(_SHIFT_1, _MIX_1), (_SHIFT_2, _MIX_2) = ((np.uint64(a), np.uint64(b)) for a, b in MIXERS)


def key_of(*parts: object) -> int:
    """Name an independent stream of random numbers."""
    digest = hashlib.blake2b(repr(parts).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> 2 | 1 << 62


@inline
def uniform(key: int, counter: int) -> float:
    """The stream's number at `counter`, in [0, 1)."""
    state = np.uint64(key) + np.uint64(counter) * _STRIDE
    state = (state ^ state >> _SHIFT_1) * _MIX_1
    state = (state ^ state >> _SHIFT_2) * _MIX_2
    return float(state >> np.uint64(11)) * 2.0**-53


class Sites(NamedTuple):
    """Some cost sites, with all that is needed to draw them."""

    ids: Ints
    low: Floats
    width: Floats
    x: Floats = NO_FLOATS
    y: Floats = NO_FLOATS
    box: tuple[float, ...] = ()  # west, east, south, north

    @classmethod
    def of(cls, network: Network, ids: Ints, terrain: Terrain | None = None) -> "Sites":
        """Gather the sites' intervals and, given the terrain, their positions."""
        low = network.low[ids]
        sites = cls(ids, low, network.high_at(ids) - low)
        if terrain is None or len(ids) == 0:
            return sites
        x, y = terrain.site_xy(ids)
        return sites._replace(x=x, y=y, box=(x.min(), x.max(), y.min(), y.max()))

    def draw(self, key: int, length_m: float, costs: Floats) -> Floats:
        """Fill `costs`, each uniform in its interval, with a correlation of 1/e at `length_m`."""
        if length_m == 0 or len(self.ids) == 0:
            _draw_independent(self.ids, self.low, self.width, key, costs)
            return costs
        west, east, south, north = (math.floor(side / length_m) for side in self.box)
        columns, rows = east - west + 3, north - south + 3
        lattice = new_rows(columns * rows)
        _draw_lattice(key, west, south, columns, lattice)
        _draw_smooth(
            self.x, self.y, self.low, self.width, length_m, west, south, columns, lattice, costs
        )
        return costs


@kernel
def _draw_independent(ids: Ints, low: Floats, width: Floats, key: int, costs: Floats) -> None:
    for site in range(len(ids)):
        store(costs, site, uniforms(key, ids[site]) * width[site] + low[site])


@kernel
def _draw_lattice(key: int, west: int, south: int, columns: int, lattice: Floats) -> None:
    """Draw nearly normal values of variance 1, tied to the map frame and not to any cell size."""
    for at in range(len(lattice)):
        counter = 3 * (((south + at // columns) << 28) + west + at % columns)
        three = uniforms(key, counter) + uniforms(key, counter + 1) + uniforms(key, counter + 2)
        store(lattice, at, three * 2.0 - 3.0)


@inline
def _spline(position: float) -> tuple[int, float, float, float]:
    """The first of three lattice lines, and their quadratic B-spline weights."""
    line = math.floor(position)
    part = position - line
    before, after = (1 - part) * (1 - part) / 2, part * part / 2
    return line, before, 1 - before - after, after


@kernel
def _draw_smooth(
    x: Floats,
    y: Floats,
    low: Floats,
    width: Floats,
    length: float,
    west: int,
    south: int,
    columns: int,
    lattice: Floats,
    costs: Floats,
) -> None:
    for site in range(len(x)):
        column, a, b, c = _spline(x[site] / length)
        row, d, e, f = _spline(y[site] / length)
        at = (row - south) * columns + column - west
        up, top = at + columns, at + 2 * columns
        normal = (
            (load(lattice, at) * a + load(lattice, at + 1) * b + load(lattice, at + 2) * c) * d
            + (load(lattice, up) * a + load(lattice, up + 1) * b + load(lattice, up + 2) * c) * e
            + (load(lattice, top) * a + load(lattice, top + 1) * b + load(lattice, top + 2) * c) * f
        )
        deviation = math.sqrt((a * a + b * b + c * c) * (d * d + e * e + f * f))
        # The integral of (1 - t^2)^3, with t = z / 3, is within 0.01 of the normal distribution.
        t = least(most(normal * (1 / (3 * deviation)), -1.0), 1.0)
        square = t * t
        share = t * (1.0 + square * (square * (0.6 - square * (1 / 7)) - 1.0)) * (35 / 32) + 0.5
        store(costs, site, least(most(share, 0.0), 1.0) * width[site] + low[site])
