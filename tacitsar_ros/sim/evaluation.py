"""Plays one plan out against many drawn people."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.game.playout import Playout
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.game.statistics import share_interval
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.settings import HUMAN, PAPER_WALKERS
from tacitsar_ros.core.terrain.base import Place
from tacitsar_ros.core.walkers.sampler import Sampler, models_of
from tacitsar_ros.core.walkers.walks import Walk, walks
from tacitsar_ros.runtime.planner import plan as make_plan
from tacitsar_ros.settings.values import Interval, Number
from tacitsar_ros.sim.campaign import spread

RUNS = Number(1, 10**7, whole=True)
_CHUNK = 64


@dataclass(frozen=True)
class Rescue:
    """One simulated rescue. `cost` and `seconds` are the true ones, and None if they missed."""

    met: bool
    cost: float | None
    seconds: float | None
    walk_seconds: float | None
    route: tuple[Place, ...]  # as far as she went


@dataclass(frozen=True)
class Evaluation:
    """How a plan fared against one kind of true walker. Means are over the meetings."""

    planner: str
    walker: str
    correlation_length: float
    runs: int
    met: int
    interval: Interval  # of the success rate: Clopper-Pearson, 95%
    mean_cost: float | None
    mean_walk_seconds: float | None

    @property
    def success_rate(self) -> float:
        return self.met / self.runs


def with_people(scenario: Scenario, walker: Any, length_m: float | None) -> Scenario:
    lengths = scenario.settings.correlation_length
    length = max(lengths) if length_m is None else length_m
    return replace(
        scenario, settings=replace(scenario.settings, walkers=walker, correlation_length=(length,))
    )


def _node(scenario: Scenario, place: Place) -> int:
    return scenario.terrain.locate(
        (place.x, place.y) if place.node is None else place.node, "The plan"
    )


def play_out(scenario: Scenario, plan: Plan, seed: int, routes: bool, runs: range) -> list[Rescue]:
    game = Game(scenario, Workers(1, scenario.terrain.size))
    goal = game.landmarks[plan.signal]
    flight = np.array([_node(scenario, place) for place in plan.uav_route], np.int32)
    playout = Playout(game, goal, int(flight[-1]), flight)

    def play(walk: Walk) -> Rescue:
        entry = playout.entry(walk.nodes)
        if entry is None or not playout.meets(walk):
            return Rescue(
                False, None, None, None, game.terrain.places(walk.nodes) if routes else ()
            )
        flown, (walk_speed, uav_speed) = playout.flight_cost(walk), playout.speeds(walk)
        arrival = playout.uav_arrival(flown, uav_speed)
        if arrival > walk.costs[entry] / walk_speed * (1 + 1e-9):
            entry = len(walk.nodes) - 1  # the UAV is late, and she waits at the landmark
        walked = float(walk.costs[entry])
        cost = game.uav_weight * flown + game.walk_weight * walked
        route = game.terrain.places(walk.nodes[: entry + 1]) if routes else ()
        return Rescue(True, cost, max(arrival, walked / walk_speed), walked / walk_speed, route)

    return [
        play(walk)
        for walk in walks(game.her, Sampler(), goal, models_of(game.her), f"true {seed}", runs)
    ]


def simulate(scenario: Scenario, plan: Plan, *, walker: str | None = None, seed: int = 0) -> Rescue:
    """Play a plan out once. She is the scenario's first walker unless another is named."""
    people = with_people(scenario, walker or scenario.settings.walkers[0], None)
    return play_out(people, plan, seed, True, range(1))[0]


def true_walkers(scenario: Scenario) -> tuple[str, ...]:
    """Each of the paper's walkers that this terrain can have, and the human one if it is planned for."""
    found = tuple(w for w in PAPER_WALKERS if w != "vector" or scenario.terrain.has_positions)
    return found + (HUMAN,) * (HUMAN in scenario.settings.walkers)


def evaluate(
    scenario: Scenario,
    *,
    runs: int = 500,
    walkers: Sequence[str] | None = None,
    correlation_length: float | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Callable[[int], object] | None = None,
) -> list[Evaluation]:
    """Plan once, then play `runs` seeded rescues against each true walker (default: all).

    True costs and speeds are drawn from their intervals, with the given correlation length or else
    the scenario's longest. Any executor will do, and none changes a result; the default is a pool
    of threads. `progress` is told the number of rescues in each piece that finishes.
    """
    runs = int(RUNS.read(runs, "runs"))
    plan, settings = make_plan(scenario), scenario.settings
    model = "+".join(settings.walkers) if settings.policy == "stochastic" else settings.policy
    found = []
    for walker in walkers or true_walkers(scenario):
        people = with_people(scenario, walker, correlation_length)
        rescues = spread(
            partial(play_out, people, plan, seed, False), runs, _CHUNK, executor, progress
        )
        met = [rescue for rescue in rescues if rescue.met]
        means = (
            np.array([(each.cost, each.walk_seconds) for each in met]).mean(0).tolist()
            if met
            else [None] * 2
        )
        length = people.settings.correlation_length[0]
        found.append(
            Evaluation(
                model, walker, length, runs, len(met), share_interval(len(met), runs), *means
            )
        )
    return found
