"""What `--closed-loop` adds to `tacitsar simulate` and `tacitsar evaluate`."""

import argparse
from dataclasses import replace
from typing import TYPE_CHECKING

from tacitsar_ros.cli.options import checked
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Number

if TYPE_CHECKING:
    from tacitsar_ros.mission.inputs import Briefing
    from tacitsar_ros.sim.closed_loop import Conditions

_SENSOR_RANGE_M = 150
_FLAGS = (
    ("misread", "SHARE", Number(0, 1), "of people, who misread the first signal (default 0.2)"),
    ("speed_error", "SHARE", Number(0, 0.9), "by which her speed may be off (default 0.3)"),
    ("noise", "M", Number(0, 1e4), "of a sighting (default 5)"),
    (
        "sensor_range",
        "M",
        Number(0, 1e5),
        f"default: the scenario's, or {_SENSOR_RANGE_M}; 0 is no limit",
    ),
)


def add_closed_loop(parser: argparse.ArgumentParser) -> "argparse._ArgumentGroup":
    group = parser.add_argument_group("closed loop")
    group.add_argument(
        "--closed-loop", action="store_true", help="play whole missions, not one plan"
    )
    for name, unit, kind, meaning in _FLAGS:
        group.add_argument(
            "--" + name.replace("_", "-"), type=checked(kind), metavar=unit, help=meaning
        )
    return group


def is_closed_loop(options: argparse.Namespace) -> bool:
    for name in (*(flag[0] for flag in _FLAGS), "log"):
        if getattr(options, name, None) is not None and not options.closed_loop:
            raise InvalidInput(f"--{name.replace('_', '-')} needs --closed-loop.")
    return bool(options.closed_loop)


def setting_of(
    options: argparse.Namespace, walkers: list[str] | None
) -> "tuple[Briefing, Conditions]":
    from tacitsar_ros.formats.scenario_file import read_scenario
    from tacitsar_ros.mission.inputs import Briefing
    from tacitsar_ros.sim.closed_loop import Conditions

    source, range_m = read_scenario(options.scenario), options.sensor_range
    mission = replace(
        source.mission,
        sensor_range=source.mission.sensor_range or _SENSOR_RANGE_M if range_m is None else range_m,
    )
    given = {name: getattr(options, name) for name in ("misread", "speed_error", "noise")}
    given |= {
        "walkers": walkers,
        "correlation_length": getattr(options, "correlation_length", None),
    }
    conditions = Conditions(**{name: value for name, value in given.items() if value is not None})
    return Briefing(source.scenario, mission, source.motion, source.gesture), conditions
