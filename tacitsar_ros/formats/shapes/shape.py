"""What the readers of shapes share: circles, and the columns that hold names."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from tacitsar_ros.core.arrays import Floats

_NAME_WORDS = ("name", "landmark", "label", "title", "waypoint", "ident", "id")
_CIRCLE_SIDES = 64


def circle(lon: float, lat: float, radius_m: float) -> Floats:
    """A ring that holds the whole circle."""
    from pyproj import Geod  # slow to load

    bearings, ones = np.linspace(0, 360, _CIRCLE_SIDES + 1), np.ones(_CIRCLE_SIDES + 1)
    reach = radius_m / np.cos(np.pi / _CIRCLE_SIDES)
    return np.column_stack(
        Geod(ellps="WGS84").fwd(lon * ones, lat * ones, bearings, reach * ones)[:2]
    )


def words_of(heading: str) -> list[str]:
    """
    >>> words_of("prim_lat_dec"), words_of("decimalLatitude (deg)")
    (['prim', 'lat', 'dec'], ['decimal', 'latitude', 'deg'])
    """
    return re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", heading).lower())


def name_columns(headings: Sequence[str], columns: Iterable[Sequence[str]]) -> list[int]:
    """The columns that may hold names, the likeliest first."""
    ranked = []
    for at, (heading, values) in enumerate(zip(headings, columns, strict=True)):
        words = ["name" if word.endswith("name") else word for word in words_of(heading)]
        if known := [_NAME_WORDS.index(word) for word in words if word in _NAME_WORDS]:
            exact = heading.strip().lower() in _NAME_WORDS[:-1]
            ranked.append((not exact, min(known), -len(set(values)), at))
    return [each[-1] for each in sorted(ranked)]
