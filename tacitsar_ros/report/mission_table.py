"""The outcomes of many missions as rows, each figure with its 95% interval."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tacitsar_ros.core.game.statistics import share_interval
from tacitsar_ros.mission.settings import MODES
from tacitsar_ros.sim.closed_loop import Outcome

_RESAMPLES = 2000


def mission_rows(groups: Sequence[Sequence[dict[str, Outcome]]]) -> list[dict[str, Any]]:
    """Shares get Clopper-Pearson intervals. Times get a bootstrap over whole groups of runs."""
    runs = [run for group in groups for run in group]
    sums = np.array(
        [
            [len(group), *(sum(run[mode].seconds for run in group) for mode in MODES)]
            for group in groups
        ]
    )
    random = np.random.default_rng(0)
    totals = np.array(
        [
            sums.sum(0),
            *(sums[random.integers(len(sums), size=len(sums))].sum(0) for _ in range(_RESAMPLES)),
        ]
    )
    rows: list[tuple[Any, ...]] = []

    def share(figure: str, mode: str, flags: list[bool]) -> None:
        value = sum(flags) / len(flags) if flags else None
        rows.append((figure, mode, len(flags), value, *share_interval(sum(flags), len(flags))))

    def ratio(figure: str, mode: str, above: int, below: int) -> None:
        values = totals[:, above] / np.maximum(totals[:, below], 1e-9)
        rows.append(
            (
                figure,
                mode,
                len(runs),
                float(values[0]),
                *np.quantile(values[1:], (0.025, 0.975)).tolist(),
            )
        )

    for mode in MODES:
        share("met", mode, [run[mode].met for run in runs])
    for column, mode in enumerate(MODES, 1):
        ratio("mean seconds", mode, column, 0)
    for column, mode in enumerate(MODES[1:], 2):
        ratio(f"time against {mode}", MODES[0], 1, column)
    followers = [run[MODES[0]] for run in runs if not run[MODES[0]].misread]
    share("signal changed for followers", MODES[0], [each.signal_changed for each in followers])
    return [
        dict(zip(("figure", "mode", "runs", "value", "low", "high"), row, strict=True))
        for row in rows
    ]
