"""Turns paths and signals into setpoints. The bridge and the simulated UAV both fly by this."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.follower import Follower
from tacitsar_ros.motion.gate import STOPPING_S, Gate, Person
from tacitsar_ros.motion.pursuer import Pursuer
from tacitsar_ros.motion.sortie import (
    APPROACH,
    GESTURE,
    LEAVING,
    TRANSIT,
    Course,
    Cue,
    Leg,
    SortiePlanner,
)
from tacitsar_ros.motion.under_way import under_way
from tacitsar_ros.settings.errors import TacitsarError

WAITING, NO_GOAL = "waiting at the goal", "holding position, with no goal"
STOPPED_SHORT = "waiting short of the goal"
_PURSUE_WITHIN_M = 5.0
_TAKE_OVER_EVERY_S = 0.5
# How often the way ahead passes the gate again: usually, and once it is known that it cannot.
_LOOK_EVERY_S, _LOOK_AGAIN_S = 1.0, 5.0
_LOOK_AHEAD_S = 10.0


class Navigator:
    """`check` raises if the legs from a start are not to be flown."""

    def __init__(
        self,
        sorties: SortiePlanner,
        check: Callable[[list[Leg], Floats], None] = lambda legs, start: None,
    ) -> None:
        self.sorties, self._check = sorties, check
        self.activity = NO_GOAL  # or another of those above, or the phase of a flight
        self.refusal: Alert | None = None
        self.warning: Alert | None = None
        self.people: tuple[Person, ...] = ()  # she is the first; they age with each setpoint
        self.path: Floats | None = None
        self._down_to: float | None = None
        self._up_to: float | None = None
        self._cue: Cue | None = None
        self._leading = self._beckons = self._homeward = False
        self._changed = self._short = False
        self._take_over_in_s = self._look_in_s = 0.0
        self._mover: Follower | Pursuer | None = None
        self._held: Floats | None = None

    @property
    def gate(self) -> Gate:
        return Gate(self.sorties.gesture.min_distance, self.people)

    def fly(self, path: Floats, down_to: float | None = None, *, homeward: bool = False) -> None:
        if self.path is None or not np.array_equal(path, self.path) or down_to != self._down_to:
            self._changed, self._take_over_in_s, self.refusal = True, 0.0, None
        self.path, self._down_to, self._up_to, self._homeward = path, down_to, None, homeward

    def climb(self, level_z: float) -> None:
        """Forget the goal, and rise on the spot as `SortiePlanner.climb` does."""
        if self._up_to is None:
            self.cancel()
        self._up_to = level_z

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

    def show(self, kind: str, cue: Cue | None) -> None:
        """Whichever of those a kind of signal asks for."""
        if kind == "follow":
            self.lead()
        else:
            self.signal(cue if kind == "go" else None)

    def cancel(self) -> None:
        """Forget the goal, and hold position."""
        self.path = self._up_to = self.refusal = None
        self.signal(None)

    def set_airspace(self, airspace: Airspace) -> None:
        self.sorties = replace(self.sorties, airspace=airspace)
        if not isinstance(self._mover, Follower) or not airspace.is_clear(self._mover.remaining()):
            self._abandon_gesture()

    def _abandon_gesture(self) -> None:
        self._changed = True
        if isinstance(self._mover, Follower):
            self._mover.legs = [
                leg._replace(phase=TRANSIT) if leg.phase in (APPROACH, GESTURE) else leg
                for leg in self._mover.legs
            ]

    @property
    def owes_gesture(self) -> bool:
        return self._cue is not None

    @property
    def has_arrived(self) -> bool:
        return self.activity == WAITING and not self._changed

    @property
    def is_idle(self) -> bool:
        """Whether the setpoint will stay where it is until there are new orders."""
        return self.has_arrived

    @property
    def _committed(self) -> bool:
        """Whether it is flying something that a new path waits for."""
        mover = self._mover
        return isinstance(mover, Follower) and mover.phase in (APPROACH, GESTURE, LEAVING)

    def setpoint(
        self, seconds: float, position: Floats, velocity: Floats, *, holds: bool = False
    ) -> tuple[Floats, Floats]:
        if self._held is None:
            # Where it comes to rest, if the pilot hands it over while it moves.
            braking_s = float(np.linalg.norm(velocity)) / self.sorties.motion.acceleration
            self._held = position + velocity * braking_s / 2
        self._take_over_in_s -= seconds
        self._look_in_s -= seconds
        if isinstance(self._mover, Follower):
            self._mind_gesture(self._mover)
        if self._look_in_s <= 0:
            self._mind_people(self._held)
        if self._leading:
            self._pursue(self._held)
        if self._changed and not self._committed:
            if self._mover is None or self._mover.at_rest:
                self._start(self._held)
            elif not holds and self._take_over_in_s <= 0:
                self._take_over(*self._mover.setpoint)
        self.people = tuple(each.aged(seconds) for each in self.people)
        if (mover := self._mover) is None:
            self.activity = NO_GOAL
            return self._held, np.zeros(3)
        mover.advance(seconds, position, not holds and (self._committed or not self._changed))
        self._held, velocity = mover.setpoint
        self.activity = mover.phase
        if mover.arrived(position) and not self._leading:
            self.activity = STOPPED_SHORT if self._short else WAITING
        return self._held, velocity

    def _mind_gesture(self, follower: Follower) -> None:
        if follower.phase == GESTURE and not self.gate.clears(
            follower.setpoint[0][None], STOPPING_S
        ):
            self.signal(None)
            self.warning = Flight.GESTURE_CUT_SHORT()
        flown = not (self._changed or self._committed)
        on_last_stroke = self._changed and follower.phase == GESTURE and len(follower.legs) == 2
        if flown or on_last_stroke:
            self._cue = None

    def _mind_people(self, held: Floats) -> None:
        """Someone may have walked into the way ahead, or out of it."""
        self._look_in_s, gate = _LOOK_EVERY_S, self.gate
        if self._mover is None or self._changed or self._committed:
            return
        near = not gate.clears(held[None]) or any(
            math.dist(held[:2], each.at) < gate.keep_m(each) + _LOOK_AHEAD_S * self.sorties.speed
            for each in self.people
        )
        self._changed = self._short or (near and not gate.passes(self._mover.remaining()))

    def _pursue(self, held: Floats) -> None:
        """A path with corners is flown like any other, and pursuit takes over at its end."""
        mover, path = self._mover, self.path
        if path is not None and (self._changed or not isinstance(mover, Pursuer)):
            near = math.dist(held[:2], path[-1, :2]) < _PURSUE_WITHIN_M
            if (near or (self._changed and len(path) <= 2)) and not self._committed:
                if not isinstance(mover, Pursuer):
                    mover = Pursuer(
                        self.sorties, *(mover.setpoint if mover else (held, np.zeros(3)))
                    )
                mover.sorties = self.sorties
                if mover.aim(path[-1], self.gate):
                    self._mover, self._changed, self._short = mover, False, False
        if self._beckons and isinstance(self._mover, Pursuer) and not self._changed:
            self._beckons = not self._mover.beckon()

    def _course(self, path: Floats) -> Course:
        return Course(path, self.gate, self._down_to, self._homeward)

    def _follow(self, legs: list[Leg], start: Floats) -> None:
        self._check(legs, start)
        self._mover = Follower(legs, self.sorties.motion.acceleration)
        end = legs[-1].trajectory.points[-1]
        self._short = self.path is not None and not self._course(self.path).ends_at(end)
        self._changed = False
        self.refusal = Flight.NO_WAY_ROUND() if self._short else None
        if self._short or (self.people and not self.gate.passes(self._mover.remaining())):
            self._look_in_s = _LOOK_AGAIN_S

    def _take_over(self, start: Floats, velocity: Floats) -> None:
        """If it cannot yet, it slows down and tries again. A gesture begins from rest."""
        self._take_over_in_s = _TAKE_OVER_EVERY_S
        if self.path is not None and not (self._cue and self.sorties.gesture.repeats):
            with suppress(TacitsarError):  # `_start` will say why
                if legs := under_way(self.sorties, start, velocity, self._course(self.path)):
                    self._follow(legs, start)

    def _way_out_of_zone(self, start: Floats) -> Floats | None:
        """It does not wait in a no-fly zone, even with no goal."""
        airspace = self.sorties.airspace
        out = airspace.way_out(start, start) if airspace.is_closed(start[None])[0] else None
        return None if out is None else np.array([[*out, start[2]]])

    def _start(self, start: Floats) -> None:
        self._mover, self._changed, self._short = None, False, False
        for cue in (self._cue, None) if self._cue else (None,):
            try:
                if self.path is not None:
                    legs = self.sorties.from_rest(start, self._course(self.path), cue)
                elif (out := self._way_out_of_zone(start)) is not None:
                    legs = self.sorties.from_rest(start, self._course(out), None)
                elif self._up_to is not None:
                    legs = self.sorties.climb(start, self._up_to)
                else:
                    return
                self._follow(legs, start)
            except TacitsarError as error:
                self.refusal = Flight.GOAL_REFUSED(error)
                continue
            if self._cue:
                missing = self.sorties.gesture.repeats and all(leg.phase != GESTURE for leg in legs)
                self.warning = Flight.NO_ROOM_FOR_GESTURE() if missing else None
            return
