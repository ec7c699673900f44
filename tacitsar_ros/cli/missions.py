"""What `--closed-loop` adds to `tacitsar simulate` and `tacitsar evaluate`."""

import argparse
from dataclasses import replace
from typing import TYPE_CHECKING

from tacitsar_ros.cli.options import checked
from tacitsar_ros.core.settings import HUMAN, WALKERS
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Number

if TYPE_CHECKING:
    from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile
    from tacitsar_ros.mission.inputs import Briefing
    from tacitsar_ros.sim.trial import Conditions

_SENSOR_RANGE_M, _FLIGHT_TIME_S = 150, 1500
_STRANGERS = "stranger", "hurried", "hurt", "turns_back"
PEOPLE = (*WALKERS, *_STRANGERS)
_FLAGS = (
    (
        "misread",
        "SHARE",
        Number(0, 1),
        "of people, who ignore or misread the first signal (default 0.2)",
    ),
    ("speed_error", "SHARE", Number(0, 0.9), "by which her speed may be off (default 0.3)"),
    ("noise", "M", Number(0, 1e4), "of a sighting (default 5)"),
    (
        "sensor_range",
        "M",
        Number(0, 1e5),
        f"default: the scenario's, or {_SENSOR_RANGE_M}; 0 is no limit",
    ),
    (
        "flight_time",
        "S",
        Number(0, 1e7),
        f"default: the scenario's, or {_FLIGHT_TIME_S}; 0 is no limit",
    ),
    ("flights", "N", Number(1, 20, whole=True), "at the most, each on a fresh battery (default 1)"),
    ("swap_time", "S", Number(0, 1e4), "on the ground between two flights (default 180)"),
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


def is_closed_loop(
    options: argparse.Namespace, source: "ScenarioFile", walkers: list[str] | None
) -> bool:
    """A scenario with no landmarks has no single plan, so it always is."""
    if options.closed_loop or not source.scenario.landmarks:
        if HUMAN in (walkers or ()):
            raise InvalidInput(
                "The walker 'human' is for one plan; in closed loop, use 'stranger'."
            )
        return True
    for name in (*(flag[0] for flag in _FLAGS), "log", "mode"):
        if getattr(options, name, None) is not None:
            raise InvalidInput(f"--{name.replace('_', '-')} needs --closed-loop.")
    for name in walkers or ():
        if name in _STRANGERS:
            raise InvalidInput(f"The walker '{name}' needs --closed-loop.")
    return False


def setting_of(
    options: argparse.Namespace, source: "ScenarioFile", walkers: list[str] | None
) -> "tuple[Briefing, Conditions]":
    from tacitsar_ros.sim.trial import Conditions

    own = source.mission
    mission = replace(
        own,
        sensor_range=own.sensor_range or _SENSOR_RANGE_M,
        flight_time=own.flight_time or _FLIGHT_TIME_S,
        auto_start=True,
    )
    chosen = {
        name: getattr(options, name, None) for name in ("sensor_range", "flight_time", "mode")
    }
    mission = replace(
        mission, **{name: value for name, value in chosen.items() if value is not None}
    )
    swaps = (options.flights or 1) > 1
    if swaps and not mission.flight_time:
        raise InvalidInput("--flights needs a battery that runs down; give --flight-time above 0.")
    if options.swap_time is not None and not swaps:
        raise InvalidInput("--swap-time needs --flights of 2 or more.")
    names = "misread", "speed_error", "noise", "flights"
    given = {name: getattr(options, name) for name in names}
    given |= {
        "swap_s": options.swap_time,
        "walkers": walkers,
        "correlation_length": getattr(options, "correlation_length", None),
    }
    conditions = Conditions(**{name: value for name, value in given.items() if value is not None})
    return replace(source.briefing(), mission=mission, flown=True), conditions
