"""Draws stated against observed, and how near the misses were."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from tacitsar_ros.report.calibration_table import calibration_rows
from tacitsar_ros.report.picture import HERS, UAV, save
from tacitsar_ros.sim.calibration import Check


def draw_calibration(
    checks: Mapping[str, Sequence[Check]],
    thresholds: Mapping[str, float],
    radius_m: float,
    path: Path | str,
) -> None:
    figure = Figure(figsize=(10, 4.6), constrained_layout=True)
    shares, misses = figure.subplots(1, 2)
    shares.fill_between([0, 1], [-0.05, 0.95], [0.05, 1.05], color="0.9", label="within 0.05")
    for (name, own), colour in zip(checks.items(), (HERS, UAV), strict=False):
        threshold = thresholds[name]
        rows = [row for row in calibration_rows(name, own, threshold) if row["plans"]]
        stated, met, low, high = (
            np.array([row[key] for row in rows]) for key in ("stated", "met", "low", "high")
        )
        shares.errorbar(stated, met, (met - low, high - met), fmt="o", color=colour, label=name)
        gaps = np.sort([each.passed_m for each in own if each.threshold == threshold])
        misses.step(
            gaps, np.arange(1, len(gaps) + 1) / max(len(gaps), 1), color=colour, where="post"
        )
    shares.set(xlim=(0, 1.02), ylim=(0, 1.02), xlabel="stated probability", ylabel="share met")
    shares.set_title("Below the band, plans promise too much", loc="left")
    shares.legend(loc="upper left", frameon=False)
    misses.axvline(radius_m, color="0.4", linestyle=":", label="the contact radius")
    misses.set(xlim=(0, None), ylim=(0, 1.02), xlabel="metres from the meeting")
    misses.set_title("The share who passed at least this near", loc="left")
    misses.legend(loc="lower right", frameon=False)
    save(figure, path)
