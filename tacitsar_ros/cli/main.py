"""Parses the command line, and turns failures into messages."""

import argparse
import os
import sys
from collections.abc import Sequence

from tacitsar_ros import __version__
from tacitsar_ros.cli import (
    evaluate,
    example,
    init,
    plan,
    preflight,
    replay,
    simulate,
    step,
    sweep,
    world,
)
from tacitsar_ros.cli.output import FAILED, complain
from tacitsar_ros.settings.errors import TacitsarError


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        "tacitsar", description="Choose the landmark to signal, and where the UAV meets her."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (example, init, plan, simulate, evaluate, sweep, step, preflight, replay, world):
        command.add_to(commands)
    options = parser.parse_args(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except TacitsarError as error:
        complain("error", error)
        return FAILED
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
