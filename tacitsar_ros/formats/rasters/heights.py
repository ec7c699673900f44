"""What a raster's numbers really are: their unit, and which of them are no ground."""

import re

import numpy as np
from scipy import ndimage

from tacitsar_ros.core.arrays import Array, Flags
from tacitsar_ros.settings.coordinates import LatLon
from tacitsar_ros.settings.errors import InvalidInput

FOOT_M = 0.3048
_UNITS = {
    r"(us|survey).*(ft|foot|feet)|(ft|foot|feet).*(us|survey)": 1200 / 3937,
    r"\b(ft|foot|feet)\b": FOOT_M,
    r"\b(cm|centimet(er|re)s?)\b": 0.01,
    r"\b(dm|decimet(er|re)s?)\b": 0.1,
    r"\b(mm|millimet(er|re)s?)\b": 0.001,
    r"\b(m|m?asl|met(er|re)s?|mètres?|metros?)\b": 1.0,
}
# No land lies outside these heights, so such values are voids whether tagged or not.
_LOWEST_M, _HIGHEST_M = -500, 9000
_MARKS = (-9999, 9999, -32768, -32767, 32767, 65535)
# These are voids only where they lie at the foot of a step that no shore has.
_FILLS, _STEP_M = (0, -1, -99, -100), 10.0
# South, north, west and east of all ground that is higher than this, with room to spare.
_HIGH_M = 5000
_HIGH_RANGES = (
    *((24, 46, 65, 106), (-38, 12, -81, -63), (57, 65, -156, -134)),
    *((18, 21, -101, -95), (34, 45, 40, 54), (-5, 2, 28, 39)),
)
_AROUND = np.ones((3, 3), bool)


def metres_in(unit: str) -> float | None:
    """None if it names no length. What stands in brackets comes last.

    >>> metres_in("m (AusGeoid)"), metres_in("international feet"), metres_in("elevation")
    (1.0, 0.3048, None)
    """
    text = re.sub(r"[_-]", " ", re.sub("(?i)ftus", "ft us", unit)).lower()
    if re.search(r"\b(degrees?|percent|radians?)\b|%", text):
        raise InvalidInput(f"its unit is '{unit}', so it holds no heights; give the elevation.")
    for part in (re.sub(r"\(.*", "", text), text):
        for pattern, metres in _UNITS.items():
            if re.search(pattern, part):
                return metres
    return None


def looks_shaded(pixels: Array) -> bool:
    """Shaded relief runs up to 255, with level ground near 180."""
    values = pixels[np.isfinite(pixels)]
    whole = len(values) > 0 and values.min() >= 0 and np.all(values == values.round())
    return bool(whole and 230 <= values.max() <= 255 and 150 <= np.median(values) <= 210)


def check_unlabelled(raw: Array, metres: Array, at: LatLon | None) -> None:
    """Refuse heights that cannot be metres in that part of the world."""
    high = at is None or any(s < at.lat < n and w < at.lon < e for s, n, w, e in _HIGH_RANGES)
    limit = _HIGHEST_M if high else _HIGH_M
    above = metres[(metres > limit) & (metres < 1e6) & ~np.isin(raw, _MARKS)]
    if len(np.unique(above[:: len(above) // 5000 + 1])) > 10:
        raise InvalidInput(
            f"it names no unit, and its heights reach {above.max():.0f}, which cannot be metres "
            "there; if they are feet, set terrain.elevation_unit: ft."
        )


def marked_voids(raw: Array, metres: Array) -> Flags:
    found: Flags = (metres < _LOWEST_M) | (metres > _HIGHEST_M) | np.isin(raw, _MARKS)
    return found


def _rim_means(patches: Array, count: int, values: Array) -> Array:
    """For each patch, the mean of the finite values just outside it; NaN if there are none."""
    beside = ndimage.maximum_filter(patches, 3)
    rim = (patches == 0) & (beside > 0) & np.isfinite(values)
    sums, sizes = (np.bincount(beside[rim], each, count + 1) for each in (values[rim], None))
    means: Array = sums / np.where(sizes, sizes, np.nan)
    return means


def filled_voids(raw: Array, metres: Array, pixel_m: float) -> Flags:
    """Missing ground that was filled with 0 or the like, and not tagged."""
    found = np.zeros(raw.shape, bool)
    for fill in _FILLS:
        if (filled := raw == fill).any():
            patches, count = ndimage.label(filled, _AROUND)
            step = _rim_means(patches, count, metres) - metres[filled][0]
            found |= (step > max(_STEP_M, pixel_m / 3))[patches]
    return found
