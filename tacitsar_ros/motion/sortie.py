"""A whole flight to a goal: climb, any gesture, and transit over the terrain."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter1d

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.gate import NEXT_STEPS_S, STOPPING_S, Gate, Person, ways_round
from tacitsar_ros.motion.gesture import GestureSettings, sizes, station, strokes
from tacitsar_ros.motion.trajectory import STEP_M, MotionSettings, Trajectory, subdivided, thinned
from tacitsar_ros.motion.way_round import WayRound
from tacitsar_ros.settings.errors import InvalidInput, OutsideMap

APPROACH, GESTURE, TRANSIT = "approach", "gesture", "transit"
CLIMB, LEAVING = "climbing", "leaving a no-fly zone"
LOOK_AHEAD_M = 15
_LOWEST_M = 2.0
_TOUCHES = "the route touches a no-fly cell."


class Leg(NamedTuple):
    phase: str
    trajectory: Trajectory


class Cue(NamedTuple):
    """What a gesture is to say, and to whom."""

    her: Floats
    landmark: Floats


class Course(NamedTuple):
    """A path to fly, and whom to keep away from."""

    path: Floats
    gate: Gate
    down_to: float | None = None  # a z to come straight down to, at its end
    homeward: bool = False  # with no room to go round someone, it must pass all the same

    def ends_at(self, point: Floats) -> bool:
        return math.dist(point[:2], self.path[-1, :2]) < 1e-3

    def end_z(self, line: Floats) -> float | None:
        """A line that stops short of the goal stays up."""
        return self.down_to if self.ends_at(line[-1]) else None


@dataclass(frozen=True)
class SortiePlanner:
    """Lays out flights. Points are rows of x, y and z in the map frame."""

    airspace: Airspace
    speed: float
    motion: MotionSettings
    gesture: GestureSettings

    def to(self, start: Floats, path: Floats, cue: Cue | None = None) -> list[Leg]:
        """The legs from rest at `start` along `path`, keeping away from her if there is a cue."""
        people = (Person((cue.her[0], cue.her[1])),) if cue else ()
        return self.from_rest(start, Course(path, Gate(self.gesture.min_distance, people)), cue)

    def from_rest(self, start: Floats, course: Course, cue: Cue | None = None) -> list[Leg]:
        """A gesture for which there is no room is left out."""
        course = course._replace(path=self.levelled(course.path))
        if not self.airspace.is_closed(start[None]).any():
            return self._from_open(start, course, cue)
        out, onward = self._out_of_zone(start, course.path)
        line = _at_height(self.gated(np.array([[*start[:2], 0], [*out, 0]]), course), start[2])
        line[:, 2] = max(start[2], self.heights(_at_height(line, onward[0, 2]))[:, 2].max())
        leaving = Trajectory.along(np.vstack([start, line]), self.speed, self.motion)
        rest = self._from_open(line[-1], course._replace(path=onward), cue)
        return [Leg(LEAVING, leaving), *rest]

    def climb(self, start: Floats, level_z: float) -> list[Leg]:
        """Straight up to flight height, which is `level_z` where no ground is known; never down."""
        top = max(start[2], self.heights(np.array([[*start[:2], level_z]]))[0, 2])
        line = np.array([start, [*start[:2], top]])
        return [Leg(CLIMB, Trajectory.along(line, self.speed, self.motion))]

    def level_z(self, point: Floats) -> float:
        """The height to fly at where no ground is known. A planar tool's goal has none of its own."""
        return self.motion.altitude if point[2] < _LOWEST_M else float(point[2])

    def profile(self, line: Floats) -> Floats:
        """A line of x and y at the heights that are flown, in few points."""
        return thinned(self.heights(_at_height(line, self.motion.altitude)))

    def levelled(self, path: Floats) -> Floats:
        return np.column_stack([path[:, :2], [self.level_z(each) for each in path]])

    def _choose(self, lines: Iterable[Floats]) -> Floats | None:
        return self.airspace.choose(each for each in lines if self.airspace.has_ground(each).all())

    def gated(self, line: Floats, course: Course) -> Floats:
        """The line, going round anyone whom it would come too near."""
        if course.gate.passes(line):
            return line
        level = course.gate.detour(line, self._choose, homeward=course.homeward)
        z = np.r_[np.full(len(level) - 1, line[:, 2].max()), line[-1, 2]]
        return np.column_stack([level, z])

    def joined(self, start: Floats, course: Course) -> Floats:
        joined = still_ahead(start, course.path, self.airspace)
        if not self.airspace.is_clear(joined):
            raise InvalidInput(_TOUCHES)
        return self.gated(joined, course)

    def _from_open(self, start: Floats, course: Course, cue: Cue | None) -> list[Leg]:
        joined = self.joined(start, course)
        if cue and self.gesture.repeats and course.down_to is None:
            with suppress(OutsideMap):
                if legs := self._with_gesture(start, joined, cue, course):
                    return legs
        return [self.transit(start, joined, course)]

    def transit(
        self, start: Floats, line: Floats, course: Course, velocity: Floats | None = None
    ) -> Leg:
        end_z = course.end_z(line)
        end = None if end_z is None else np.array([*line[-1, :2], end_z])
        return self._leg(TRANSIT, start, line, end, velocity)

    def _out_of_zone(self, start: Floats, path: Floats) -> tuple[Floats, Floats]:
        """Where to leave a no-fly zone, and the path from there."""
        airspace, closed = self.airspace, self.airspace.is_closed(path)
        onward = path[int(closed.argmin()) :]
        if closed[-1] or (out := airspace.way_out(start, onward[0])) is None:
            raise InvalidInput(_TOUCHES)
        if airspace.is_clear(np.vstack([out, onward[:, :2]])):
            return out, np.vstack([[*out, onward[0, 2]], onward])
        search = WayRound(airspace, onward[0], 3 * math.dist(out, onward[0, :2]) + 300)
        if (way := search.line_from(out)) is None:
            raise InvalidInput(_TOUCHES)
        return out, np.vstack([_at_height(way[:-1], onward[0, 2]), onward])

    def _with_gesture(self, start: Floats, joined: Floats, cue: Cue, course: Course) -> list[Leg]:
        gate, z = course.gate, joined[0, 2]
        her = gate.people[0] if gate.people else Person((cue.her[0], cue.her[1]))
        at, least_m = np.array(her.at), gate.keep_m(her, NEXT_STEPS_S + STOPPING_S)
        begin, towards = station(start, at, cue.landmark, least_m, self.gesture)
        bob, stroke = sizes(math.dist(begin, at), self.motion.altitude)
        moves = list(strokes(stroke, self.gesture))
        line = np.array([begin, begin + towards * moves[-1][1]])
        round_m = max(least_m, 0.8 * math.dist(begin, at))  # she may be walking towards it
        ways = ways_round(start, begin, at, round_m)
        approach = self.airspace.choose(filter(gate.passes, ways))
        if approach is None or not (self.airspace.has_room(line) and gate.clears(line)):
            return []
        back = np.vstack([line[1], approach[::-1], joined[1, :2]])
        ways = ways_round(line[1], joined[1], at, gate.keep_m(her, NEXT_STEPS_S))
        if (onward := self.airspace.choose(filter(gate.passes, [*ways, back]))) is None:
            return []

        level = np.array([*begin, self.heights(_at_height(line, z))[:, 2].max()])
        ahead = np.array([*towards, 0])
        legs = [self._leg(APPROACH, start, _at_height(approach, z), level)]
        lines = [(np.array([level, level + np.array([0, 0, bob]), level]), self.speed)]
        lines += [
            (np.array([level + a * ahead, level + b * ahead]), speed) for a, b, speed in moves
        ]
        legs += [Leg(GESTURE, Trajectory.along(*each, self.motion)) for each in lines]
        rest = np.vstack([_at_height(onward, z)[:-1], joined[1:]])
        return [*legs, self._leg(TRANSIT, lines[-1][0][-1], rest)]

    def heights(self, line: Floats) -> Floats:
        """Lift a line to flight height, reaching it before the ground rises and at under 45°.

        Over known ground, the set height replaces the line's own.
        """
        if not self.airspace.ground:
            return line
        points = subdivided(_at_height(line, 0))
        least = self.airspace.ground_at(points) + self.motion.altitude
        least = maximum_filter1d(least, 2 * round(LOOK_AHEAD_M / STEP_M) + 1, mode="nearest")
        run = np.r_[0, np.cumsum(np.hypot(*np.diff(points[:, :2], axis=0).T))]
        least = np.maximum.accumulate(least + run) - run
        return np.column_stack(
            [points[:, :2], np.maximum.accumulate((least - run)[::-1])[::-1] + run]
        )

    def _leg(
        self,
        phase: str,
        start: Floats,
        line: Floats,
        end: Floats | None = None,
        velocity: Floats | None = None,
    ) -> Leg:
        """Go straight up or down to the line's height, along it, and then to any `end`."""
        points = np.vstack([start, self.heights(line), *([] if end is None else [end])])
        return Leg(phase, Trajectory.along(points, self.speed, self.motion, velocity))


def _at_height(line: Floats, z: float) -> Floats:
    return np.column_stack([line[:, :2], np.full(len(line), z)])


def still_ahead(start: Floats, path: Floats, airspace: Airspace) -> Floats:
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
