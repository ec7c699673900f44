"""The one rule on distance from people. Every path passes it, and so does the load.

All distances are level. She may have walked on since she was seen, so they widen with the age of
her position.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Floats

NEXT_STEPS_S = 5.0  # that she may walk before a new path takes effect, or while the load falls
STOPPING_S = 2.5  # that she may walk while the UAV breaks off a gesture
# At flight height the widening stops here, or the UAV could never go back to look for her.
_OLDEST_S = 10.0
_CHORD_RAD = math.radians(12)
_SLACK_M = 0.5

# Of several level routes, the first that may be flown.
Choose = Callable[[Iterable[Floats]], Floats | None]


class Person(NamedTuple):
    at: tuple[float, float]
    age_s: float = 0.0
    error_m: float = 0.0
    speed: float = 1.4  # m/s, at the most

    def aged(self, seconds: float) -> "Person":
        return self._replace(age_s=self.age_s + seconds)


@dataclass(frozen=True)
class Gate:
    min_distance: float
    people: tuple[Person, ...] = ()

    def keep_m(self, person: Person, ahead_s: float = 0.0) -> float:
        """How far a flight keeps from someone, if she walks on for `ahead_s` more."""
        walked_s = min(person.age_s, _OLDEST_S) + ahead_s
        return self.min_distance + person.error_m + person.speed * walked_s

    def clears(self, line: Floats, ahead_s: float = 0.0) -> bool:
        """Whether a line of points, or a single one, keeps that far from everyone."""
        return all(nearest_m(line, each.at) >= self.keep_m(each, ahead_s) for each in self.people)

    def passes(self, line: Floats) -> bool:
        """Whether a line keeps that far from everyone, or comes no nearer than one of its ends is."""
        for each in self.people:
            ends_m = (math.dist(line[end, :2], each.at) for end in (0, -1))
            if nearest_m(line, each.at) < min(self.keep_m(each), *ends_m) - _SLACK_M:
                return False
        return True

    def detour(self, path: Floats, choose: Choose, *, homeward: bool = False) -> Floats:
        """A `route` round those whom a path does not pass, wide enough to last for their next steps."""
        path = path[:, :2]
        for person in self.people:
            if not (alone := Gate(self.min_distance, (person,))).passes(path):
                or_early = partial(_choose_or_leave_early, choose, np.array(person.at))
                path = alone.route(path, or_early, NEXT_STEPS_S, homeward=homeward)
        return path

    def lets_release(self, at: Floats) -> bool:
        """Whether she has been seen, and nobody can have walked to below this place since."""
        return bool(self.people) and all(
            math.dist(at[:2], each.at)
            >= self.min_distance + each.error_m + each.speed * (each.age_s + NEXT_STEPS_S)
            for each in self.people
        )

    def route(
        self, path: Floats, choose: Choose, ahead_s: float = 0.0, *, homeward: bool = False
    ) -> Floats:
        """A level path, going round everyone. It comes as near as its two ends are, and no nearer.

        Where there is no room even for `min_distance` it stops short, unless it is `homeward`.
        """
        path = path[:, :2]
        for person in self.people:
            her, keep_m = np.array(person.at), self.keep_m(person, ahead_s)
            if nearest_m(path, person.at) >= keep_m:
                continue
            outside = np.hypot(*(path - her).T) >= keep_m
            outside[[0, -1]] = True
            straighter, whole = self._round(path[outside], her, (keep_m,), choose, False)
            if not whole:
                straighter, _ = self._round(
                    path, her, (keep_m, self.min_distance + person.error_m), choose, homeward
                )
            path = straighter
        return path

    def _round(
        self, path: Floats, her: Floats, radii: tuple[float, ...], choose: Choose, through: bool
    ) -> tuple[Floats, bool]:
        """The route, and whether it reaches the path's end."""
        parts = [path[:1]]
        for start, end in pairwise(path):
            # It does not back away from her only to come in again.
            farther = max(math.dist(start, her), math.dist(end, her), self.min_distance)
            ways = (choose(ways_round(start, end, her, min(each, farther))) for each in radii)
            way = next((each for each in ways if each is not None), None)
            if way is None and not through:
                return np.vstack([*parts, short_of(start, end, her, radii[0])]), False
            parts.append(end[None] if way is None else way[1:])
        return np.vstack(parts), True


def _choose_or_leave_early(choose: Choose, her: Floats, ways: Iterable[Floats]) -> Floats | None:
    """If no way round her is clear, try making for the end as soon as that leads away from her."""

    def left_early(way: Floats) -> Floats:
        outward = ((way[-1] - way[1:]) * (way[1:] - her)).sum(axis=1) >= 0
        return np.vstack([way[: min(int(outward.argmax()) + 2, len(way) - 1)], way[-1]])

    every = list(ways)
    return choose(chain(every, map(left_early, every)))


def nearest_m(line: Floats, place: tuple[float, float]) -> float:
    """How near a place a line of points comes."""
    ends = [complex(x - place[0], y - place[1]) for x, y in line[:, :2].tolist()]
    feet = (a + min(max((-a / (b - a)).real, 0), 1) * (b - a) for a, b in pairwise(ends) if a != b)
    return min(map(abs, [ends[-1], *feet]))


def short_of(start: Floats, end: Floats, her: Floats, keep_m: float) -> Floats:
    """Where a leg first comes within `keep_m` of her: its start if that is, its end if it never does."""
    a, leg = complex(*(start - her)), complex(*(end - start))
    if abs(a) <= keep_m or not leg:
        return start
    seen = -a / leg  # her place, in lengths of the leg along it and beside it
    inside = (keep_m / abs(leg)) ** 2 - seen.imag**2
    share = seen.real - math.sqrt(inside) if inside > 0 and seen.real > 0 else 1.0
    found: Floats = start + min(share, 1.0) * (end - start)
    return found


def ways_round(start: Floats, end: Floats, her: Floats, keep_m: float) -> Iterator[Floats]:
    """Yield level routes that come no nearer her than `keep_m`, or than their ends already are."""
    a, b = complex(*(start[:2] - her)), complex(*(end[:2] - her))
    along = min(max((-a / (b - a)).real, 0), 1) if a != b else 0
    if (
        abs(a + along * (b - a)) >= min(keep_m, abs(a), abs(b)) * (1 - 1e-9)
        and min(abs(a), abs(b)) > 0
    ):
        yield np.array([start[:2], end[:2]])
    first = np.angle(a or b)
    turn = (np.angle(b) - first + math.pi) % (2 * math.pi) - math.pi
    for sweep in (turn, turn - math.copysign(2 * math.pi, turn)):
        angles = first + np.linspace(0, sweep, math.ceil(abs(sweep) / _CHORD_RAD) + 1)
        arc = keep_m / math.cos(_CHORD_RAD / 2) * np.column_stack([np.cos(angles), np.sin(angles)])
        yield np.vstack([start[:2], her + arc, end[:2]])
