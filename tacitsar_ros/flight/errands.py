"""What the bridge does by itself at the end of a rescue: deliver the load, and go home to land."""

import math
from dataclasses import dataclass
from itertools import chain

import numpy as np

from tacitsar_ros.alerts.autopilot import Control
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.flight.authority import Authority
from tacitsar_ros.flight.link import Link, Verb
from tacitsar_ros.mission.inputs import NOT_RELEASED, RELEASED
from tacitsar_ros.mission.seam import Load
from tacitsar_ros.motion.gate import ways_round
from tacitsar_ros.motion.navigator import Navigator
from tacitsar_ros.motion.timing import seconds_home
from tacitsar_ros.motion.way_round import WayRound

_CLEAR_OF_HER = 1.5  # times `gesture.min_distance`
_LAND_FROM_M = 6.0  # it comes down this far itself, so that it can still keep clear of her


def _is_clear_of_her(navigator: Navigator, at: Floats) -> bool:
    keep_m = _CLEAR_OF_HER * navigator.sorties.gesture.min_distance
    return navigator.her is None or math.dist(navigator.her, at[:2]) >= keep_m


def _left_early(route: Floats, her: Floats) -> Floats:
    """A way round her, which makes for its end as soon as that leads away from her."""
    outward = ((route[-1] - route[1:]) * (route[1:] - her)).sum(axis=1) >= 0
    return np.vstack([route[: min(int(outward.argmax()) + 2, len(route) - 1)], route[-1]])


class Delivery:
    """Comes down at the end of a path and releases, but only while she is known to be clear of it."""

    def __init__(self, navigator: Navigator, link: Link, height_m: float) -> None:
        self._navigator, self._link, self._height_m = navigator, link, height_m
        self._sent: float | None = None
        self.outcome = self.note = ""

    def step(self, now: float, path: Floats, position: Floats, ground_z: float) -> None:
        navigator = self._navigator
        clear = navigator.her is not None and _is_clear_of_her(navigator, path[-1])
        down = clear and not self.outcome
        navigator.fly(path, ground_z + self._height_m if down else None)
        if self.outcome:
            return
        if self._sent is None:
            self.note = "" if clear else "It will not come down until she is known to be clear."
            if down and navigator.has_arrived and _is_clear_of_her(navigator, position):
                self._sent = now
                self._link.command(Verb.RELEASE)
            return
        load = self._link.load_since(self._sent, now)
        if load == Load.COMMANDED:
            self.outcome = RELEASED
        elif load == Load.NOT_RELEASED:
            self.outcome = NOT_RELEASED
            said = self._link.vehicle.said_since(self._sent, Verb.RELEASE)
            self.note = f"The gripper did not release: {said}."


class WayHome:
    """The way home from wherever the vehicle is, round no-fly cells and round her."""

    def __init__(self, navigator: Navigator) -> None:
        self._navigator = navigator
        self._search: WayRound | None = None

    def line(self, position: Floats, end: Floats) -> Floats | None:
        sorties, her, search = self._navigator.sorties, self._navigator.her, self._search
        airspace, away = sorties.airspace, math.dist(position[:2], end[:2])
        same = search and search.airspace is airspace and math.dist(search.end, end[:2]) < 0.5
        if not (search and same and search.reach_m / 8 - 100 < away < search.reach_m / 1.5):
            search = self._search = WayRound(airspace, end, 3 * away + 300)
        line = search.line_from(position)
        if line is None or her is None:
            return line
        routes = list(ways_round(line[0], line[1], her, 2 * sorties.gesture.min_distance))
        first = airspace.choose(chain(routes, (_left_early(each, her) for each in routes)))
        return line if first is None else np.vstack([first, line[2:]])

    def seconds(self, position: Floats, home: Floats, wind: tuple[float, float]) -> float:
        """`wind` is east and north."""
        line = self.line(position, home)
        line = np.array([position[:2], home[:2]]) if line is None else line
        towards = complex(*(home - position)[:2])
        headwind = -(complex(*wind) * towards.conjugate()).real / max(abs(towards), 1)
        return seconds_home(self._navigator.sorties, line, headwind)


@dataclass
class Homing:
    """Flies home and lands there; or beside it, if she is there."""

    reason: str
    navigator: Navigator
    way: WayHome
    authority: Authority
    lands: bool
    _spot: Floats | None = None
    note: str = ""

    def step(self, now: float, position: Floats, home: Floats, launch_z: float | None) -> None:
        navigator = self.navigator
        spot = self._spot
        if spot is None or navigator.refusal or not _is_clear_of_her(navigator, spot):
            self._spot = spot = self._landing_spot(home)
            if (line := self.way.line(position, spot)) is None:
                self.authority.hand_over(Verb.RETURN, Control.RETURN_NO_WAY(), now)
                return
            height = navigator.sorties.motion.altitude + max(launch_z or 0, 0)
            path = np.column_stack([line, np.full(len(line), max(height, position[2]))])
            at_home = launch_z is not None and spot is home
            navigator.stop_leading()
            navigator.fly(
                path,
                home[2] + _LAND_FROM_M
                if self.lands and at_home and not navigator.owes_gesture
                else None,
            )
        elif navigator.has_arrived and self.lands:
            self.authority.hand_over(Verb.LAND, Control.AUTOPILOT_LANDS(), now)
        elif navigator.has_arrived:
            self.note = "It is home; the landing is the pilot's."

    def _landing_spot(self, home: Floats) -> Floats:
        navigator = self.navigator
        if navigator.her is None or _is_clear_of_her(navigator, home):
            return home
        self.note = "She is at home, so it lands beside it."
        away = np.angle(complex(*(home[:2] - navigator.her))) + np.radians(
            [0, 60, -60, 120, -120, 180]
        )
        spots = navigator.her + 2.5 * navigator.sorties.gesture.min_distance * np.column_stack(
            [np.cos(away), np.sin(away)]
        )
        line = navigator.sorties.airspace.choose(np.array([home[:2], each]) for each in spots)
        return np.array([*(spots[0] if line is None else line[1]), home[2]])
