"""`tacitsar calibrate`."""

import argparse
import json
import sys
from typing import Any

from tacitsar_ros.cli.options import add_format
from tacitsar_ros.cli.output import warn
from tacitsar_ros.settings.errors import InvalidInput

_ENOUGH_LEGS, _FEWEST_TIMED = 30, 5


def add_to(commands: Any) -> None:
    parser = commands.add_parser("calibrate", help="score a scenario's settings on real tracks")
    parser.add_argument("scenario", metavar="SCENARIO", help="its terrain must hold the tracks")
    parser.add_argument("tracks", nargs="+", metavar="TRACK", help="GPX files")
    parser.add_argument("--plot", metavar="FILE", help="draw stated against observed")
    add_format(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    import numpy as np
    import yaml
    from tqdm import tqdm

    from tacitsar_ros.core.game.solver import Solver
    from tacitsar_ros.formats.scenario.scenario_file import read_scenario
    from tacitsar_ros.formats.shapes.tracks import read_legs
    from tacitsar_ros.report.calibration_table import calibration_rows
    from tacitsar_ros.report.tables import render
    from tacitsar_ros.sim import calibration

    source = read_scenario(options.scenario)
    settings, warnings = source.scenario.settings, list(source.scenario.warnings)
    legs = read_legs(options.tracks, warnings)

    def walks(noted: list[str]) -> Any:
        shown = tqdm(legs, unit="leg", disable=None, leave=False)
        return enumerate(calibration.on_terrain(source, shown, noted))

    checks: dict[str, list[calibration.Check]] = {"yours": []}
    thresholds, trials, paces = {"yours": settings.least_threshold}, [], []
    for number, walked in walks(warnings):
        checks["yours"] += calibration.checks(number, walked, settings, solver := Solver())
        trials.append(calibration.trial_wanders(number, walked, solver))
        paces.append(calibration.pace(walked))
    if not trials:
        raise InvalidInput(f"No leg lies on the scenario's terrain. {warnings[-1]}")
    if len(trials) < _ENOUGH_LEGS:
        warnings.append(f"{len(trials)} legs say little; record {_ENOUGH_LEGS} or more.")
    fit: dict[str, Any] = {}
    if (wander := calibration.fitted_wander(trials)) is None:
        warnings.append(
            "No planner.wander fits these tracks; see that the terrain has their trails."
        )
    else:
        fitted = calibration.with_wander(settings, wander)
        fit["planner"] = {
            "policy": fitted.policy,
            "walkers": list(fitted.walkers),
            "wander": wander,
        }
        thresholds["fitted"] = fitted.least_threshold
        checks["fitted"] = [
            each
            for number, walked in walks([])
            for each in calibration.checks(number, walked, fitted, Solver())
        ]
    if np.isfinite(paces).sum() >= _FEWEST_TIMED:
        fit["rescuee"] = {"speed": np.nanpercentile(paces, [5, 95]).clip(0.01).round(2).tolist()}
    warn(warnings)
    rows = [
        row for name, own in checks.items() for row in calibration_rows(name, own, thresholds[name])
    ]
    if options.form == "json":
        print(
            json.dumps({"legs": len(trials), "rows": rows, "settings": fit, "warnings": warnings})
        )
    else:
        print(render(rows, options.form))
        advice = yaml.safe_dump(fit, default_flow_style=None) if fit else "none\n"
        stream = sys.stdout if options.form == "table" else sys.stderr
        print(f"\n# Settings that fit these {len(trials)} legs:\n{advice}", end="", file=stream)
    if options.plot:
        from tacitsar_ros.report.calibration_chart import draw_calibration

        draw_calibration(checks, thresholds, settings.contact_radius, options.plot)
    return 0
