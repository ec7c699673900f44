"""How long a multicopter takes along a line of points. The planner and the pilot share this."""

from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Number

STEP_M = 1.0
_THINNED_M = 0.25
_CORNER_M = 0.3  # how far a turn may stray from the line


@dataclass(frozen=True, kw_only=True)
class MotionSettings(Section):
    prefix: ClassVar[str] = "uav."

    altitude: float = setting(30.0, Number(2, 10_000), "Flight height above the ground.", "m")
    acceleration: float = setting(2.0, Number(0.1, 20), "Along its route.", "m/s²")
    climb_rate: float = setting(2.5, Number(0.1, 20), "The fastest climb.", "m/s")
    descent_rate: float = setting(1.4, Number(0.1, 20), "The fastest descent.", "m/s")
    headwind: float = setting(
        2.0,
        Number(0, 50),
        "Allowed for on the way home. The bridge takes PX4's estimate if that is more.",
        "m/s",
    )


def subdivided(points: Floats) -> Floats:
    """The same line, with a point about every metre and at least one inside each leg."""
    # A leg of no length goes first, or it would bend the first step of the next one.
    points = points[np.r_[True, np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-6]]
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
    counts = np.where(lengths > 1e-6, np.maximum(2, (lengths / STEP_M).astype(int) + 1), 0)
    legs = np.repeat(np.arange(len(counts)), counts)
    parts = ((np.arange(len(legs)) - (np.cumsum(counts) - counts)[legs] + 1) / counts[legs])[
        :, None
    ]
    inner = points[legs] + parts * (points[legs + 1] - points[legs])
    return np.vstack([points[:1], np.where(parts == 1, points[legs + 1], inner)])


def thinned(points: Floats) -> Floats:
    """Keep every turn, and as few other points as hold the height within a quarter of a metre."""
    steps = np.diff(points[:, :2], axis=0)
    run = np.r_[0, np.cumsum(np.hypot(*steps.T))]
    kept = np.ones(len(points), bool)
    kept[1:-1] = np.abs(np.diff(np.arctan2(steps[:, 1], steps[:, 0]))) > 1e-6
    spans = list(pairwise(np.flatnonzero(kept).tolist()))
    while spans:
        first, last = spans.pop()
        ends, inner = [first, last], slice(first + 1, last)
        gaps = np.abs(points[inner, 2] - np.interp(run[inner], run[ends], points[ends, 2]))
        if gaps.max(initial=0) > _THINNED_M:
            kept[worst := first + 1 + int(gaps.argmax())] = True
            spans += (first, worst), (worst, last)
    found: Floats = points[kept]
    return found


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Exactly along a line, to rest at its end: it slows for corners and never cuts one."""

    points: Floats
    times: Floats
    speeds: Floats

    @classmethod
    def along(
        cls, line: Floats, speed: float, limits: MotionSettings, velocity: Floats | None = None
    ) -> "Trajectory":
        """`speed` is over the ground. It begins at rest, or as near `velocity` as the line allows."""
        points = subdivided(line)
        if len(points) == 1:
            return cls(points, np.zeros(1), np.zeros(1))
        steps = np.diff(points, axis=0)
        lengths, level = np.linalg.norm(steps, axis=1), np.hypot(steps[:, 0], steps[:, 1])
        vertical = np.maximum(steps[:, 2] / limits.climb_rate, -steps[:, 2] / limits.descent_rate)
        fastest = lengths / np.maximum(level / speed, vertical)
        # A step straight up or down has no heading, so the line stops before and after it.
        headings = steps[:, :2] / np.maximum(level, 1e-9)[:, None]
        upright = level < 1e-9
        cosine = np.where(
            upright[1:] | upright[:-1],
            np.where(upright[1:] & upright[:-1], np.sign(steps[1:, 2] * steps[:-1, 2]), -1),
            (headings[1:] * headings[:-1]).sum(axis=1),
        )
        half = np.sqrt(np.clip((1 + cosine) / 2, 0, 1 - 1e-12))
        turning = limits.acceleration * _CORNER_M * half / (1 - half)
        squares = np.r_[0, np.minimum(np.minimum(fastest[1:], fastest[:-1]) ** 2, turning), 0]
        if velocity is not None:
            first = velocity[2] * np.sign(steps[0, 2])
            if not upright[0]:
                first = velocity[:2] @ headings[0] * lengths[0] / level[0]
            squares[0] = min(max(first, 0), fastest[0]) ** 2
        gain = 2 * limits.acceleration * np.r_[0, np.cumsum(lengths)]
        squares = np.minimum.accumulate(squares - gain) + gain
        squares = np.minimum.accumulate((squares + gain)[::-1])[::-1] - gain
        speeds = np.sqrt(np.maximum(squares, 0))
        return cls(points, np.r_[0, np.cumsum(2 * lengths / (speeds[1:] + speeds[:-1]))], speeds)

    @property
    def duration(self) -> float:
        return float(self.times[-1])

    def at(self, time: float) -> tuple[Floats, Floats]:
        """The position and velocity."""
        if time >= self.duration:
            return self.points[-1], np.zeros(3)
        index = int(np.searchsorted(self.times, time, side="right")) - 1
        step, elapsed = self.points[index + 1] - self.points[index], time - self.times[index]
        speed, direction = (
            float(np.interp(time, self.times, self.speeds)),
            step / np.linalg.norm(step),
        )
        return self.points[index] + direction * elapsed * (
            speed + self.speeds[index]
        ) / 2, direction * speed
