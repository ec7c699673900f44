"""Draws each signal's cost against the speed ratio."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from matplotlib.figure import Figure

from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.report.picture import literal, save


def draw_sweep(plans: Sequence[tuple[float, Plan]], path: Path | str) -> None:
    figure = Figure(figsize=(7, 4), constrained_layout=True)
    axes, ratios, names = figure.add_subplot(), [ratio for ratio, _ in plans], plans[0][1].options
    lines = [
        axes.step(ratios, [plan.options[name].cost for _, plan in plans], where="post")[0]
        for name in names
    ]
    for (_, before), (ratio, after) in pairwise(plans):
        if before.signal != after.signal:
            axes.axvline(ratio, color="0.6", linestyle=":", zorder=0)
    axes.legend(lines, [literal(name) for name in names], title="signal", frameon=False)
    axes.set(xlabel="the UAV's speed over hers", ylabel="cost")
    axes.set_title("The cheapest signal switches at each dotted line", loc="left")
    save(figure, path)
