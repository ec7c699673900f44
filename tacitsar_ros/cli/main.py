"""Parses the command line, and turns failures into messages."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Sequence

from tacitsar_ros import __version__
from tacitsar_ros.cli import (
    calibrate,
    compile,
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

_COMMANDS = (
    *(compile, example, init, plan, simulate, evaluate, calibrate),
    *(sweep, step, preflight, replay, world),
)


def main(arguments: Sequence[str] | None = None) -> int:
    # The libraries make some 300,000 lasting objects, and sweeping them takes longer than a plan.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    parser = argparse.ArgumentParser(
        "tacitsar", description="Choose the landmark to signal, and where the UAV meets her."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in _COMMANDS:
        command.add_to(commands)
    options = parser.parse_args(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with compile.showing_progress():
            status: int = options.run(options)
        sys.stdout.flush()
    except TacitsarError as error:
        complain("error", error)
        return FAILED
    except MemoryError:
        complain("error", "Out of memory; use a coarser terrain.resolution.")
        return FAILED
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
