"""`tacitsar init`."""

import argparse
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tacitsar_ros.alerts.alert import Severity, in_words
from tacitsar_ros.cli.output import warn
from tacitsar_ros.settings.errors import InvalidInput

if TYPE_CHECKING:
    from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile


def add_to(commands: Any) -> None:
    parser = commands.add_parser("init", help="write a scenario to start from")
    parser.add_argument("elevation", nargs="*", metavar="ELEVATION", help="one or more tiles")
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    parser.add_argument(
        "--at",
        nargs="+",
        metavar="PLACE",
        help="where she is, in degrees, UTM or USNG/MGRS; default: the centre",
    )
    for flag, meaning in (
        ("--meet", "where she is to be led; default: any flat, open place"),
        ("--launch", "where the UAV starts and ends; default: beside her"),
    ):
        parser.add_argument(flag, nargs="+", metavar="PLACE", help=meaning)
    parser.add_argument(
        "--land-cover", metavar="RASTER", default="", help="WorldCover, NLCD or CORINE"
    )
    parser.add_argument("--crs", default="", help="if the elevation names none, such as EPSG:32616")
    # Otherwise "-33.9,151.2" would pass for an option.
    parser._negative_number_matcher = re.compile(r"-\d")
    parser.set_defaults(run=run)


def _in_flags(message: str) -> str:
    """There is no scenario yet in which to set a key."""
    message = re.sub(r"set terrain\.crs:?", "give --crs", message)
    return message.replace("mission.meeting_place", "--meet")


def _why_not_led(source: "ScenarioFile") -> str:
    from tacitsar_ros.runtime.proposal import assess_before_launch

    try:
        findings = assess_before_launch(source.briefing()).findings
    except InvalidInput as error:
        return str(error)
    return in_words(each for each in findings if each.code.row.severity is Severity.ERROR)


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros.formats.files import existing, is_file_name, write_text
    from tacitsar_ros.formats.scenario.first_scenario import Places, first_scenario
    from tacitsar_ros.formats.terrain_paths import with_files
    from tacitsar_ros.ground.settings import TerrainSettings
    from tacitsar_ros.settings.coordinates import to_place

    output = Path(options.output) if options.output else None
    if output and output.exists():
        raise InvalidInput(f"{output} exists already; remove it, or choose another name.")
    given = {f"--{key}": getattr(options, key) or [] for key in ("at", "meet", "launch")}
    # They may follow the words of a place.
    rasters: Any = options.elevation or [
        word for words in given.values() for word in words if is_file_name(word)
    ]
    if not rasters:
        raise InvalidInput("Name the elevation's file.")
    settings = TerrainSettings(elevation=rasters, land_cover=options.land_cover, crs=options.crs)
    texts = {flag: " ".join(w for w in words if w not in rasters) for flag, words in given.items()}
    places = Places(*(to_place(text, flag) if text else None for flag, text in texts.items()))
    try:
        text, source = first_scenario(with_files(settings, existing), places, output)
    except InvalidInput as error:
        raise InvalidInput(_in_flags(str(error))) from error
    warn(source.scenario.warnings)
    if why := _why_not_led(source):
        warn([f"As this scenario stands, she cannot be led. {why}"])
    if output:
        write_text(output, text)
        text = f"Wrote {output}. Check its places and its settings, then get the briefing:\n"
        text += f"  tacitsar plan {output} --plot briefing.png\n"
    print(text, end="")
    return 0
