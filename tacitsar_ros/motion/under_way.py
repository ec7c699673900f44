"""Takes a new path over from a moving setpoint, so that the UAV need not stop for it."""

import math

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.motion.sortie import (
    LOOK_AHEAD_M,
    TRANSIT,
    Course,
    Leg,
    SortiePlanner,
    still_ahead,
)
from tacitsar_ros.motion.trajectory import Trajectory, subdivided

# A new path takes over from a moving setpoint if that changes its velocity and height by less.
_SAME_SPEED, _TOO_LOW_M = 0.2, 0.5
_SLANT = 4.0  # metres along a path, for each one that it is to the side of it


def under_way(
    sorties: SortiePlanner, start: Floats, velocity: Floats, course: Course
) -> list[Leg] | None:
    """Take a course over from a moving setpoint. None if it must slow down first.

    It runs straight on for no longer than it needs to slow down for the turn.
    """
    course, speed = course._replace(path=sorties.levelled(course.path)), math.hypot(*velocity[:2])
    if sorties.airspace.is_closed(start[None]).any():
        return None
    if speed < _SAME_SPEED:  # it is climbing or coming down on the spot
        leg = sorties.transit(start, sorties.joined(start, course), course, velocity)
        return [leg] if math.dist(leg.trajectory.at(0)[1], velocity) < _SAME_SPEED else None
    braking_m = speed**2 / (2 * sorties.motion.acceleration)
    for run_m in (min(1, braking_m / 4), 0.6 * braking_m, braking_m):
        turn = start + np.array([*velocity[:2], 0]) * run_m / speed
        if (line := _merged(sorties, start, turn, course)) is None:
            continue
        heights = sorties.heights(line)
        if (points := _blended(sorties, heights, start[2], braking_m)) is None:
            continue
        end_z = course.end_z(line)
        end = [*line[-1, :2], heights[-1, 2] if end_z is None else end_z]
        onward = Trajectory.along(np.vstack([points, end]), sorties.speed, sorties.motion, velocity)
        if math.dist(onward.at(0)[1][:2], velocity[:2]) < _SAME_SPEED:
            return [Leg(TRANSIT, onward)]
    return None


def _merged(sorties: SortiePlanner, start: Floats, turn: Floats, course: Course) -> Floats | None:
    """Straight on to `turn`, and from there slantwise on to the path; None if there is no room."""
    airspace, joined = sorties.airspace, still_ahead(turn, course.path, sorties.airspace)
    if len(joined) > 2:
        gap, length = (math.dist(joined[at, :2], joined[at + 1, :2]) for at in (0, 1))
        share = min(_SLANT * gap / max(length, 1e-9), 1)
        slanted = np.vstack([joined[0], joined[1] + share * (joined[2] - joined[1]), joined[2:]])
        # Only the way on to the path may be cut short, and never one of its corners.
        is_foot = not (course.path[:, :2] == joined[1, :2]).all(axis=1).any()
        joined = slanted if is_foot and airspace.has_room(slanted[:2]) else joined
    run = np.array([[*start[:2], joined[0, 2]], joined[0]])
    if not (airspace.has_ground(run).all() and airspace.has_room(np.vstack([run, joined[1]]))):
        return None
    line = np.vstack([run[0], sorties.gated(joined, course)])
    return line if airspace.is_clear(line) and course.gate.passes(line) else None


def _blended(sorties: SortiePlanner, heights: Floats, z: float, braking_m: float) -> Floats | None:
    """The same line, beginning at `z`; None if that is too low to fly on."""
    if (short_m := heights[0, 2] - z) > _TOO_LOW_M:
        return None
    points = subdivided(heights)
    run = np.r_[0, np.cumsum(np.hypot(*np.diff(points[:, :2], axis=0).T))]
    if short_m > 0:
        points[:, 2] -= short_m * np.maximum(1 - run / LOOK_AHEAD_M, 0)
    else:  # gently, until it can have slowed down for more
        gentle = np.minimum(run, braking_m)
        sunk = gentle * sorties.motion.descent_rate / sorties.speed + run - gentle
        points[:, 2] = np.maximum(points[:, 2], z - sunk)
    return points
