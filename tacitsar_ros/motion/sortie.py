"""A whole flight to a goal: climb, any gesture, and transit over the terrain."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter1d

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.gate import ways_round
from tacitsar_ros.motion.gesture import GestureSettings, sizes, station, strokes
from tacitsar_ros.motion.trajectory import STEP_M, MotionSettings, Trajectory, subdivided, thinned
from tacitsar_ros.settings.errors import InvalidInput, OutsideMap

APPROACH, GESTURE, TRANSIT = "approach", "gesture", "transit"
LOOK_AHEAD_M = 15
_LOWEST_M = 2.0
_FAR_BELOW_M = -1e5  # over known ground, the set height replaces the path's own


class Leg(NamedTuple):
    phase: str
    trajectory: Trajectory


class Cue(NamedTuple):
    """What a gesture is to say, and to whom."""

    her: Floats
    landmark: Floats


@dataclass(frozen=True)
class SortiePlanner:
    """Lays out flights. Points are rows of x, y and z in the map frame."""

    airspace: Airspace
    speed: float
    motion: MotionSettings
    gesture: GestureSettings

    def to(
        self, start: Floats, path: Floats, cue: Cue | None = None, down_to: float | None = None
    ) -> list[Leg]:
        """The legs from `start` along `path`, and then straight to any z `down_to`.

        A gesture for which there is no room is left out.
        """
        if not self.airspace.ground:
            path = np.column_stack([path[:, :2], [self.level_z(each) for each in path]])
        joined = _joined(start, path, self.airspace)
        if not self.airspace.is_clear(joined):
            raise InvalidInput("the route touches a no-fly cell.")
        if down_to is not None:
            return [self._leg(TRANSIT, start, joined, np.array([*joined[-1, :2], down_to]))]
        if cue and self.gesture.repeats:
            try:
                if legs := self._with_gesture(start, joined, cue):
                    return legs
            except OutsideMap:
                pass
        return [self._leg(TRANSIT, start, joined)]

    def level_z(self, point: Floats) -> float:
        """The height to fly at where no ground is known. A planar tool's goal has none of its own."""
        return self.motion.altitude if point[2] < _LOWEST_M else float(point[2])

    def profile(self, line: Floats) -> Floats:
        """A line of x and y at the heights that are flown, in few points."""
        points = self._heights(
            _at_height(line, _FAR_BELOW_M if self.airspace.ground else self.motion.altitude)
        )
        return thinned(points)

    def _with_gesture(self, start: Floats, joined: Floats, cue: Cue) -> list[Leg]:
        keep = self.gesture.min_distance
        lowest = _FAR_BELOW_M if self.airspace.ground else joined[0, 2]
        begin, towards = station(start, cue.her, cue.landmark, self.gesture)
        bob, stroke = sizes(math.dist(begin, cue.her), self.motion.altitude)
        moves = list(strokes(stroke, self.gesture))
        line = np.array([begin, begin + towards * moves[-1][1]])
        round_m = max(2 * keep, 0.8 * math.dist(begin, cue.her))  # she may be walking towards it
        approach = self.airspace.choose(ways_round(start, begin, cue.her, round_m))
        if approach is None or not self.airspace.has_room(line):
            return []
        back = np.vstack([line[1], approach[::-1], joined[1, :2]])
        onward = self.airspace.choose([*ways_round(line[1], joined[1], cue.her, keep), back])
        if onward is None:
            return []

        level = np.array([*begin, self._heights(_at_height(line, lowest))[:, 2].max()])
        ahead = np.array([*towards, 0])
        legs = [self._leg(APPROACH, start, _at_height(approach, lowest), level)]
        lines = [(np.array([level, level + np.array([0, 0, bob]), level]), self.speed)]
        lines += [
            (np.array([level + a * ahead, level + b * ahead]), speed) for a, b, speed in moves
        ]
        legs += [Leg(GESTURE, Trajectory.along(*each, self.motion)) for each in lines]
        rest = np.vstack([_at_height(onward, lowest)[:-1], joined[1:]])
        return [*legs, self._leg(TRANSIT, lines[-1][0][-1], rest)]

    def _heights(self, line: Floats) -> Floats:
        """Lift a line to flight height, reaching it before the ground rises and at under 45°."""
        if not self.airspace.ground:
            return line
        points = subdivided(line)
        least = np.maximum(points[:, 2], self.airspace.ground_at(points) + self.motion.altitude)
        least = maximum_filter1d(least, 2 * round(LOOK_AHEAD_M / STEP_M) + 1, mode="nearest")
        run = np.r_[0, np.cumsum(np.hypot(*np.diff(points[:, :2], axis=0).T))]
        least = np.maximum.accumulate(least + run) - run
        return np.column_stack(
            [points[:, :2], np.maximum.accumulate((least - run)[::-1])[::-1] + run]
        )

    def _leg(self, phase: str, start: Floats, line: Floats, end: Floats | None = None) -> Leg:
        """Go straight up or down to the line's height, along it, and then to any `end`."""
        if self.airspace.ground:
            line = _at_height(line, _FAR_BELOW_M)
        points = [start, self._heights(line), *([] if end is None else [end])]
        return Leg(phase, Trajectory.along(np.vstack(points), self.speed, self.motion))


def _at_height(line: Floats, z: float) -> Floats:
    return np.column_stack([line[:, :2], np.full(len(line), z)])


def _joined(start: Floats, path: Floats, airspace: Airspace) -> Floats:
    """The path from above `start`, without the part that the UAV has already left behind."""
    if len(path) > 1:
        tails, legs = path[:-1], np.diff(path, axis=0)
        lengths = np.maximum((legs[:, :2] ** 2).sum(axis=1), 1e-12)
        along = np.clip(((start - tails) * legs)[:, :2].sum(axis=1) / lengths, 0, 1)
        feet = tails + along[:, None] * legs
        gaps = np.hypot(*(feet - start)[:, :2].T)
        # A path that doubles back round a no-fly zone may pass near the UAV again: take the first.
        leg = int(np.argmax(gaps <= gaps.min() + 1))
        shorter = np.vstack([*([feet[leg]] if gaps[leg] > 1 else []), path[leg + 1 :]])
        if airspace.is_clear(np.vstack([start, shorter[0]])):
            path = shorter
    return np.vstack([[*start[:2], path[0, 2]], path])


def duration(legs: Iterable[Leg]) -> float:
    return sum(leg.trajectory.duration for leg in legs)
