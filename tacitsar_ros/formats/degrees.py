"""Puts a position on a terrain, and notices the common slips."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.settings.coordinates import LatLon, to_place
from tacitsar_ros.settings.errors import InvalidInput, OutsideMap

if TYPE_CHECKING:
    from tacitsar_ros.ground.landscape import Landscape

_LONGEST_WALK_M = 50_000
_NO_SYSTEM = "the elevation names no coordinate system; set terrain.crs, such as EPSG:32616"
_NO_ORIGIN = "this terrain is not georeferenced; set terrain.origin"


def to_map(
    at: Any,
    key: str,
    earth: Georeference | None,
    covers: Callable[[float, float], bool],
    unplaced: str = _NO_ORIGIN,
) -> tuple[float, float]:
    """Place a position. One that only a common slip keeps off the terrain is an error."""
    if not isinstance(at, LatLon):
        # Read as metres, degrees lie near the origin, which is on most terrains.
        plausible = covers(*at) and all(round(each, 1) == each or abs(each) < 1 for each in at)
        if (
            earth
            and not plausible
            and any(
                abs(a) <= 90 and abs(b) <= 360 and covers(*earth.to_xy(a, b))
                for a, b in (at, at[::-1])
            )
        ):
            raise InvalidInput(
                f"{key}: [x, y] is in metres, and these look like degrees; write {{lat: , lon: }}."
            )
        return at[0], at[1]
    if earth is None:
        raise InvalidInput(f"{key}: {unplaced}, or give [x, y].")
    x, y = earth.to_xy(*at)
    if not covers(x, y):
        for slip, lat, lon in (
            ("swap latitude and longitude", at.lon, at.lat),
            ("change the longitude's sign (west is negative)", at.lat, -at.lon),
            ("change the latitude's sign (south is negative)", -at.lat, at.lon),
        ):
            if abs(lat) <= 90 and covers(*earth.to_xy(lat, lon)):
                raise InvalidInput(
                    f"{key}: lat {at.lat:g}, lon {at.lon:g} is off the terrain; {slip}."
                )
    # The projection fails a quarter of the way round the Earth, which is off every terrain.
    return (x, y) if abs(x) + abs(y) < 1e9 else (1e9, 1e9)


def on_elevation(at: Any, key: str, landscape: "Landscape") -> tuple[float, float]:
    return to_map(at, key, landscape.local, landscape.covers, _NO_SYSTEM)


def meeting_place_on(
    landscape: "Landscape", place: tuple[float, ...] | str | None, her: tuple[float, ...]
) -> list[tuple[float, float]]:
    """The operator's place, if there is one. The terrain that is read must hold it."""
    if not place:
        return []
    key = "mission.meeting_place"
    at = on_elevation(to_place(place, key) if isinstance(place, str) else place, key, landscape)
    metres = math.dist(at, her)
    if not landscape.covers(*at) or metres > _LONGEST_WALK_M:
        fault = "too far to lead her" if landscape.covers(*at) else "off the elevation"
        raise OutsideMap(f"{key} is {metres / 1000:.1f} km from her, and {fault}; correct it.")
    return [at]
