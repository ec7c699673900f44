"""`tacitsar sweep`."""

import argparse
from typing import Any

from tacitsar_ros.cli.options import add_format, checked
from tacitsar_ros.cli.output import warn
from tacitsar_ros.settings.values import Number


def add_to(commands: Any) -> None:
    parser = commands.add_parser(
        "sweep", help="show where the signal switches with the UAV's speed"
    )
    parser.add_argument("scenario", metavar="SCENARIO")
    parser.add_argument(
        "--ratios",
        nargs="+",
        type=checked(Number(0.01, 1000)),
        default=[step / 10 for step in range(10, 41)],
        metavar="RATIO",
        help="the UAV's speed over her fastest (default: 1 to 4 in tenths)",
    )
    parser.add_argument("--plot", metavar="FILE", help="draw each signal's cost")
    add_format(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros import load_scenario
    from tacitsar_ros.report.tables import render
    from tacitsar_ros.sim.sweep import sweep

    plans = list(sweep(load_scenario(options.scenario), sorted(options.ratios)))
    warn(plans[0][1].warnings)
    rows = [
        {
            "ratio": ratio,
            "signal": plan.signal,
            "switched": plan.signal != before.signal,
            "cost": plan.cost,
            "rendezvous": str(plan.rendezvous),
        }
        for (_, before), (ratio, plan) in zip([plans[0], *plans], plans, strict=False)
    ]
    if options.plot:
        from tacitsar_ros.report.sweep_chart import draw_sweep

        draw_sweep(plans, options.plot)
    print(render(rows, options.form))
    return 0
