"""Arguments that several subcommands share."""

import argparse
from collections.abc import Callable
from typing import Any

from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Kind, Number


def checked(kind: Kind) -> Callable[[str], Any]:
    """An argparse type that reads a value as a scenario file would."""

    def read(text: str) -> Any:
        try:
            return kind.read(text, "the value")
        except InvalidInput as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


def add_seed(parser: argparse.ArgumentParser) -> None:
    kind = checked(Number(0, 2**53, whole=True))
    parser.add_argument("--seed", type=kind, default=0, help="draws the true people (default 0)")


def add_format(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(form="table")
    group = parser.add_mutually_exclusive_group()
    for form in ("csv", "json"):
        group.add_argument(
            f"--{form}", dest="form", action="store_const", const=form, help=f"print {form.upper()}"
        )
