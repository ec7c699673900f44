"""Where someone who is lost from sight can have gone, and from where to look for her next."""

import cmath
import math

import numpy as np

from tacitsar_ros.core.arrays import Array, Floats
from tacitsar_ros.core.terrain.lines import visible
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.guide.lead import Lead
from tacitsar_ros.mission.situation import Situation

_HURRYING, _FARTHEST = 1.5, 2500.0  # times her top speed; in metres of level walking
_NEAR = 40.0
_STOPPED_SHARE, _STOPS_WITHIN = 0.35, 150.0
# After so long, she may have come to a place where she was not: if she has stopped, and if not.
_STALE_S = 900.0, 120.0
_SURE_RANGE = 0.85
_MOST_CELLS, _MOST_TRIED = 3000, 60
_TURN_S = 25.0  # that any new flight costs


def _towards(bearings: Floats, way: complex, spread_deg: float) -> Floats:
    """About 1 on average, and greatest along `way`."""
    if not way:
        return np.ones(len(bearings))
    sharpness = math.radians(spread_deg) ** -2
    found: Floats = np.exp(sharpness * np.cos(bearings - cmath.phase(way))) / np.i0(sharpness)
    return found


class Sweep:
    """It keeps only where the UAV has been, so it outlasts a new map."""

    def __init__(self, now: Situation, lead: Lead) -> None:
        self._now, self._lead = now, lead
        self._looks: list[tuple[float, Point]] = []

    @property
    def _range_m(self) -> float:
        settings = self._now.briefing.mission
        return _SURE_RANGE * (settings.sensor_range or settings.sight_range)

    def look(self) -> None:
        """She is not seen from where the UAV is."""
        now, looks = self._now, self._looks
        if not looks or math.dist(looks[-1][1], now.uav) > self._range_m / 3:
            self._looks = [each for each in looks if now.time - each[0] < 2 * _STALE_S[0]]
            self._looks.append((now.time, now.uav))

    def _seen_from(self, at: Point, places: Array) -> Array:
        """Their indices."""
        now, near = self._now, np.flatnonzero(np.abs(places - complex(*at)) < self._range_m)
        if len(near) == 0:
            return near
        eyes = np.column_stack([places[near].real, places[near].imag])
        found: Array = near[visible(now.chart.grid, eyes, at, now.briefing.motion.altitude)]
        return found

    def chances(self) -> tuple[Array, Floats]:
        """Open places, as complex numbers, and the chance that she is at each."""
        now, grid, unseen_s = self._now, self._now.chart.grid, self._now.unseen_s + _TURN_S
        if not (start := now.chart.foothold(now.her)):
            return np.empty(0, complex), np.empty(0)
        bound = min(_HURRYING * now.briefing.scenario.rescuee.speed[1] * unseen_s, _FARTHEST)
        field = grid.walking.field(grid.walking.midpoint.low, start, bound=bound).distance
        nodes = np.flatnonzero(field <= bound).astype(np.int32)
        apart = math.ceil(math.sqrt(len(nodes) / _MOST_CELLS))
        nodes = nodes[(nodes % grid.stride % apart == 0) & (nodes // grid.stride % apart == 0)]
        x, y = grid.xy(nodes)
        places, cost, her = x + 1j * y, field[nodes], complex(*now.her)
        bearings, route = np.angle(places - her), self._lead.way.route(now.her)[0]
        ahead = route[: math.ceil(_STOPS_WITHIN / now.chart.cell_m)]
        led = _towards(bearings, complex(*ahead[-1]) - her if len(ahead) else 0, 35)
        kept_on = _towards(bearings, now.heading, 20)
        walked = min(self._lead.pace * unseen_s, _FARTHEST)
        stopped = np.exp(-cost / _STOPS_WITHIN) * (1 + led + kept_on)
        walking = np.exp(-0.5 * ((cost / walked - 0.9) / 0.35) ** 2) * (1 + led + 4 * kept_on)
        seen_at = np.full(len(places), -np.inf)
        for time, at in (*self._looks, (now.time, now.uav)):
            seen_at[self._seen_from(at, places)] = time
        found = np.zeros(len(places))
        shares = _STOPPED_SHARE, 1 - _STOPPED_SHARE
        for weight, share, stale_s in zip((stopped, walking), shares, _STALE_S, strict=True):
            weight /= cost + _NEAR  # a wider ring has more places
            weight *= share / max(weight.sum(), 1e-300)
            found += weight * -np.expm1((seen_at - now.time) / stale_s)
        return places[~grid.canopy[nodes]], found[~grid.canopy[nodes]]

    def next_place(self) -> Point | None:
        """The one that shows the most for its flight, and leaves time to get home."""
        now, grid = self._now, self._now.chart.grid
        places, chances = self.chances()
        if not chances.any():
            return None
        shares = (np.arange(_MOST_TRIED) + 0.5) / _MOST_TRIED * chances.sum()
        tried = places[np.unique(np.searchsorted(np.cumsum(chances), shares))]
        flight_s = np.abs(tried - complex(*now.uav)) / now.briefing.scenario.uav.speed[0]
        points = [(float(at.real), float(at.imag)) for at in tried]
        worth = np.array([chances[self._seen_from(at, places)].sum() for at in points])
        worth /= flight_s + _TURN_S
        if now.home and math.isfinite(now.empty_at):
            nodes = grid.nodes_at(*grid.frame.to_grid(tried.real, tried.imag))
            worth[~(now.spare_s(nodes) > flight_s)] = 0
        for index in np.argsort(-worth, kind="stable")[: np.count_nonzero(worth)]:
            place = points[int(index)]
            if not now.is_at(place) and len(now.chart.flight(now.uav, [place])) > 1:
                return place
        return None
