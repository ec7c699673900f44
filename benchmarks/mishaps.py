"""Rescues on which things go wrong at random, flown on the tests' autopilot."""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tqdm import tqdm


def fly(seed: int) -> tuple[str, bool, set[str], list[str]]:
    from support.field_day import FieldDay

    day = FieldDay(seed)
    return day.play(), "release" in day.px4.commands, day.broken, day.restarted_in


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 1000), metavar=("FIRST", "END"))
    seeds = range(*parser.parse_args().seeds)
    sys.path.insert(0, str(Path(__file__).parents[1] / "test"))
    with ProcessPoolExecutor() as pool:
        found = list(tqdm(pool.map(fly, seeds), total=len(seeds), disable=None))
    for ending, count in Counter(each[0] for each in found).most_common():
        print(f"{count:5}  {ending}")
    print(f"{sum(each[1] for each in found):5}  came to the delivery")
    restarts = Counter(state for each in found for state in each[3])
    print(f"{restarts.total():5}  restarts of the planner:", dict(restarts.most_common()))
    broken = {seed: each[2] for seed, each in zip(seeds, found, strict=True) if each[2]}
    print(f"{len(broken):5}  broke an invariant", broken or "")
    sys.exit(bool(broken))


if __name__ == "__main__":
    main()
