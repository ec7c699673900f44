"""Turns paths and signals into setpoints. The bridge and the simulated UAV both fly by this."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.follower import Follower
from tacitsar_ros.motion.sortie import GESTURE, TRANSIT, Cue, Leg, SortiePlanner
from tacitsar_ros.settings.errors import TacitsarError


class Navigator:
    """`check` raises if the legs from a start are not to be flown."""

    def __init__(
        self,
        sorties: SortiePlanner,
        check: Callable[[list[Leg], Floats], None] = lambda legs, start: None,
    ) -> None:
        self.sorties, self._check = sorties, check
        self.activity = self.refusal = self.warning = ""
        self.her: Floats | None = None  # her latest position, if it is known
        self.path: Floats | None = None
        self._cue: Cue | None = None
        self._changed = False
        self._follower: Follower | None = None
        self._held: Floats | None = None

    def fly(self, path: Floats) -> None:
        self._changed |= self.path is None or not np.array_equal(path, self.path)
        self.path, self.refusal = path, ""

    def release(self) -> None:
        """Someone else is flying, so the next setpoint starts from wherever the vehicle then is."""
        self._follower, self._held, self._changed = None, None, True

    def signal(self, cue: Cue | None) -> None:
        """Fly this gesture before the next transit."""
        self._cue, self._changed = cue, True
        self._abandon_gesture()

    def cancel(self) -> None:
        """Forget the goal, and hold position."""
        self.path = None
        self.signal(None)

    def set_airspace(self, airspace: Airspace) -> None:
        self.sorties = replace(self.sorties, airspace=airspace)
        if self._follower is None or not airspace.is_clear(self._follower.remaining()):
            self._changed = True
            self._abandon_gesture()

    def _abandon_gesture(self) -> None:
        if self._follower:
            self._follower.legs = [leg._replace(phase=TRANSIT) for leg in self._follower.legs]

    def setpoint(
        self, seconds: float, position: Floats, velocity: Floats, hold_reason: str = ""
    ) -> tuple[Floats, Floats]:
        if self._held is None:
            # Where it comes to rest, if the pilot hands it over while it moves.
            braking_s = float(np.linalg.norm(velocity)) / self.sorties.motion.acceleration
            self._held = position + velocity * braking_s / 2
        follower = self._follower
        if follower and follower.phase == GESTURE and self._too_near(follower):
            self.signal(None)
            self.warning = "The gesture was cut short, as she came too near."
        # A new path waits for the gesture, and then for the vehicle to stop.
        if follower and follower.phase == TRANSIT and not self._changed:
            self._cue = None
        gesturing = follower is not None and follower.phase != TRANSIT
        if gesturing and self._changed and follower and len(follower.legs) == 2:
            self._cue = None
        if self._changed and not gesturing and (follower is None or follower.at_rest):
            follower = self._follower = self._start(self._held)
            gesturing = follower is not None and follower.phase != TRANSIT
        if follower is None:
            self.activity = "holding position, with no goal"
            return self._held, np.zeros(3)
        go = not hold_reason and (gesturing or not self._changed)
        follower.advance(seconds, position, go)
        self._held, velocity = follower.setpoint
        self.activity = "waiting at the goal" if follower.arrived(position) else follower.phase
        if hold_reason:
            self.activity = f"holding position: {hold_reason}"
        return self._held, velocity

    def _too_near(self, follower: Follower) -> bool:
        keep_m = self.sorties.gesture.min_distance
        # The margin covers braking, and her next steps.
        return self.her is not None and math.dist(self.her, follower.setpoint[0][:2]) < 1.4 * keep_m

    def _start(self, start: Floats) -> Follower | None:
        self._changed = False
        if self.path is None:
            return None
        cue = self._cue and self._cue._replace(her=self._cue.her if self.her is None else self.her)
        for attempt in (cue, None):
            try:
                self._check(legs := self.sorties.to(start, self.path, attempt), start)
            except TacitsarError as error:
                self.refusal = f"Refused a goal: {error}"
                continue
            self.refusal = ""
            if cue:
                missing = self.sorties.gesture.repeats and len(legs) == 1
                self.warning = "There is no room for the gesture; lights alone." if missing else ""
            return Follower(legs, self.sorties.motion.acceleration)
        return None
