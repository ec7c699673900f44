"""Where a guiding UAV hovers. She will walk straight at it, so that line must be safe to walk."""

import cmath
import math

import numpy as np

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.easy_way import easy_walks
from tacitsar_ros.core.terrain.lines import EYE_M, interpolated, visible, walk_costs
from tacitsar_ros.ground.risk import is_barred
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.guide.lead import Lead
from tacitsar_ros.mission.guide.way_out import WayOut
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.mission.standoff import least_m

AHEAD_M = 45.0
_IN_RANGE = 0.9  # of either range
_DIRECTIONS = np.exp(2j * math.pi * np.arange(48) / 48)
_LENGTHS = np.array([1, 0.75, 0.55, 0.4, 0.0])  # shares of the distance that is wanted
_NUDGES = np.r_[np.outer((3, 6), _DIRECTIONS[::3]).ravel(), 0]  # from the present post; last, none
_WOBBLE_M, _EDGE_M = 3.0, 3.0
_SIDES = np.array([-1, -0.5, 0.5, 1])
# Prices, as shares of her effort that is wasted: for each metre off the distance that is wanted,
# for each side on which she has no room, and for moving at all.
_OFF, _CRAMPED, _MOVE = 0.008, 0.25, 0.03
_LAG_M = 12.0  # that she may fall behind for nothing
_MOST_TRIED = 48
# How much the easy way across a slope counts beside the straight line, and for how many steps.
_EASY, _STEPS = 0.6, 4
_LAST_STEPS, _LAST_STEEP_M = (
    6,
    2.0,
)  # likewise towards the meeting place, from which it does not move


def _rows(points: Array) -> Floats:
    return np.column_stack([points.real.ravel(), points.imag.ravel()])


def _point(place: complex) -> Point:
    return float(place.real), float(place.imag)


def _range_m(now: Situation) -> float:
    settings = now.briefing.mission
    return _IN_RANGE * min(settings.sight_range, settings.sensor_range or math.inf)


def _can_hover(now: Situation, her: complex, places: Array) -> Flags:
    """Clear of no-fly cells, in her line of sight, and within both ranges."""
    grid, altitude, rows = now.chart.grid, now.briefing.motion.altitude, _rows(places)
    nodes = grid.nodes_at(*grid.frame.to_grid(*rows.T))
    above = np.full(len(rows), altitude - EYE_M)
    if len(grid.height):
        above += interpolated(grid, grid.height, rows) - interpolated(
            grid, grid.height, _point(her)
        )
    level = np.abs(places - her)
    fit: Flags = (nodes > 0) & (level <= _range_m(now))
    fit &= np.hypot(level, above) <= _IN_RANGE * now.briefing.mission.sight_range
    if grid.flying is not None:
        fit &= np.isfinite(grid.flying.low[nodes])
    return fit & visible(grid, _point(her), rows, altitude)


def _meeting_places(now: Situation, her: complex, least: float, most: float) -> Array:
    """The nearest centres of such cells, between two distances from her."""
    chart, grid = now.chart, now.chart.grid
    column, row = grid.cells(chart.node(_point(her)))
    cells = math.ceil(most / chart.cell_m)
    west, south = max(column - cells, 0), max(row - cells, 0)
    rows, columns = np.nonzero(
        grid.unflatten(chart.meeting_places)[south : row + cells + 1, west : column + cells + 1]
    )
    if len(rows) == 0:
        return np.empty(0, complex)
    x, y = grid.frame.to_map(west + columns + 0.5, south + rows + 0.5)
    gaps = np.abs((places := x + 1j * y) - her)
    kept = np.flatnonzero((gaps >= least) & (gaps <= most))
    # On fine cells the very nearest may all lie behind one obstacle, so take one in each direction.
    kept = kept[np.argsort(gaps[kept], kind="stable")]
    sectors = np.floor(np.angle(places[kept] - her) * _MOST_TRIED / math.tau)
    found: Array = places[kept[np.unique(sectors, return_index=True)[1]]]
    return found


def _cramped(now: Situation, way: WayOut, her: complex, places: Array) -> Floats:
    """On how many lines beside each straight one she would touch closed ground."""
    along = places - her
    aside = np.outer(
        1j * along / np.abs(along), _SIDES * (_WOBBLE_M + min(2 * now.tracker.sigma, 15))
    )
    starts, ends = (her + along / 4)[:, None] + aside, places[:, None] + aside
    costs = walk_costs(now.chart.grid, way.cost, _rows(starts), _rows(ends))
    count: Floats = np.isinf(costs).reshape(aside.shape).sum(axis=1)
    return count


def _barely_seen(now: Situation, her: complex, places: Array) -> Flags:
    """Whether a crest would hide each from her, were she a little farther back than she seems."""
    behind = her - (places - her) / np.abs(places - her) * (
        _WOBBLE_M + min(2 * now.tracker.sigma, 15)
    )
    return ~visible(now.chart.grid, _rows(behind), _rows(places), now.briefing.motion.altitude)


def _wasted_by_drift(way: WayOut, her: complex, places: Array) -> Floats:
    """The share of her effort, if she takes the easy way across each slope."""
    walks = easy_walks(way.chart.grid, way.cost, way.steep, _point(her), _rows(places), _STEPS)
    gained = way.to_go(_point(her))[0] - way.to_go(walks.ends).reshape(walks.spent.shape)
    share: Floats = 1 - gained.clip(-2 * walks.spent, walks.spent).sum(axis=1) / walks.spent.sum(
        axis=1
    )
    return share


def _first_reachable(
    now: Situation, places: Array, prices: Floats, present: Point | None
) -> Point | None:
    frame = now.chart.grid.frame
    column, row = frame.to_grid(places.real, places.imag)
    edge = min(
        _EDGE_M / frame.resolution, 0.4
    )  # a UAV that strays off the map has no height to keep
    inside = frame.holds(column - edge, row - edge) & frame.holds(column + edge, row + edge)
    prices = np.where(inside, prices, np.inf)
    for index in np.argsort(prices, kind="stable")[: np.isfinite(prices).sum()][:4]:
        place = _point(places[index])
        if place == present or len(now.chart.flight(now.uav, [place])) > 1:
            return place
    return None


def _last(now: Situation, way: WayOut, her: complex, present: Point | None) -> Point | None:
    """A place where they can meet, if walking straight at it is as good as any way."""
    places = _meeting_places(now, her, least_m(now), _range_m(now))
    if waits := present is not None and now.chart.can_meet(present):
        places = np.r_[places, complex(*present or ())]
    if len(places) == 0:
        return None
    grid, gaps = now.chart.grid, np.maximum(np.abs(places - her), 1e-9)
    met_at = her + (places - her) * np.maximum(1 - now.reach_m / gaps, 0)
    prices = walk_costs(grid, way.cost, _point(her), _rows(met_at)) + 0.05 * gaps
    good = np.isfinite(walk_costs(grid, way.cost, _point(her), _rows(places))) & _can_hover(
        now, her, places
    )
    line = _rows(her + np.outer(met_at - her, np.linspace(0, 1, 6)))
    wooded = grid.canopy[grid.nodes_at(*grid.frame.to_grid(*line.T))].reshape(-1, 6).any(axis=1)
    good &= ~is_barred(now.chart.grid, _point(her), _rows(met_at))
    if len(grid.height) and good.any():
        walks = easy_walks(grid, way.cost, way.steep, _point(her), _rows(places[good]), _LAST_STEPS)
        good[good] = walks.marked_m.mean(axis=1) < _LAST_STEEP_M
    by_ear = wooded | (not now.in_sight)
    good &= ~by_ear | (gaps <= max(AHEAD_M, least_m(now)))
    if waits:
        prices[-1] = 0.7 * prices[-1] - 5
    prices[~good | (prices > 1.2 * way.to_go(_point(her))[0] + 15)] = np.inf
    prices += _CRAMPED * gaps * _cramped(now, way, her + 1e-9, places)
    return _first_reachable(now, places, prices, present)


def ahead_of(
    now: Situation, lead: Lead, at: Point, present: Point | None, ahead_m: float = AHEAD_M
) -> Point | None:
    """The best place from which to lead someone who is `at`; None if there is none."""
    her, way = complex(*now.chart.on_foot(at)), lead.way
    if not now.chart.node(at) or math.isinf(to_go := way.to_go(_point(her))[0]):
        return None
    if not way.is_safe(at):
        return None
    if last := _last(now, way, her, present):
        return last
    closest = now.briefing.gesture.min_distance + min(now.tracker.sigma, 8) + 3
    wanted = max(min(ahead_m, 0.6 * _range_m(now)), least_m(now))
    places = her + np.outer(np.unique(np.maximum(wanted * _LENGTHS, closest)), _DIRECTIONS).ravel()
    if present:
        places = np.r_[places, complex(*present) + _NUDGES]
    gaps, rows = np.abs(places - her), _rows(places)
    spent = np.maximum(walk_costs(now.chart.grid, way.cost, _point(her), rows), 1e-9)
    gained = np.where(np.isfinite(spent), to_go - way.to_go(rows), -np.inf)
    gained = np.minimum(gained, 1.1 * spent)  # any more is an error of reading between cells
    good = (gained > 0) & (gaps >= closest - 1e-6)
    if not good.any():
        return None
    # A switchback is quickest for someone who holds its line. Someone who takes the easy way
    # across a slope gets on only if she is drawn straight up or down it.
    directness = gained[good] / gaps[good]
    prices = np.full(len(places), np.inf)
    prices[good] = (
        1 - gained[good] / spent[good] + lead.veering * (1 - directness / directness.max())
    )
    if len(now.chart.grid.height):
        prices[good] = (1 - _EASY) * prices[good] + _EASY * _wasted_by_drift(way, her, places[good])
    prices += _OFF * np.maximum(np.maximum(wanted - gaps, gaps - wanted - _LAG_M), 0) ** 1.3
    if present and math.isfinite(before := way.to_go(present)[0]):
        # The post itself keeps to a good way. If it only kept ahead of her, it would drift with her.
        wasted = walk_costs(now.chart.grid, way.cost, present, rows) + way.to_go(rows) - before
        prices[:-1] += _MOVE + np.clip(wasted / np.minimum(spent, 1e12), 0, 0.6)[:-1]
    tried = np.argsort(prices, kind="stable")[: np.isfinite(prices).sum()]
    tried = tried[_can_hover(now, her, places[tried])]
    tried = tried[~is_barred(now.chart.grid, _point(her), rows[tried])][:_MOST_TRIED]
    if (roomy := gaps[tried] > 0.6 * wanted).sum() > _MOST_TRIED / 8:
        tried = tried[roomy]  # she stops when it is nearly overhead
    places = places[tried]
    return _first_reachable(
        now,
        places,
        prices[tried] + _CRAMPED * _cramped(now, way, her, places) + _barely_seen(now, her, places),
        present,
    )


def can_signal_from(now: Situation, place: Point) -> bool:
    return bool(_can_hover(now, complex(*now.her), np.array([complex(*place)]))[0])


def draws_her_on(now: Situation, post: Point, within_rad: float) -> bool:
    """Whether walking at the UAV, where it is, would take her safely and about the way of `post`."""
    her, grid = now.chart.on_foot(now.her), now.chart.grid
    to_uav, to_post = (complex(*at) - complex(*her) for at in (now.uav, post))
    return (
        abs(cmath.phase(to_uav * to_post.conjugate())) <= within_rad
        and math.isfinite(walk_costs(grid, grid.walking.low, her, now.uav)[0])
        and not is_barred(grid, her, np.array([now.uav]))[0]
    )


def beside_her(now: Situation) -> Point | None:
    """A place from which she is met as she stands, and that is not too near her."""
    her, keep = complex(*now.her), now.briefing.gesture.min_distance
    most = now.reach_m - min(2 * now.tracker.sigma, now.reach_m / 2)
    least = min(least_m(now), (keep + most) / 2)
    if most <= keep or not now.chart.node(now.her):
        return None
    places = _meeting_places(now, her, least, most)
    if len(places) == 0 and now.chart.can_meet(now.her):
        places = her + least * _DIRECTIONS
    if len(places) == 0:
        return None
    prices = np.abs(places - complex(*now.uav)) + 2 * np.abs(
        np.abs(places - her) - (least + most) / 2
    )
    prices[~_can_hover(now, her, places)] = np.inf
    return _first_reachable(now, places, prices, None)


def in_her_sight(now: Situation) -> Point | None:
    """The nearest place from which she can read a signal, whatever lies between them."""
    her = complex(*now.her)
    places = her + max(min(AHEAD_M, 0.6 * _range_m(now)), least_m(now)) * _DIRECTIONS
    prices = np.where(_can_hover(now, her, places), np.abs(places - complex(*now.uav)), np.inf)
    return _first_reachable(now, places, prices, None)


def for_delivery(now: Situation) -> Point | None:
    """Well clear of her, an easy walk away, and if it can be, on ground where they can meet."""
    chart, her = now.chart, complex(*now.chart.on_foot(now.her))
    least = now.briefing.gesture.min_distance + least_m(now)
    places = her + np.outer((least, 1.3 * least, 1.7 * least), _DIRECTIONS).ravel()
    rows, grid = _rows(places), chart.grid
    nodes = grid.nodes_at(*grid.frame.to_grid(*rows.T))
    prices = walk_costs(grid, grid.walking.low, _point(her), rows) + 0.2 * np.abs(
        places - complex(*now.uav)
    )
    prices += 4 * least * ~chart.meeting_places[nodes]
    prices[grid.canopy[nodes]] = np.inf
    if grid.flying is not None:
        prices[np.isinf(grid.flying.low[nodes])] = np.inf
    return _first_reachable(now, places, prices, None)
