"""Places on the Earth as people type and speak them: degrees, UTM and USNG/MGRS."""

import re
import warnings
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Number, shown, to_number

LAT_WORDS = ("lat", "latitude")
LON_WORDS = ("lon", "longitude", "lng", "long")
_SPELLINGS = (
    ("[\N{MINUS SIGN}–]", "-"),
    (r"deg(rees?)?\.?|[º˚*]|(?<=\d)d(?![a-z])", "°"),
    (r"sec(onds?)?\.?|[″”“]|['′’´]{2}", '"'),
    (r"min(utes?)?\.?|[′’‘´`]", "'"),
    (r"\b([nsew])(orth|outh|ast|est)\b", r"\1"),
    (r"\s+", " "),
)
_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"([nsew]?) ?([+-]?)({_PART})(?:[ °:-]+({_PART})(?:[ ':-]+({_PART}))?)?[ °'\"]*([nsew]?)"
)
# As in NMEA and in flight plans: 3634.80N and 363448N.
_PACKED = re.compile(r"([nsew]?) ?(\d{4,7})(\.\d+)?[ ,]?([nsew]?)")
_UTM = re.compile(
    r"(?:utm:? ?)?(?:zone )?(\d\d?) ?([c-hj-np-x])[ ,]+(\d{6,7}(?:\.\d+)?) ?m? ?e?[ ,]+"
    r"(\d{1,7}(?:\.\d+)?) ?m? ?n?"
)
_MGRS = re.compile(r"(?:(?:usng|mgrs):? ?)?(\d\d? ?[a-z] ?[a-z]{2}) ?(\d+)(?: (\d+))?")
_BANDS = "cdefghjklmnpqrstuvwx"  # 8 degrees each, from 80 south; the last has 12


class LatLon(NamedTuple):
    """Degrees on WGS 84."""

    lat: float
    lon: float


def _tidied(text: str) -> str:
    text = text[:120].strip().lower()
    for pattern, plain in _SPELLINGS:
        text = re.sub(pattern, plain, text)
    return text


def to_degrees(value: Any, key: str, hemispheres: str) -> float:
    """Read decimal degrees, or degrees, minutes and seconds. `hemispheres` is "ns" or "ew".

    >>> to_degrees("84-15-36W", "lon", "ew"), to_degrees("36,580", "lat", "ns")
    (-84.26, 36.58)
    """
    text = _tidied(value) if isinstance(value, str) else ""
    if (packed := _PACKED.fullmatch(text)) and (letter := packed[1] + packed[4]):
        digits = packed[2]
        pairs = [digits[:-2], digits[-2:]]
        parts = pairs if len(digits) < 6 else [digits[:-4], digits[-4:-2], digits[-2:]]
        text = " ".join(parts) + (packed[3] or "") + letter
    if not (match := _ANGLE.fullmatch(text)):
        return to_number(value, key)
    letter = match[1] + match[6]
    if letter and letter not in tuple(hemispheres):
        raise InvalidInput(
            f"{key}: {shown(value)} looks swapped; latitude has N or S, longitude E or W."
        )
    given = [part.replace(",", ".") for part in match.groups()[2:5] if part]
    whole, minutes, seconds = map(float, [*given, "0", "0"][:3])
    fraction_inside = any(not float(part).is_integer() for part in given[:-1])
    if (
        max(minutes, seconds) >= 60
        or fraction_inside
        or (match[2], letter) == ("-", hemispheres[0])
    ):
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


def _in_band(lat: float, band: str) -> bool:
    south = 8 * _BANDS.index(band) - 80
    return south - 0.5 <= lat <= south + 8.5 + 4 * (band == "x")


def _from_utm(zone: int, letter: str, east: float, north: float, key: str) -> LatLon:
    """The letter is the latitude band. N and S may name the hemisphere, if no band fits."""
    from pyproj import Proj  # slow to load

    def place(south: bool) -> LatLon:
        projection = Proj(proj="utm", zone=zone, south=south, datum="WGS84")
        return LatLon(*projection(east, north, inverse=True)[::-1])

    if 1 <= zone <= 60 and 1e5 <= east <= 9e5:
        if _in_band((found := place(letter < "n")).lat, letter):
            return found
        if letter in "ns":
            return place(letter == "s")
    raise InvalidInput(f"{key}: its zone, band, easting and northing do not fit; check each.")


def _from_mgrs(square: str, first: str, second: str | None, key: str) -> LatLon:
    """The middle of the square that the digits name."""
    from mgrs import MGRS
    from mgrs.core import MGRSError

    east, north = (
        (first, second) if second else (first[: len(first) // 2], first[len(first) // 2 :])
    )
    if len(east) != len(north) or not 3 <= len(east) <= 5:
        raise InvalidInput(f"{key}: give 3 to 5 digits each for the easting and the northing.")
    text = square.replace(" ", "").zfill(5) + "".join(f"{each}50"[:5] for each in (east, north))
    with warnings.catch_warnings(), suppress(MGRSError, RuntimeWarning):
        warnings.simplefilter("error", RuntimeWarning)  # the square is not in that band
        return LatLon(*MGRS().toLatLon(text.upper()))
    raise InvalidInput(f"{key}: {square.upper()} is no USNG/MGRS square; check its letters.")


def _pairs(text: str) -> set[LatLon]:
    """Each way to read a text as two angles."""
    text = re.sub(r"^geo:|\b(lat(itude)?|long?(itude)?|lng)\b[:= ]*|[()\[\]]", "", text).strip()
    found = set()
    for cuts in (r" ?[;/] ?|, | ,", ",", r" |(?<=[nsew])|(?=[nsew])"):
        for cut in re.finditer(cuts, text):
            halves = [text[: cut.start()].strip(), text[cut.end() :].strip()]
            letters = [bool(re.search("[nsew]", half)) for half in halves]
            numbers = {len(re.findall(_PART, half)) for half in halves}
            if letters[0] == letters[1] and (len(numbers) == 1 or letters[0] or ", " in text):
                lat, lon = halves[::-1] if re.search("[ew]", halves[0]) else halves
                with suppress(InvalidInput):
                    found.add(LatLon(to_degrees(lat, "", "ns"), to_degrees(lon, "", "ew")))
        if found:
            break
    return found


def to_place(value: str, key: str) -> LatLon:
    """Read one text that holds a whole position.

    >>> to_place("36°30'N 84°15'W", "at")
    LatLon(lat=36.5, lon=-84.25)
    >>> grid_reference(*to_place("16S 0746012 4051826", "at"))
    '16S GF 46012 51826'
    """
    text, plain = _tidied(value), " ".join(value[:120].lower().split())
    if utm := _UTM.fullmatch(plain):
        return _from_utm(int(utm[1]), utm[2], float(utm[3]), float(utm[4]), key)
    if square := _MGRS.fullmatch(plain):
        return _from_mgrs(square[1], square[2], square[3], key)
    if len(found := _pairs(text)) != 1:
        raise InvalidInput(
            f"{key}: cannot read {shown(value)} as a place; write it as '36.58, -84.25', "
            "'16S 746012 4051826' or '16S GF 46012 51826'."
        )
    lat, lon = found.pop()
    longitude_first = re.match(r"\W*l(on|ng)", text) and not re.search(r"\b[nsew]\b", text)
    return lat_lon(*((lon, lat) if longitude_first else (lat, lon)), key)


def grid_reference(lat: float, lon: float) -> str:
    """USNG/MGRS, to the metre."""
    from mgrs import MGRS

    # The library cuts off the digits, so a place that was given to the metre needs a nudge.
    text = MGRS().toMGRS(min(lat + 1e-8, 90), (lon + 1e-8 + 180) % 360 - 180)
    return f"{text[:-12]} {text[-12:-10]} {text[-10:-5]} {text[-5:]}"


@dataclass(frozen=True)
class Angle:
    """A latitude or a longitude, in any spelling."""

    hemispheres: str
    most: float

    def read(self, value: Any, key: str) -> float:
        return Number(-self.most, self.most).read(to_degrees(value, key, self.hemispheres), key)

    def __str__(self) -> str:
        return f"an angle from {-self.most:g} to {self.most:g}"
