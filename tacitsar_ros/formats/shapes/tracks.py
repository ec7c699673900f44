"""Recorded tracks, cut into legs on which someone made for one place."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Array, Floats
from tacitsar_ros.formats.files import existing, inside
from tacitsar_ros.formats.shapes.reading import read_shapes
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.ground.shape import LINE, Shape
from tacitsar_ros.settings.errors import InvalidInput

SHORTEST_M, LONGEST_M = 300, 1500  # from end to end
_MOST_WINDING = 2.0  # of the walk over the straight line; more is a loop
_STOP_M, _STOP_S = 20.0, 180.0
_GAP_M = 150.0  # between two points: the way in between is unknown


class Leg(NamedTuple):
    lon_lat: Floats
    times: Floats  # from its start; empty if the track has none
    track: int


def _stretches(points: Array, times: Floats) -> Iterator[slice]:
    """Between long stops and gaps."""
    begin = still = 0
    for at in range(1, len(points)):
        if abs(points[at] - points[still]) <= _STOP_M:
            continue
        stopped = len(times) and times[at] - times[still] > _STOP_S
        if stopped or abs(points[at] - points[at - 1]) > _GAP_M:
            yield slice(begin, still + 1 if stopped else at)
            begin = at
        still = at
    yield slice(begin, len(points))


def _legs(shape: Shape, track: int) -> Iterator[Leg]:
    """Each runs to the farthest point that comes before she is too far from its start."""
    lon, lat = (ring := shape.rings[0]).T
    x, y = LocalFrame((lat[0], lon[0])).to_xy(lat, lon)
    points = np.nan_to_num(x + 1j * y, posinf=1e9)
    walked = np.r_[0, np.cumsum(np.abs(np.diff(points)))]
    for stretch in _stretches(points, shape.times):
        begin = stretch.start
        while begin < stretch.stop - 1:
            last = min(
                np.searchsorted(walked, walked[begin] + _MOST_WINDING * LONGEST_M), stretch.stop
            )
            away = np.abs(points[begin:last] - points[begin])
            end = begin + int(away[np.maximum.accumulate(away) <= LONGEST_M].argmax())
            length = away[end - begin]
            if length >= SHORTEST_M and walked[end] - walked[begin] <= _MOST_WINDING * length:
                times = shape.times[begin : end + 1]
                yield Leg(ring[begin : end + 1], times - times[:1], track)
                begin = end
            else:
                begin = int(np.searchsorted(walked, walked[begin] + SHORTEST_M / 3))


def read_legs(names: Sequence[str | Path], warnings: list[str]) -> list[Leg]:
    legs, track = list[Leg](), 0
    for path in map(existing, names):
        before = len(legs)
        with inside(path):
            for shape in read_shapes(path, warnings):
                if shape.kind == LINE:
                    legs += _legs(shape, track := track + 1)
        if len(legs) == before:
            warnings.append(f"{path} has no leg to use.")
    if not legs:
        raise InvalidInput(
            f"No track has a leg of {SHORTEST_M} m from end to end without a loop or a long stop."
        )
    return legs
