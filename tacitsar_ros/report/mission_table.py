"""The outcomes of many missions as rows, each figure with its 95% interval."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from tacitsar_ros.core.game.statistics import share_interval
from tacitsar_ros.mission.settings import MODES
from tacitsar_ros.sim.closed_loop import UNLIMITED
from tacitsar_ros.sim.outcome import Outcome
from tacitsar_ros.sim.trial import Conditions

Run = dict[str, Outcome]
_RESAMPLES = 2000
_WITHIN_S = 1200
_BREACHES = {
    "broke the reserve": "broke_reserve",
    "entered a no-fly cell": "broke_no_fly",
    "came too near her": "too_near",
    "came too near her in the open": "too_near_seen",
}


class Table:
    """Shares get Clopper-Pearson intervals. Ratios get a bootstrap over whole groups of runs."""

    def __init__(self, groups: Sequence[Sequence[Run]]) -> None:
        self._groups, self.runs = groups, [run for group in groups for run in group]
        self.rows: list[dict[str, Any]] = []

    def _add(self, *row: Any) -> None:
        self.rows.append(
            dict(zip(("figure", "mode", "runs", "value", "low", "high"), row, strict=True))
        )

    def share(self, figure: str, mode: str, flags: list[bool]) -> None:
        value = sum(flags) / len(flags) if flags else None
        self._add(figure, mode, len(flags), value, *share_interval(sum(flags), len(flags)))

    def ratio(
        self, figure: str, mode: str, parts: Callable[[Run], tuple[float, float] | None]
    ) -> None:
        """The sum of the first parts over that of the second, among the runs that have any."""
        kept = [[each for run in group if (each := parts(run))] for group in self._groups]
        sums = np.array([np.reshape(group, (-1, 2)).sum(0) for group in kept])
        if (count := sum(map(len, kept))) == 0:
            return
        random = np.random.default_rng(0)
        draws = (sums[random.integers(len(sums), size=len(sums))].sum(0) for _ in range(_RESAMPLES))
        totals = np.array([sums.sum(0), *(each for each in draws if each[1])])
        values = totals[:, 0] / np.maximum(totals[:, 1], 1e-9)
        self._add(
            figure, mode, count, float(values[0]), *np.quantile(values, (0.025, 0.975)).tolist()
        )

    def of_mode(self, mode: str) -> None:
        every = [run[mode] for run in self.runs]
        self.share("met", mode, [each.met for each in every])
        for who, stranger in (("locals", False), ("strangers", True)):
            self.share(
                f"met, {who}", mode, [each.met for each in every if each.stranger == stranger]
            )
        near = [each.met for each in every if each.radio_limit < _WITHIN_S]
        self.share(f"met, radio limit under {_WITHIN_S} s", mode, near)
        self.ratio("mean seconds", mode, lambda run: (run[mode].seconds, 1))
        self.of_time(mode)
        self.of_breaches(
            mode, [each for each in _BREACHES if mode == "guide" or "near" not in each]
        )

    def of_time(self, mode: str) -> None:
        self.ratio(
            "time of those met, over the radio limit",
            mode,
            lambda run: (run[mode].seconds, run[mode].radio_limit) if run[mode].met else None,
        )

    def of_breaches(self, mode: str, figures: Sequence[str]) -> None:
        for figure in figures:
            self.share(figure, mode, [getattr(run[mode], _BREACHES[figure]) for run in self.runs])

    def of_footing(self, mode: str) -> None:
        led = [run[mode].led for run in self.runs]
        self.share("drawn to a brink", mode, [bool(each.first_brink) for each in led])
        self.share("led over steep ground", mode, [each.over_steep_ground for each in led])
        if sent := [run[mode].sent for run in self.runs if run[mode].sent.metres]:
            figure = "of those sent to a landmark"
            self.share(f"{figure}, to a brink", mode, [bool(each.first_brink) for each in sent])
            steep = [each.over_steep_ground for each in sent]
            self.share(f"{figure}, over steep ground", mode, steep)

    def of_ending(self, mode: str) -> None:
        """For missions that were played to the end."""
        every = [run[mode] for run in self.runs]
        figure = "unmet, with no place within 50 m given to the ground team"
        self.share(figure, mode, [each.abandoned for each in every])
        left = [each.left_safely for each in every if not each.met]
        self.share("left safely, of those unmet", mode, left)
        self.share("UAV home", mode, [each.home for each in every])
        least_m = min(each.clearance_m for each in every)
        self._add("least clearance, m", mode, len(every), least_m, None, None)

    def of_flights(self, mode: str) -> None:
        self.ratio("mean flights used", mode, lambda run: (run[mode].flights, 1))
        for number in range(1, max(run[mode].flights for run in self.runs) + 1):
            met = [run[mode].met and run[mode].flights == number for run in self.runs]
            self.share(f"met on flight {number}", mode, met)

    def against(self, mode: str, other: str) -> None:
        self.ratio(
            f"time against {other}", mode, lambda run: (run[mode].seconds, run[other].seconds)
        )


def mission_rows(groups: Sequence[Sequence[Run]], conditions: Conditions) -> list[dict[str, Any]]:
    table = Table(groups)
    modes = [mode for mode in MODES if mode in table.runs[0]]
    table.ratio("mean seconds", "radio limit", lambda run: (run[modes[0]].radio_limit, 1))
    for mode in modes:
        table.of_mode(mode)
        if conditions.to_the_end:
            table.of_ending(mode)
        if conditions.flights > 1:
            table.of_flights(mode)
    if "guide" in modes:
        table.ratio(
            "leading across closed ground",
            "guide",
            lambda run: (run["guide"].led_across_closed_s, run["guide"].led_s),
        )
    if "closed_loop" in modes:
        for other in modes[1:]:
            table.against("closed_loop", other)
        own = [(run["closed_loop"], run.get(UNLIMITED)) for run in table.runs]
        followers = [each.signal_changed for each, _ in own if not (each.misread or each.stranger)]
        table.share("signal changed for followers", "closed_loop", followers)
        if kept := [(each.met, free.broke_reserve) for each, free in own if free and free.met]:
            figure = "met, of locals met with no battery limit"
            table.share(figure, "closed_loop", [met for met, _ in kept])
            in_time = [met for met, late in kept if not late]
            table.share(f"{figure}, in time to get home", "closed_loop", in_time)
    return table.rows
