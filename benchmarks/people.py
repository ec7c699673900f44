"""Whether the defaults' probability is true of people who walk otherwise than they assume."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from benchmarks.scenes import scene
from tacitsar_ros import plan
from tacitsar_ros.core.arrays import one
from tacitsar_ros.core.game.assurance import assess
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.search.workers import Workers, cores
from tacitsar_ros.core.walkers.sampler import Sampler
from tacitsar_ros.report.tables import render
from tacitsar_ros.sim.evaluation import play_out

RUNS = 64
PEOPLE: dict[str, dict[str, Any]] = {
    "human": {"walkers": "human"},
    "shortest": {"walkers": "shortest"},
    "epsilon 0.1": {"walkers": "epsilon", "epsilon": 0.1},
    "epsilon 0.2": {"walkers": "epsilon"},
    "vector, gain 0.5": {"walkers": "vector", "line_of_sight_gain": 0.5},
    "vector, gain 1": {"walkers": "vector"},
    "vector, gain 2": {"walkers": "vector", "line_of_sight_gain": 2},
}
LENGTHS_M = (0, 100, 600)


def halved(path: str, settings: dict[str, Any], seed: int) -> list[float]:
    """The probability on cells of 30 m; on cells of 15 m; and there, that of the first meeting."""
    coarse, fine = (scene(seed, cell, path=path, **settings) for cell in (30, 15))
    first, second = plan(coarse), plan(fine)
    same = first.meet_probability
    if not first.guaranteed:
        game, sampler = Game(fine, Workers(1, 1)), Sampler()
        goal, at = game.landmarks[first.signal], np.array([first.rendezvous.x, first.rendezvous.y])
        quarters = [fine.terrain.locate(at + off, "") for off in product((-7.5, 7.5), repeat=2)]
        judged = [assess(game, sampler, goal, node, one(node)).probability for node in quarters]
        same = float(np.mean(judged))
    return [first.meet_probability, second.meet_probability, same, first.guaranteed]


def trial(path: str, settings: dict[str, Any], seed: int) -> dict[Any, Any]:
    scenario = scene(seed, path=path, **settings)
    found = plan(scenario)
    game = Game(scenario, Workers(1, 1), midpoints=True)
    # Mid-range costs, and the mean of 1 / speed over her range.
    slow, fast = scenario.rescuee.speed
    nearest_s = (
        game.her.walk_low.whole[list(game.landmarks.values())].min()
        * np.log(fast / slow)
        / (fast - slow)
    )
    result: dict[Any, Any] = {}
    for name, person in PEOPLE.items():
        for length in LENGTHS_M:
            truth = replace(scenario.settings, correlation_length=(length,), **person)
            rescues = play_out(replace(scenario, settings=truth), found, seed, False, range(RUNS))
            walks = [
                each.walk_seconds / nearest_s for each in rescues if each.walk_seconds is not None
            ]
            result[name, length] = len(walks) / RUNS, np.mean(walks) if walks else np.nan
    return result


def _people(trials: list[dict[Any, Any]]) -> None:
    rows = []
    for name in PEOPLE:
        table = np.array([[each[name, length] for length in LENGTHS_M] for each in trials])
        met = {
            f"met, {length} m": float(share)
            for length, share in zip(LENGTHS_M, table[..., 0].mean(0), strict=True)
        }
        rows.append({"true walker": name, **met, "her walk": float(np.nanmean(table[..., 1]))})
    print(render(rows))


def _cells(pairs: list[list[float]]) -> None:
    stated, finer, same, sure = np.transpose(pairs)
    change = np.abs(stated - finer)
    print(
        f"{len(pairs)} scenes. Stated probability: mean {stated.mean():.3f}, least {stated.min():.2f}. "
        f"At half the cell size it changes by {change.mean():.3f} on average, at most {change.max():.2f}, "
        f"and by 0.1 or more in {np.sum(change >= 0.1 - 1e-9)}. "
        f"For the same meeting it changes by {np.abs(stated - same)[sure == 0].mean():.3f}, "
        f"in the {np.sum(sure == 0)} that are not guaranteed."
    )


def main(arguments: list[str] | None = None, **settings: Any) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 60), metavar=("FIRST", "END"))
    parser.add_argument("--elevation", default="", help="another raster")
    parser.add_argument("--cells", action="store_true", help="only halve the cell")
    options = parser.parse_args(arguments)
    given, seeds = (options.elevation, {"threads": 1} | settings), range(*options.seeds)
    with ProcessPoolExecutor(cores()) as pool:
        if not options.cells:
            _people(list(pool.map(partial(trial, *given), seeds)))
        _cells(list(pool.map(partial(halved, *given), seeds)))


if __name__ == "__main__":
    main()
