"""From the share of the human walker's routes that pass a place, to the chance that a plan states.

The model knows nothing of the people and the ground that it fails to describe, so its high shares
promise too much. `benchmarks.odds` fits the correction to real tracks.
"""

from typing import NamedTuple


class Recalibration(NamedTuple):
    """Real people pass `ceiling` * share ** `power` of the time."""

    ceiling: float
    power: float

    def expected(self, share: float) -> float:
        return float(self.ceiling * share**self.power)

    def chance(self, share: float) -> float:
        """It never raises a share: on some ground that would promise too much.

        >>> curve = Recalibration(ceiling=0.8, power=0.5)
        >>> curve.chance(1.0), curve.chance(0.25)
        (0.8, 0.25)
        """
        return min(share, self.expected(share))


OWN_SHARE = Recalibration(ceiling=1.0, power=1.0)
FITTED = Recalibration(ceiling=0.90, power=0.66)
