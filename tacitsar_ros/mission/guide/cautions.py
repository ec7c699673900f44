"""Which of the things on her route a rescue leader must weigh before approving it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.briefing import Finding
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.ground.hazards import CLIFF, FALL, STEEP, WATER, Hazards
from tacitsar_ros.mission.guide.passing import CANOPY, NO_FLY, Passing
from tacitsar_ros.mission.guide.profile import Profile

_NEAR_M = 30.0
_NEAR = {CLIFF: Finding.PASSES_DROP, WATER: Finding.PASSES_WATER}
_CROSSED = {
    STEEP: Finding.CROSSES_STEEP,
    FALL: Finding.CROSSES_FALL_LINE,
    CANOPY: Finding.UNDER_CANOPY,
    NO_FLY: Finding.UNDER_NO_FLY,
}
# Steep country: a coarse map shows this slope within so far of her route.
_STEEP_COUNTRY_DEG, _AROUND_M = 20.0, 50.0


def cautions_around(points: Floats, hazards: Hazards) -> Iterator[Alert]:
    """What the map may hide there."""
    around = points[:, None] + _AROUND_M * np.array([(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)])
    if hazards.is_coarse and (hazards.read(hazards.slope, around) > _STEEP_COUNTRY_DEG).any():
        yield Finding.COARSE_MAP(round(hazards.survey.pixel_m))


def cautions_on(
    route: Profile, passed: Sequence[Passing], hazards: Hazards | None
) -> Iterator[Alert]:
    """One for each kind of hazard, the worst kind first."""
    for hazard, code in _NEAR.items():
        near = [each for each in passed if each.hazard == hazard and each.distance_m <= _NEAR_M]
        if worst := min(near, key=lambda each: each.distance_m, default=None):
            yield code(math.floor(worst.distance_m), round(worst.nearest_at_m))
    for hazard, code in _CROSSED.items():
        if crossed := [each for each in passed if each.hazard == hazard and each.on_m]:
            metres = math.ceil(sum(each.on_m for each in crossed))
            yield code(metres, round(crossed[0].nearest_at_m))
    if hazards:
        yield from cautions_around(route.points, hazards)
    if np.isnan(route.height).any():
        yield Finding.NO_HEIGHTS()
