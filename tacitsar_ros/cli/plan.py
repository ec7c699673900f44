"""`tacitsar plan`."""

import argparse
import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tacitsar_ros.cli.output import FAILED, complain, warn
from tacitsar_ros.settings.errors import TacitsarError


def add_to(commands: Any) -> None:
    parser = commands.add_parser("plan", help="plan each scenario in turn")
    parser.add_argument("scenarios", nargs="+", metavar="SCENARIO")
    parser.add_argument("--json", action="store_true", help="print one JSON line a scenario")
    parser.add_argument("--candidates", action="store_true", help="list every candidate")
    parser.add_argument(
        "--plot", metavar="FILE", help="draw the plan; several scenarios give FILE-1, FILE-2, ..."
    )
    parser.add_argument(
        "--export",
        action="append",
        default=[],
        metavar="FILE",
        help="write .geojson, .gpx, .kml or QGroundControl's .plan, whose upload replaces the "
        "vehicle's fence and rally points; may be repeated",
    )
    parser.set_defaults(run=run)


def _numbered(name: str, number: int, options: argparse.Namespace) -> Path:
    path = Path(name)
    several = len(options.scenarios) > 1
    return path.with_name(f"{path.stem}-{number}{path.suffix}") if several and path.name else path


@contextmanager
def _progress() -> Iterator[Callable[[], bool] | None]:
    """On a terminal, a long plan shows that it is at work. How much is left cannot be known."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(desc="Planning", unit=" searches", delay=2, leave=False) as bar:

        def tick() -> bool:
            bar.update()
            return False

        yield tick


def _plan_one(name: str, number: int, options: argparse.Namespace) -> str:
    from tacitsar_ros.core.game.constraints import Constraints
    from tacitsar_ros.core.game.solver import Solver
    from tacitsar_ros.formats.files import inside
    from tacitsar_ros.formats.scenario.scenario_file import read_scenario
    from tacitsar_ros.report import summary

    source = read_scenario(name)
    scenario = source.scenario
    began = time.perf_counter()
    with inside(name), _progress() as tick:
        whole = options.candidates
        found = Solver().solve(
            scenario,
            Constraints(),
            indices=whole or bool(options.plot),
            listed=whole,
            cancelled=tick,
        )
    seconds = time.perf_counter() - began
    warnings = list(found.warnings)
    warn(warnings)
    if options.plot:
        from tacitsar_ros.report.picture import draw
        from tacitsar_ros.report.sketch import sketch_of

        draw(sketch_of(scenario, found), _numbered(options.plot, number, options))
    for target in options.export:
        from tacitsar_ros.report.exports import export

        cautions = export(source, found, _numbered(target, number, options))
        warn(cautions)
        warnings += cautions
    if options.json:
        return json.dumps(summary.record(found, seconds) | {"warnings": warnings})
    return (f"{name}\n" if len(options.scenarios) > 1 else "") + summary.words(found)


def run(options: argparse.Namespace) -> int:
    status = 0
    for number, name in enumerate(options.scenarios, 1):
        try:
            print(_plan_one(name, number, options), flush=True)
        except TacitsarError as error:
            status = FAILED
            complain("error", error)
            if options.json:
                print(json.dumps({"error": str(error)}), flush=True)
    return status
