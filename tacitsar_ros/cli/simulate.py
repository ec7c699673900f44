"""`tacitsar simulate`."""

import argparse
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from tacitsar_ros.cli.missions import PEOPLE, add_closed_loop, is_closed_loop, setting_of
from tacitsar_ros.cli.options import add_seed
from tacitsar_ros.cli.output import warn
from tacitsar_ros.mission.settings import MODES
from tacitsar_ros.settings.errors import InvalidInput

if TYPE_CHECKING:
    from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile


def add_to(commands: Any) -> None:
    parser = commands.add_parser("simulate", help="play one rescue out, and draw it")
    parser.add_argument("scenario", metavar="SCENARIO")
    parser.add_argument("--walker", choices=PEOPLE, help="how she really walks")
    parser.add_argument("--plot", metavar="FILE", default="rescue.png", help="default: rescue.png")
    add_seed(parser)
    group = add_closed_loop(parser)
    group.add_argument("--mode", choices=MODES, help="default: the scenario's")
    group.add_argument("--log", metavar="FILE", help="keep the mission log")
    parser.set_defaults(run=run)


def _mission(options: argparse.Namespace, source: "ScenarioFile") -> int:
    from tacitsar_ros.cli.replay import show
    from tacitsar_ros.formats.files import replacing
    from tacitsar_ros.formats.log.lines import Log
    from tacitsar_ros.report.summary import duration
    from tacitsar_ros.runtime.runner import Runner
    from tacitsar_ros.sim.trial import Trial

    briefing, conditions = setting_of(options, source, options.walker and [options.walker])
    warn(briefing.scenario.warnings)
    with TemporaryDirectory() as folder:
        path = options.log or Path(folder, "mission.jsonl")
        with replacing(path) as draft:
            runner = Runner(
                briefing,
                log := Log(draft),
            )
            trial = Trial(briefing, conditions, options.seed, 0)
            outcome = trial.play(runner.mission, runner.step, linger_s=30)
            if log.error or runner.mission.decision is None:
                raise InvalidInput(log.error or runner.mission.error)
        status = show(path, options.plot)
    ending = f"They {'met' if outcome.met else 'had not met'} after {duration(outcome.seconds)}."
    if conditions.flights > 1:
        ending += f" Flights used: {outcome.flights} of {conditions.flights}."
    print(ending)
    print(f"Picture: {options.plot}")
    return status


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros.formats.scenario.scenario_file import read_scenario

    source = read_scenario(options.scenario)
    whole = is_closed_loop(options, source, [options.walker])
    return (_mission if whole else _one_plan)(options, source)


def _one_plan(options: argparse.Namespace, source: "ScenarioFile") -> int:
    from tacitsar_ros import simulate
    from tacitsar_ros.report.picture import draw
    from tacitsar_ros.report.sketch import plan_to_draw, sketch_of
    from tacitsar_ros.report.summary import duration, words

    scenario = source.scenario
    found = plan_to_draw(scenario)
    warn(found.warnings)
    rescue = simulate(scenario, found, walker=options.walker, seed=options.seed)
    outcome = "They missed each other; she waits at the landmark."
    if rescue.seconds is not None:
        outcome = f"They met after {duration(rescue.seconds)}, at a cost of {rescue.cost:.6g}."
    draw(replace(sketch_of(scenario, found, rescue.route), caption=outcome), options.plot)
    print(words(found), outcome, f"Picture: {options.plot}", sep="\n")
    return 0
