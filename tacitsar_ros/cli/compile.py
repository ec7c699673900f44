"""`tacitsar compile`, and what the other commands say if they must compile."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tacitsar_ros.core import compiling
from tacitsar_ros.settings.errors import InvalidInput


def add_to(commands: Any) -> None:
    parser = commands.add_parser("compile", help="compile the kernels now, and not in the field")
    parser.set_defaults(run=run)


@contextmanager
def showing_progress() -> Iterator[None]:
    names: list[str] = []

    def tell(name: str) -> None:
        if not names:
            print("Compiling the kernels, which is needed once:", file=sys.stderr)
        names.append(name)
        print(f"  {len(names)}. {name.strip('_')}", file=sys.stderr, flush=True)

    with compiling.reported_to(tell):
        yield


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros.core.game.warm_up import warm_up
    from tacitsar_ros.core.search.kernel_cache import install

    warm_up()
    if (folder := install()) is None:
        raise InvalidInput("No folder could keep the kernels; name one in NUMBA_CACHE_DIR.")
    print(f"The kernels are in {folder}.")
    return 0
