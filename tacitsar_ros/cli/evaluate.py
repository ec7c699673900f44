"""`tacitsar evaluate`."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from tacitsar_ros.cli.missions import PEOPLE, add_closed_loop, is_closed_loop, setting_of
from tacitsar_ros.cli.options import add_format, add_seed, checked
from tacitsar_ros.cli.output import warn
from tacitsar_ros.settings.values import Number

if TYPE_CHECKING:
    from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile


def add_to(commands: Any) -> None:
    parser = commands.add_parser("evaluate", help="play many seeded rescues against each walker")
    parser.add_argument("scenario", metavar="SCENARIO")
    whole = checked(Number(1, 10**7, whole=True))
    parser.add_argument(
        "--runs", type=whole, default=500, help="for each walker, or in all (default 500)"
    )
    parser.add_argument("--walkers", nargs="+", choices=PEOPLE, help="true ones (default: all)")
    parser.add_argument(
        "--correlation-length",
        type=checked(Number(0, 1e6)),
        metavar="M",
        help="of the true costs (default: the scenario's longest)",
    )
    parser.add_argument(
        "--jobs", type=checked(Number(1, 256, whole=True)), help="default: all cores"
    )
    add_seed(parser)
    add_format(parser)
    add_closed_loop(parser)
    parser.set_defaults(run=run)


@contextmanager
def _workers(options: argparse.Namespace, total: int) -> Iterator[dict[str, Any]]:
    """An executor and a progress bar."""
    from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
    from multiprocessing import get_context

    from tqdm import tqdm

    from tacitsar_ros.core.search.workers import cores

    jobs = options.jobs or cores()
    pool = ProcessPoolExecutor(jobs, get_context("spawn")) if jobs > 1 else ThreadPoolExecutor(1)
    with pool, tqdm(total=total, unit="rescue", disable=None, leave=False) as bar:
        yield {"executor": pool, "progress": bar.update}


def _missions(options: argparse.Namespace, source: "ScenarioFile") -> list[Any]:
    from tacitsar_ros.report.mission_table import mission_rows
    from tacitsar_ros.sim.closed_loop import play_missions

    briefing, conditions = setting_of(options, source, options.walkers)
    warn(briefing.scenario.warnings)
    with _workers(options, options.runs) as workers:
        runs = play_missions(briefing, conditions, options.runs, options.seed, **workers)
    return mission_rows([[run] for run in runs], conditions)


def _one_plan(options: argparse.Namespace, source: "ScenarioFile") -> list[Any]:
    from tacitsar_ros import evaluate
    from tacitsar_ros.report.tables import evaluation_row
    from tacitsar_ros.sim.evaluation import true_walkers

    scenario = source.scenario
    warn(scenario.warnings)
    walkers = options.walkers or true_walkers(scenario)
    given = {name: getattr(options, name) for name in ("runs", "correlation_length", "seed")}
    with _workers(options, options.runs * len(walkers)) as workers:
        return list(map(evaluation_row, evaluate(scenario, walkers=walkers, **given, **workers)))


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros.formats.scenario.scenario_file import read_scenario
    from tacitsar_ros.report.tables import render

    source = read_scenario(options.scenario)
    rows = _missions if is_closed_loop(options, source, options.walkers) else _one_plan
    print(render(rows(options, source), options.form))
    return 0
