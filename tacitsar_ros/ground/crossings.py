"""Tells where a way really crosses water or a cliff, from where it only runs along the edge.

A stretch of way inside a hazard crosses it if its ends lie on different sides: if no way round
keeps near that stretch. Ways count as joined only where they meet.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.survey import Survey
from tacitsar_ros.ground.features import Features, lines_onto

_JOINED_M = 1.5
_NEAR_M = 20.0
_ASKEW = 3  # a way over water is at most this many times as long as the water is wide
_LEVEL_OVER = 15  # points of a way


class Stretch(NamedTuple):
    points: Floats  # the first and last are outside the hazard
    gap_m: float  # between the two sides, where they are nearest


def _pixels(frame: Frame, points: Floats) -> tuple[Array, Array]:
    column, row = frame.to_grid(*points.T)
    return row.astype(int).clip(0, frame.rows - 1), column.astype(int).clip(0, frame.columns - 1)


def _network(lines: list[Floats], frame: Frame, hazard: Flags) -> tuple[Floats, sparse.csr_array]:
    """Close points along the lines, in the hazard or just outside, and the lengths between them."""
    runs, links, count = [np.empty((0, 2))], [np.empty((0, 2), int)], 0
    for line in lines:
        along = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
        at = np.union1d(along, np.arange(0, along[-1], min(frame.resolution / 2, 2)))
        points = np.column_stack([np.interp(at, along, axis) for axis in line.T])
        held = frame.holds(*frame.to_grid(*points.T))
        kept = np.flatnonzero(held & ndimage.binary_dilation(held & hazard[_pixels(frame, points)]))
        runs.append(points[kept])
        links.append(count + np.flatnonzero(np.diff(kept) == 1)[:, None] + np.arange(2))
        count += len(kept)
    points = np.vstack(runs)
    joined = KDTree(points).query_pairs(_JOINED_M, output_type="ndarray")
    first, second = np.unique(np.vstack([*links, joined]), axis=0).astype(np.int32).T
    lengths = np.hypot(*(points[first] - points[second]).T) + 1e-6
    graph = sparse.csr_array((lengths, (first, second)), (count, count))
    return points, graph + graph.T


def _across(lines: list[Floats], frame: Frame, hazard: Flags, shut: Flags) -> Iterator[Stretch]:
    """The stretches through `hazard` to which every way round, near by, is `shut`."""
    points, graph = _network(lines, frame, hazard)
    inside = np.flatnonzero(hazard[_pixels(frame, points)])
    count, runs = csgraph.connected_components(graph[inside][:, inside])
    near = max(round(_NEAR_M / frame.resolution), 2)
    for run in range(count):
        own = inside[runs == run]
        ends = np.setdiff1d(graph[own].indices, own)
        nodes = np.r_[ends, own]
        rows, columns = _pixels(frame, points[nodes])
        south, west = max(rows.min() - near, 0), max(columns.min() - near, 0)
        free = ~shut[south : rows.max() + near + 1, west : columns.max() + near + 1]
        at, walked = (rows - south, columns - west), np.zeros(free.shape, bool)
        walked[at] = True
        sides = ndimage.label(free & ndimage.maximum_filter(walked, 2 * near + 1))[0]
        side, links = sides[at][: len(ends)], graph[nodes][:, nodes]
        for each in np.unique(side) if len(set(side)) > 1 else ():
            starts, others = np.flatnonzero(side == each), np.flatnonzero(side != each)
            before = csgraph.dijkstra(
                links, indices=starts, return_predecessors=True, min_only=True
            )[1]
            gaps = ndimage.distance_transform_edt(sides != each)
            for end in others:
                path = [end]
                while before[path[-1]] >= 0:
                    path.append(before[path[-1]])
                gap_m = gaps[sides == side[end]].min() * frame.resolution
                yield Stretch(points[nodes[path]], gap_m)


def _length(points: Floats) -> float:
    return float(np.hypot(*np.diff(points, axis=0).T).sum())


def _at_its_level(survey: Survey, points: Floats) -> Flags:
    """Where a way keeps its height, and has not strayed over an edge."""
    height = survey.height[_pixels(survey.frame, points)]
    usual = ndimage.median_filter(height, _LEVEL_OVER, mode="nearest")
    level: Flags = np.abs(height - usual) < survey.frame.resolution
    return level


def trusted_ways(
    trails: Features, survey: Survey, cliff: Flags, steep: Flags
) -> tuple[Flags, list[Floats]]:
    """The survey's cells in which a way may be trusted, and the lines of its real crossings."""
    frame, water = survey.frame, survey.water
    lines, drawn = trails.lines(frame), trails.onto(frame, touched=True)
    bridges = [
        each.points
        for each in _across(lines, frame, water, water)
        if _length(each.points) <= _ASKEW * each.gap_m
    ]
    climbs = [each.points for each in _across(lines, frame, cliff, cliff)]
    on_rock = lines_onto(climbs, frame)
    # A path that is cut into a steep slope grazes rock, and is still the only way along it.
    for each in _across(lines, frame, cliff, cliff | (steep & ~drawn)):
        on_rock[_pixels(frame, each.points[_at_its_level(survey, each.points)])] = True
    return drawn & (~water | lines_onto(bridges, frame)) & (~cliff | on_rock), bridges + climbs
