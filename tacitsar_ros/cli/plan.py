"""`tacitsar plan`."""

import argparse
import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tacitsar_ros.cli.output import FAILED, complain, warn
from tacitsar_ros.settings.errors import TacitsarError

if TYPE_CHECKING:
    from tacitsar_ros.core.game.plan import Plan
    from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile
    from tacitsar_ros.report.exports import Drawing


def add_to(commands: Any) -> None:
    parser = commands.add_parser("plan", help="plan each scenario; for a guide, brief the crew")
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


def _is_guided(source: "ScenarioFile") -> bool:
    from tacitsar_ros.core.terrain.grid import Grid

    mission, scenario = source.mission, source.scenario
    guided = mission.mode == "guide" or mission.meeting_place or not scenario.landmarks
    return bool(guided) and isinstance(scenario.terrain, Grid)


def _solve(source: "ScenarioFile", options: argparse.Namespace, indices: bool) -> "Plan":
    from tacitsar_ros.core.game.constraints import Constraints
    from tacitsar_ros.core.game.solver import Solver
    from tacitsar_ros.mission.first_signal import plan_before_launch

    with _progress() as tick:
        whole = options.candidates
        solve = partial(Solver().solve, indices=whole or indices, listed=whole, cancelled=tick)
        if briefing := source.for_one_signal():
            return plan_before_launch(briefing, solve)
        return solve(source.scenario, Constraints())


def _export(
    source: "ScenarioFile", drawing: "Drawing", number: int, options: argparse.Namespace
) -> list[str]:
    from tacitsar_ros.report.exports import export

    warnings = []
    for target in options.export:
        cautions = export(source, drawing, _numbered(target, number, options))
        warn(cautions)
        warnings += cautions
    return warnings


def _one_signal(name: str, source: "ScenarioFile", number: int, options: argparse.Namespace) -> str:
    from tacitsar_ros.formats.files import inside
    from tacitsar_ros.report import summary

    began = time.perf_counter()
    with inside(name):
        found = _solve(source, options, indices=bool(options.plot))
    seconds = time.perf_counter() - began
    warnings = list(found.warnings)
    warn(each for each in warnings if options.json or each not in found.doubts)
    if options.plot:
        from tacitsar_ros.report.picture import draw
        from tacitsar_ros.report.sketch import sketch_of

        draw(sketch_of(source.scenario, found), _numbered(options.plot, number, options))
    if options.export:
        from tacitsar_ros.report.exports import drawing_of

        warnings += _export(source, drawing_of(source, found), number, options)
    if options.json:
        return json.dumps(summary.record(found, seconds) | {"warnings": warnings})
    return summary.words(found)


def _briefing(name: str, source: "ScenarioFile", number: int, options: argparse.Namespace) -> str:
    from tacitsar_ros.formats.files import inside
    from tacitsar_ros.report import briefing, briefing_record, summary
    from tacitsar_ros.runtime.proposal import assess_before_launch

    began, plan = time.perf_counter(), None
    with inside(name):
        found = assess_before_launch(source.briefing())
    if source.scenario.landmarks and (options.json or options.candidates):
        # Programs read the one-signal plan's keys from such a scenario. A guide needs no such plan.
        with suppress(TacitsarError):
            plan = _solve(source, options, indices=False)
    seconds = time.perf_counter() - began
    warnings = list(source.scenario.warnings)
    warn(warnings)
    if options.plot:
        from tacitsar_ros.report.briefing_picture import draw

        draw(found, _numbered(options.plot, number, options))
    if options.export:
        from tacitsar_ros.report.briefing_exports import drawing_of

        warnings += _export(source, drawing_of(found), number, options)
    if options.json:
        record = (summary.record(plan, seconds) if plan else {}) | briefing_record.record(found)
        warnings = list(dict.fromkeys([*(plan.warnings if plan else ()), *warnings]))
        return json.dumps(record | {"warnings": warnings, "seconds": seconds})
    aside = f"\n\nWith one signal, and no guide:\n{summary.words(plan)}" if plan else ""
    return briefing.words(found) + aside


def _plan_one(name: str, number: int, options: argparse.Namespace) -> str:
    from tacitsar_ros.formats.scenario.scenario_file import read_scenario

    source = read_scenario(name)
    text = (_briefing if _is_guided(source) else _one_signal)(name, source, number, options)
    return f"{name}\n{text}" if len(options.scenarios) > 1 and not options.json else text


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
