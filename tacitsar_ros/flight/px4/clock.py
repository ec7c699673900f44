"""PX4's timestamps over DDS."""

import math

from tacitsar_ros.flight.link import SILENT_S


class SteadyClock:
    """Takes the leaps out of timestamps that follow another computer's clock.

    Over DDS, PX4 adds the companion's offset, and drops it for a second whenever the two clocks
    have drifted apart. That is no restart: one of those begins with a silence.
    """

    def __init__(self) -> None:
        self._heard, self._stamp_s, self._leaps_s = -math.inf, 0.0, 0.0

    def seconds(self, now: float, stamp_s: float) -> float:
        gap, step = now - self._heard, stamp_s - self._stamp_s
        if gap < SILENT_S and not 0 <= step < SILENT_S:
            self._leaps_s += step - gap
        self._heard, self._stamp_s = now, stamp_s
        return stamp_s - self._leaps_s
