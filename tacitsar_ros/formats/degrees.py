"""Latitudes and longitudes as people type them, and their place on a terrain."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import shown, to_number

LAT_WORDS = ("lat", "latitude")
LON_WORDS = ("lon", "longitude", "lng", "long")
_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"([nsew]?) *([+-]?)({_PART})(?:[ °º:]+({_PART})(?:[ '′’:]+({_PART}))?)?[ °º'′’\"″”]*([nsew]?)"
)


class LatLon(NamedTuple):
    """Degrees on WGS 84."""

    lat: float
    lon: float


def to_degrees(value: Any, key: str, hemispheres: str) -> float:
    """Read decimal degrees, or degrees, minutes and seconds. `hemispheres` is "ns" or "ew".

    >>> to_degrees("84° 15' 36\\" W", "lon", "ew"), to_degrees("36,580", "lat", "ns")
    (-84.26, 36.58)
    """
    text = value.strip().lower().replace("\N{MINUS SIGN}", "-") if isinstance(value, str) else ""
    if not (match := _ANGLE.fullmatch(text[:80])):
        return to_number(value, key)
    letter = match[1] + match[6]
    if letter and letter not in tuple(hemispheres):
        raise InvalidInput(
            f"{key}: {shown(value)} looks swapped; latitude has N or S, longitude E or W."
        )
    whole, minutes, seconds = (
        float((part or "0").replace(",", ".")) for part in match.groups()[2:5]
    )
    if max(minutes, seconds) >= 60 or (match[2] == "-" and letter == hemispheres[0]):
        raise InvalidInput(
            f"{key}: {shown(value)} is no angle; write decimal degrees, such as -84.26."
        )
    negative = match[2] == "-" or letter in ("s", "w")
    return (whole + minutes / 60 + seconds / 3600) * (-1 if negative else 1)


def lat_lon(lat: Any, lon: Any, key: str) -> LatLon:
    found = LatLon(to_degrees(lat, f"{key}.lat", "ns"), to_degrees(lon, f"{key}.lon", "ew"))
    if abs(found.lat) > 90 or not -180 <= found.lon <= 360:
        swapped = abs(found.lon) <= 90 and abs(found.lat) <= 360
        cure = "they look swapped" if swapped else "give WGS 84 degrees, such as 36.58 and -84.26"
        raise InvalidInput(f"{key}: lat {found.lat:g}, lon {found.lon:g} is not on Earth; {cure}.")
    return found


def to_map(
    at: Any, key: str, earth: Georeference | None, covers: Callable[[float, float], bool]
) -> tuple[float, float]:
    """Place a position. One that only a common slip keeps off the terrain is an error."""
    if not isinstance(at, LatLon):
        if (
            earth
            and not covers(*at)
            and any(abs(a) <= 90 and covers(*earth.to_xy(a, b)) for a, b in (at, at[::-1]))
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
