"""Plans over a range of speed ratios."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.runtime.planner import Planner


def sweep(scenario: Scenario, ratios: Iterable[float]) -> Iterator[tuple[float, Plan]]:
    """Plan with the UAV's speed at each ratio to her fastest: the paper's k_v."""
    planner = Planner()
    for ratio in ratios:
        speed = ratio * scenario.rescuee.speed[1]
        yield (
            ratio,
            planner.plan(replace(scenario, uav=replace(scenario.uav, speed=(speed, speed)))),
        )
