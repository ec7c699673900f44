"""Stated against observed, as rows."""

from collections.abc import Sequence

import numpy as np

from tacitsar_ros.core.game.statistics import share_interval
from tacitsar_ros.report.tables import Row
from tacitsar_ros.sim.calibration import Check


def calibration_row(checks: Sequence[Check]) -> Row:
    """The plans of one leg are alike, so the interval counts each leg once."""
    legs = len({each.leg for each in checks})
    timed = [each.late for each in checks if each.late is not None]
    row = dict.fromkeys(("stated", "met", "low", "high", "late"))
    if checks:
        met = float(np.mean([each.met for each in checks]))
        low, high = share_interval(round(met * legs), legs)
        row = {
            "stated": round(float(np.mean([each.stated for each in checks])), 3),
            "met": round(met, 3),
            "low": round(min(low, met), 3),
            "high": round(max(high, met), 3),
            "late": round(float(np.mean(timed)), 3) if timed else None,
        }
    return {"legs": legs, "plans": len(checks), **row}


def calibration_rows(name: str, checks: Sequence[Check], threshold: float) -> list[Row]:
    """One for each threshold, the scenario's own first."""
    others = sorted({each.threshold for each in checks} - {threshold}, reverse=True)
    return [
        {"settings": name, "threshold": own}
        | dict(calibration_row([each for each in checks if each.threshold == own]))
        for own in (threshold, *others)
    ]
