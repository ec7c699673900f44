"""`tacitsar example`."""

import argparse
import shutil
from pathlib import Path
from typing import Any

from tacitsar_ros.settings.errors import InvalidInput


def add_to(commands: Any) -> None:
    parser = commands.add_parser("example", help="write the examples to a folder")
    parser.add_argument("folder", metavar="FOLDER", nargs="?", default="examples")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros.formats.files import inside, replacing
    from tacitsar_ros.formats.scenario.examples import examples_folder

    source, folder = examples_folder(), Path(options.folder)
    found = (each for each in source.rglob("*") if each.is_file() and each.suffix != ".pyc")
    copies = {folder / each.relative_to(source): each for each in found}
    with inside(folder):
        for copy, original in copies.items():
            if copy.exists() and copy.read_bytes() != original.read_bytes():
                raise InvalidInput(
                    f"{copy.name} is there already and differs; choose another folder."
                )
        for copy, original in copies.items():
            if not copy.exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                with replacing(copy) as draft:
                    shutil.copyfile(original, draft)
    print(f"The examples are in {folder}. Try: tacitsar plan {folder / 'jacksboro.yaml'}")
    return 0
