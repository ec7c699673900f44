"""Puts a position on a terrain, and notices the common slips."""

from collections.abc import Callable
from typing import Any

from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.settings.coordinates import LatLon
from tacitsar_ros.settings.errors import InvalidInput


def to_map(
    at: Any, key: str, earth: Georeference | None, covers: Callable[[float, float], bool]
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
        raise InvalidInput(
            f"{key}: this terrain is not georeferenced; give [x, y], or set terrain.origin."
        )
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
