"""`tacitsar step`."""

import argparse
import json
import sys
from typing import TYPE_CHECKING, Any

from tacitsar_ros.cli.output import warn
from tacitsar_ros.settings.errors import InvalidInput, TacitsarError

if TYPE_CHECKING:
    from tacitsar_ros import Guidance


def add_to(commands: Any) -> None:
    parser = commands.add_parser("step", help="run a mission in lockstep, on lines of JSON")
    parser.add_argument("scenario", metavar="SCENARIO")
    parser.add_argument("--log", metavar="FILE", help="append the mission log to this")
    parser.set_defaults(run=run)


def _arguments(line: bytes) -> dict[str, Any]:
    from tacitsar_ros.formats.documents import keyed

    try:
        document = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"The line is not valid JSON ({error}).") from None
    if not isinstance(document, dict):
        raise InvalidInput("The line must be a JSON object, with time, uav and rescuee.")
    optional = "rescuee", "flight_time", "command", "home", "in_control"
    given = keyed(document, "", ("time", "uav", *optional), ("time", "uav"))
    if given.get("in_control") is None:
        given["in_control"] = True
    for who, axes in (("uav", "xyz"), ("rescuee", "xy"), ("home", "xy")):
        if given.get(who) is not None:
            at = keyed(given[who], f"{who}.", tuple("xyz"), axes)
            given[who] = [at[axis] for axis in axes]
    return given


def _record(answer: "Guidance") -> dict[str, Any]:
    signal = {key: value for key, value in vars(answer.signal).items() if value is not None}
    found: dict[str, Any] = {
        "state": answer.state,
        "reason": answer.reason,
        "signal": signal,
        "path": answer.path,
    }
    if answer.ground_team:
        found["ground_team"] = dict(
            zip("xy", answer.ground_team, strict=True), path=answer.ground_route
        )
    return found


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros import Mission

    mission = Mission(options.scenario, log=options.log)
    warned: tuple[str, ...] = ()
    for line in sys.stdin.buffer:
        try:
            answer = mission.step(**_arguments(line))
        except TacitsarError as error:
            print(json.dumps({"error": str(error)}), flush=True)
            continue
        warn(each for each in answer.warnings if each not in warned)
        warned = answer.warnings
        print(json.dumps(_record(answer)), flush=True)
    return 0
