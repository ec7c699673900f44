"""Stated against met on real tracks, with the human walker fitted on the other sites alone.

A site is a folder with `elevation.tif` and `legs.jsonl`: one leg a line, with `lonlat`, `t` and
`person`. One that also has `trails.geojson` is planned both with and without it.
"""

import argparse
import json
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from tqdm import tqdm

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.game.solver import Solver
from tacitsar_ros.core.game.stochastic import candidacy
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.settings import HUMAN, RESCUE_HUMAN_THRESHOLD, Settings
from tacitsar_ros.core.walkers.recalibration import OWN_SHARE, Recalibration
from tacitsar_ros.core.walkers.sampler import Sampler
from tacitsar_ros.formats.scenario.scenario_file import read_scenario
from tacitsar_ros.formats.shapes.tracks import Leg
from tacitsar_ros.report.tables import Row, render
from tacitsar_ros.sim.calibration import BEYOND, Check, Walked, checks, on_terrain

THRESHOLDS = (0.3, 0.5, 0.7, 0.85)
BINS = {"low": (0.0, 0.6), "middle": (0.6, 0.8), "high": (0.8, 1.01)}
_RESAMPLES, _REHEARSED = 2000, 200
WANDERS = range(29, 57, 3)


class Case(NamedTuple):
    site: str
    trails: bool
    walked: Walked

    @property
    def person(self) -> str:
        return f"{self.site} {self.walked.track}"


def read_site(folder: Path) -> Iterator[Case]:
    records = [json.loads(line) for line in (folder / "legs.jsonl").read_text().splitlines()]
    people = list(dict.fromkeys(each["person"] for each in records))
    legs = [
        Leg(np.array(each["lonlat"]), np.array(each["t"]), people.index(each["person"]))
        for each in records
    ]
    start, end = (f"{lat}, {lon}" for lon, lat in legs[len(legs) // 2].lon_lat[[0, -1]])
    plain, trails = {"elevation": str(folder / "elevation.tif")}, folder / "trails.geojson"
    for terrain in [plain] + [plain | {"trails": str(trails)}] * trails.exists():
        here = {"at": start}
        text = {"terrain": terrain, "uav": here, "rescuee": here, "landmarks": {"end": end}}
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "site.yaml")
            path.write_text(json.dumps(text | {"planner": {"threads": 1}}))
            for walked in on_terrain(read_scenario(path), legs, []):
                yield Case(folder.name, "trails" in terrain, walked)


def rehearse(walked: Walked) -> list[Floats]:
    """For each wander, rows of (share, met). One index stands in for all of a leg's plans.

    This only fits the walker. What is reported comes from the planner itself.
    """
    scenario, own, sampler = walked.scenario, walked.scenario.settings, Sampler()
    game = Game(replace(scenario, settings=replace(own, walkers=("shortest",))), Workers(1, 1))
    goal = game.landmarks["end"]
    shortest = candidacy(game, sampler, own.sample_count).indices[goal]
    nodes = np.fromiter(
        game.meetings(shortest.candidates(game, cautious=True).nodes, goal), np.int32
    )
    x, y = game.terrain.xy(nodes)
    gaps, cost = np.abs((x + 1j * y)[:, None] - walked.points), game.cost(nodes)
    along = gaps[:, 0] / abs(walked.points[-1] - walked.points[0])
    sure, met = gaps[:, -1] <= own.contact_radius, gaps.min(axis=1) <= own.contact_radius
    found = []
    for wander in WANDERS:
        game.settings = game.her.settings = replace(own, walkers=(HUMAN,), wander=wander)
        index = candidacy(game, sampler, _REHEARSED).indices[goal]
        field = np.zeros(game.terrain.size)
        field[index.nodes] = index.share
        share = np.where(sure, 1.0, field[nodes])
        chosen = set()
        for threshold, beyond in product(THRESHOLDS, BEYOND):
            error = own.caution * np.sqrt(threshold * (1 - threshold) / own.sample_count)
            allowed = sure | ((share > threshold + error) & (along >= beyond))
            chosen.add(int(np.argmin(np.where(allowed, cost, np.inf))))
        kept = [each for each in sorted(chosen) if not sure[each]]
        found.append(np.column_stack([share[kept], met[kept]]))
    return found


def fitted(rehearsals: Sequence[list[Floats]]) -> int:
    """The wander at which the share is, on average, nearest to what came true."""
    columns = [np.vstack(column) for column in zip(*rehearsals, strict=True)]
    gaps = [abs(np.mean(each[:, 0] - each[:, 1])) if len(each) else np.inf for each in columns]
    return WANDERS[int(np.argmin(gaps))]


def held_out(cases: Sequence[Case], rehearsals: Sequence[list[Floats]]) -> dict[str, int]:
    """For each site, the wander that fits all the others."""
    return {
        site: fitted(
            [own for case, own in zip(cases, rehearsals, strict=True) if case.site != site]
        )
        for site in dict.fromkeys(case.site for case in cases)
    }


def _planned(cases: Sequence[Case], number: int, wander: int, curve: Recalibration) -> list[Check]:
    walked = cases[number].walked
    settings = replace(walked.scenario.settings, wander=wander)
    return list(checks(number, walked, settings, Solver(curve), THRESHOLDS))


def _distinct(made: Iterable[Check]) -> list[Check]:
    """A meeting that several thresholds chose counts once."""
    return list({(each.leg, each.passed_m, each.stated): each for each in made}.values())


def recalibrated(
    cases: Sequence[Case], uncorrected: Callable[[int], list[Check]], without: str | None = None
) -> Recalibration:
    """The likeliest curve. Each person weighs the same, or a few long tracks would decide it."""
    numbers = [number for number, case in enumerate(cases) if case.site != without]
    made = _distinct(each for number in numbers for each in uncorrected(number))
    names = [cases[each.leg].person for each in made]
    _, person, plans = np.unique(names, return_inverse=True, return_counts=True)
    share, met = np.array([(each.stated, each.met) for each in made]).T

    def surprise(values: Floats) -> float:
        chance = np.vectorize(Recalibration(*values).expected)(share)
        return float(-np.sum(np.log(np.where(met, chance, 1 - chance) + 1e-12) / plans[person]))

    best = minimize(surprise, [0.9, 1.0], bounds=[(0.01, 1), (0.01, 10)])
    return Recalibration(*best.x.round(2).tolist())


def _row(cases: Sequence[Case], made: Sequence[Check]) -> Row:
    """The interval resamples whole people."""
    made = _distinct(made)
    row: Row = dict.fromkeys(("people", "legs", "plans", "stated", "met", "met - stated, 95%"))
    if not made:
        return row
    names = [cases[each.leg].person for each in made]
    person = np.unique(names, return_inverse=True)[1]
    stated, met = np.array([(each.stated, each.met) for each in made]).T
    gaps, counts = np.bincount(person, met - stated), np.bincount(person)
    drawn = np.random.default_rng(0).integers(len(counts), size=(_RESAMPLES, len(counts)))
    low, high = np.percentile(gaps[drawn].sum(1) / counts[drawn].sum(1), [2.5, 97.5])
    values = len(counts), len({each.leg for each in made}), len(made), stated.mean(), met.mean()
    spread = f"{low:+.2f} to {high:+.2f}" if len(counts) >= 5 else "too few people"
    return dict(zip(row, (*values, spread), strict=True))


def study(cases: Sequence[Case]) -> None:
    rehearsals = [rehearse(case.walked) for case in tqdm(cases, disable=None)]
    wanders, default = held_out(cases, rehearsals), round(Settings().wander)
    print("Fitted on all sites, wander is", fitted(rehearsals), flush=True)
    uncorrected = {
        wander: cache(partial(_planned, cases, wander=wander, curve=OWN_SHARE))
        for wander in {default, *wanders.values()}
    }
    print(f"At the default of {default}:", recalibrated(cases, uncorrected[default]), flush=True)
    curves = {
        site: recalibrated(cases, uncorrected[wander], without=site)
        for site, wander in tqdm(wanders.items(), disable=None)
    }
    made = [
        each
        for number, case in enumerate(tqdm(cases, disable=None))
        for each in _planned(cases, number, wanders[case.site], curves[case.site])
    ]
    usual = [each for each in made if each.threshold == RESCUE_HUMAN_THRESHOLD]
    by_site = [
        {"left out": site, "wander": wander, **curves[site]._asdict()}
        | dict(_row(cases, [each for each in usual if cases[each.leg].site == site]))
        for site, wander in wanders.items()
    ]
    by_threshold = [
        {"trails": "yes" if trails else "no", "threshold": threshold} | dict(_row(cases, own))
        for trails, threshold in product((False, True), THRESHOLDS)
        if (own := [c for c in made if (cases[c.leg].trails, c.threshold) == (trails, threshold)])
    ]
    by_bin = [
        {"chance": name} | dict(_row(cases, [each for each in made if low <= each.stated < high]))
        for name, (low, high) in BINS.items()
    ]
    print(*map(render, (by_site, by_threshold, by_bin)), sep="\n\n")
    print("At the default threshold:", render([_row(cases, usual)]), sep="\n")
    print(f"90% passed within {np.percentile([each.passed_m for each in usual], 90):.0f} m.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", nargs="+", type=Path, metavar="SITE")
    folders = [each.resolve() for each in parser.parse_args().sites]
    if len({each.name for each in folders}) < max(len(folders), 2):
        parser.error("give two or more sites, in folders of different names")
    for folder, name in product(folders, ("legs.jsonl", "elevation.tif")):
        if not (folder / name).is_file():
            parser.error(f"{folder} has no {name}")
    study([case for folder in folders for case in read_site(folder)])


if __name__ == "__main__":
    main()
