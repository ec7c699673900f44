"""Whether the defaults' probability is true of people who walk otherwise than they assume."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from benchmarks.scenes import scene
from tacitsar_ros import plan
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.search.workers import Workers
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
    finer = plan(scene(seed, 15, path=path, **settings)).meet_probability
    result: dict[Any, Any] = {"stated": found.meet_probability, "finer": finer}
    for name, person in PEOPLE.items():
        for length in LENGTHS_M:
            truth = replace(scenario.settings, correlation_length=(length,), **person)
            rescues = play_out(replace(scenario, settings=truth), found, seed, False, range(RUNS))
            walks = [
                each.walk_seconds / nearest_s for each in rescues if each.walk_seconds is not None
            ]
            result[name, length] = len(walks) / RUNS, np.mean(walks) if walks else np.nan
    return result


def main(arguments: list[str] | None = None, **settings: Any) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 60), metavar=("FIRST", "END"))
    parser.add_argument("--elevation", default="", help="another raster")
    options = parser.parse_args(arguments)
    with ProcessPoolExecutor() as pool:
        work = partial(trial, options.elevation, {"threads": 1} | settings)
        trials = list(pool.map(work, range(*options.seeds)))
    rows = []
    for name in PEOPLE:
        table = np.array([[each[name, length] for length in LENGTHS_M] for each in trials])
        met = {
            f"met, {length} m": float(share)
            for length, share in zip(LENGTHS_M, table[..., 0].mean(0), strict=True)
        }
        rows.append({"true walker": name, **met, "her walk": float(np.nanmean(table[..., 1]))})
    print(render(rows))
    stated, finer = (np.array([each[key] for each in trials]) for key in ("stated", "finer"))
    change = np.abs(stated - finer)
    print(
        f"{len(trials)} scenes. Stated probability: mean {stated.mean():.3f}, least {stated.min():.2f}. "
        f"At half the cell size it changes by {change.mean():.3f} on average, at most {change.max():.2f}, "
        f"and by 0.1 or more in {np.sum(change >= 0.1 - 1e-9)}."
    )


if __name__ == "__main__":
    main()
