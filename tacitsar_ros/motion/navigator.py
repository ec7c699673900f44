"""Turns paths and signals into setpoints. The bridge and the simulated UAV both fly by this."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.follower import Follower
from tacitsar_ros.motion.pursuer import Pursuer
from tacitsar_ros.motion.sortie import GESTURE, TRANSIT, Cue, Leg, SortiePlanner
from tacitsar_ros.settings.errors import TacitsarError

_PURSUE_WITHIN_M = 5.0
_WAITING = "waiting at the goal"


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
        self._down_to: float | None = None
        self._cue: Cue | None = None
        self._leading = self._beckons = False
        self._changed = False
        self._mover: Follower | Pursuer | None = None
        self._held: Floats | None = None

    def fly(self, path: Floats, down_to: float | None = None) -> None:
        self._changed |= (
            self.path is None or not np.array_equal(path, self.path) or down_to != self._down_to
        )
        self.path, self._down_to, self.refusal = path, down_to, ""

    def release(self) -> None:
        """Someone else is flying, so the next setpoint starts from wherever the vehicle then is."""
        self._mover, self._held, self._changed = None, None, True

    def signal(self, cue: Cue | None) -> None:
        """Fly this gesture before the next transit."""
        self._cue, self._leading, self._beckons = cue, False, False
        self._abandon_gesture()

    def stop_leading(self) -> None:
        """Any other gesture is still flown."""
        if self._leading:
            self.signal(None)

    def lead(self) -> None:
        """Beckon once, and from now on move after the goal without stopping."""
        self.signal(None)
        self._leading = self._beckons = True

    def show(self, kind: str, cue: Cue) -> None:
        """Whichever of those a kind of signal asks for."""
        if kind == "follow":
            self.lead()
        else:
            self.signal(cue if kind == "go" else None)

    def cancel(self) -> None:
        """Forget the goal, and hold position."""
        self.path = None
        self.signal(None)

    def set_airspace(self, airspace: Airspace) -> None:
        self.sorties = replace(self.sorties, airspace=airspace)
        if not isinstance(self._mover, Follower) or not airspace.is_clear(self._mover.remaining()):
            self._abandon_gesture()

    def _abandon_gesture(self) -> None:
        self._changed = True
        if isinstance(self._mover, Follower):
            self._mover.legs = [leg._replace(phase=TRANSIT) for leg in self._mover.legs]

    @property
    def owes_gesture(self) -> bool:
        return self._cue is not None

    @property
    def has_arrived(self) -> bool:
        return self.activity == _WAITING and not self._changed

    @property
    def is_idle(self) -> bool:
        """Whether the setpoint will stay where it is until there are new orders."""
        return self.has_arrived

    @property
    def _gesturing(self) -> bool:
        return isinstance(self._mover, Follower) and self._mover.phase != TRANSIT

    def setpoint(
        self, seconds: float, position: Floats, velocity: Floats, hold_reason: str = ""
    ) -> tuple[Floats, Floats]:
        if self._held is None:
            # Where it comes to rest, if the pilot hands it over while it moves.
            braking_s = float(np.linalg.norm(velocity)) / self.sorties.motion.acceleration
            self._held = position + velocity * braking_s / 2
        if isinstance(self._mover, Follower):
            self._mind_gesture(self._mover)
        if self._leading:
            self._pursue(self._held)
        # Otherwise a new path waits for the gesture, and then for the vehicle to stop.
        if self._changed and not self._gesturing and (self._mover is None or self._mover.at_rest):
            self._mover = self._start(self._held)
        if (mover := self._mover) is None:
            self.activity = "holding position, with no goal"
            return self._held, np.zeros(3)
        mover.advance(seconds, position, not hold_reason and (self._gesturing or not self._changed))
        self._held, velocity = mover.setpoint
        self.activity = _WAITING if mover.arrived(position) and not self._leading else mover.phase
        if hold_reason:
            self.activity = f"holding position: {hold_reason}"
        return self._held, velocity

    def _mind_gesture(self, follower: Follower) -> None:
        # The margin covers braking, and her next steps.
        keep_m, at = 1.4 * self.sorties.gesture.min_distance, follower.setpoint[0][:2]
        if follower.phase == GESTURE and self.her is not None and math.dist(self.her, at) < keep_m:
            self.signal(None)
            self.warning = "The gesture was cut short, as she came too near."
        flown = not (self._changed or self._gesturing)
        on_last_stroke = self._changed and self._gesturing and len(follower.legs) == 2
        if flown or on_last_stroke:
            self._cue = None

    def _pursue(self, held: Floats) -> None:
        """A path with corners is flown like any other, and pursuit takes over at its end."""
        mover, path = self._mover, self.path
        if path is not None and (self._changed or not isinstance(mover, Pursuer)):
            near = math.dist(held[:2], path[-1, :2]) < _PURSUE_WITHIN_M
            if near or (self._changed and len(path) <= 2):
                if not isinstance(mover, Pursuer):
                    mover = Pursuer(
                        self.sorties, *(mover.setpoint if mover else (held, np.zeros(3)))
                    )
                mover.sorties = self.sorties
                if mover.aim(path[-1]):
                    self._mover, self._changed = mover, False
        if self._beckons and isinstance(self._mover, Pursuer) and not self._changed:
            self._beckons = not self._mover.beckon()

    def _start(self, start: Floats) -> Follower | None:
        self._changed = False
        if self.path is None:
            return None
        cue = self._cue and self._cue._replace(her=self._cue.her if self.her is None else self.her)
        for attempt in (cue, None):
            try:
                self._check(
                    legs := self.sorties.to(start, self.path, attempt, self._down_to), start
                )
            except TacitsarError as error:
                self.refusal = f"Refused a goal: {error}"
                continue
            self.refusal = ""
            if cue:
                missing = self.sorties.gesture.repeats and len(legs) == 1
                self.warning = "There is no room for the gesture; lights alone." if missing else ""
            return Follower(legs, self.sorties.motion.acceleration)
        return None
