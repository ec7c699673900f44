"""When the bridge goes home, by which way, and where it lands."""

import math

import numpy as np

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.autopilot import Control
from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.flight.authority import Authority
from tacitsar_ros.flight.link import Verb
from tacitsar_ros.flight.placement import Placement
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.gate import NEXT_STEPS_S
from tacitsar_ros.motion.navigator import Navigator
from tacitsar_ros.motion.timing import seconds_home
from tacitsar_ros.motion.way_round import WayRound

# These causes last until it has landed: the battery does not get better.
_TURNING_BACK = Flight.HOME_FOR_BATTERY, Flight.HOME_FOR_FAULT, Flight.HOME_AS_BEFORE
_LAND_FROM_M = 6.0  # it comes down this far itself, so that it can still keep clear of her
_BESIDE_RAD = np.radians([0, 60, -60, 120, -120, 180])


class GoingHome:
    """Flies home and lands there; or beside it, if someone is there."""

    def __init__(
        self, navigator: Navigator, authority: Authority, placement: Placement, lands: bool
    ) -> None:
        self._navigator, self._authority, self._placement = navigator, authority, placement
        self._lands = lands
        self.cause: Alert | None = None  # None while it is not going home
        self.note: Alert | None = None
        self._spot: Floats | None = None
        self._search: WayRound | None = None

    @property
    def turned_back(self) -> bool:
        return self.cause is not None and self.cause.code in _TURNING_BACK

    @property
    def is_unasked(self) -> bool:
        return self.cause is not None and self.cause.code is not Flight.HOME_AS_ORDERED

    def begin(self, cause: Alert | None) -> None:
        """The way is laid out anew at the next step. With no cause, it stops going home."""
        self.cause, self.note, self._spot = cause, None, None
        if self.is_unasked:  # there is no time for gestures
            self._navigator.signal(None)

    def seconds(self, position: Floats, home: Floats, wind: tuple[float, float]) -> float:
        """That it needs to get there and land. `wind` is east and north."""
        line = self._line(position, home)
        line = np.array([position[:2], home[:2]]) if line is None else line
        towards = complex(*(home - position)[:2])
        headwind = -(complex(*wind) * towards.conjugate()).real / max(abs(towards), 1)
        return seconds_home(self._navigator.sorties, line, headwind)

    def step(self, now: float, position: Floats) -> None:
        navigator, home, spot = self._navigator, self._placement.home, self._spot
        if self._placement.problem or not navigator.sorties.airspace.has_ground(position[None])[0]:
            self._authority.hand_over(Verb.RETURN, Control.RETURN_NO_HEIGHTS(), now)
        elif home is None:
            self._authority.hand_over(Verb.RETURN, Control.RETURN_NO_HOME(), now)
        elif spot is None or navigator.refusal or not self._is_clear(spot):
            self._set_off(now, position, home)
        elif navigator.has_arrived and self._lands:
            self._authority.hand_over(Verb.LAND, Control.AUTOPILOT_LANDS(), now)
        elif navigator.has_arrived:
            self.note = Flight.PILOT_LANDS()

    def _set_off(self, now: float, position: Floats, home: Floats) -> None:
        navigator = self._navigator
        self._spot = spot = home if self._is_clear(home) else self._beside(home)
        self.note = None if spot is home else Flight.LANDS_BESIDE_HOME()
        if (line := self._line(position, spot)) is None:
            self._authority.hand_over(Verb.RETURN, Control.RETURN_NO_WAY(), now)
            return
        height = max(navigator.sorties.motion.altitude + max(home[2], 0), position[2])
        comes_down = self._lands and spot is home and not navigator.owes_gesture
        navigator.stop_leading()
        navigator.fly(
            np.column_stack([line, np.full(len(line), height)]),
            home[2] + _LAND_FROM_M if comes_down else None,
            homeward=True,
        )

    def _line(self, position: Floats, end: Floats) -> Floats | None:
        """Round no-fly cells, and first out of any that it is in."""
        airspace, away = self._navigator.sorties.airspace, math.dist(position[:2], end[:2])
        search = self._search
        same = search and search.airspace is airspace and math.dist(search.end, end[:2]) < 0.5
        if not (search and same and search.reach_m / 8 - 100 < away < search.reach_m / 1.5):
            search = self._search = WayRound(airspace, end, 3 * away + 300)
        start = _in_the_open(airspace, position, end)
        return None if start is None else search.line_from(start)

    def _is_clear(self, spot: Floats) -> bool:
        return self._navigator.gate.clears(spot[None], NEXT_STEPS_S)

    def _beside(self, home: Floats) -> Floats:
        """Far enough from whoever is nearest that her next steps do not move it again."""
        gate, airspace = self._navigator.gate, self._navigator.sorties.airspace
        her = min(gate.people, key=lambda each: math.dist(each.at, home[:2]) - gate.keep_m(each))
        away = np.angle(complex(*(home[:2] - her.at))) + _BESIDE_RAD
        spots = np.array(her.at) + gate.keep_m(her, 2 * NEXT_STEPS_S) * np.column_stack(
            [np.cos(away), np.sin(away)]
        )
        lines = (np.array([home[:2], each]) for each in spots if self._is_clear(each))
        line = airspace.choose(each for each in lines if airspace.has_ground(each).all())
        return np.array([*(spots[0] if line is None else line[1]), home[2]])


def _in_the_open(airspace: Airspace, position: Floats, end: Floats) -> Floats | None:
    return airspace.way_out(position, end) if airspace.is_closed(position[None])[0] else position
