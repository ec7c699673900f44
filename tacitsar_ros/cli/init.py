"""`tacitsar init`."""

import argparse
import re
from pathlib import Path
from typing import Any

from tacitsar_ros.cli.output import warn
from tacitsar_ros.settings.errors import InvalidInput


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
    parser.add_argument(
        "--land-cover", metavar="RASTER", default="", help="WorldCover, NLCD or CORINE"
    )
    parser.add_argument("--crs", default="", help="if the elevation names none, such as EPSG:32616")
    # Otherwise "-33.9,151.2" would pass for an option.
    parser._negative_number_matcher = re.compile(r"-\d")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros.formats.files import existing, is_file_name, write_text
    from tacitsar_ros.formats.scenario.first_scenario import first_scenario
    from tacitsar_ros.formats.terrain_paths import with_files
    from tacitsar_ros.ground.settings import TerrainSettings
    from tacitsar_ros.settings.coordinates import to_place

    output = Path(options.output) if options.output else None
    if output and output.exists():
        raise InvalidInput(f"{output} exists already; remove it, or choose another name.")
    words, rasters = options.at or [], options.elevation
    if not rasters:  # they may follow the words of --at
        rasters = [word for word in words if is_file_name(word)]
        words = [word for word in words if word not in rasters]
    if not rasters:
        raise InvalidInput("Name the elevation's file.")
    settings = TerrainSettings(elevation=rasters, land_cover=options.land_cover, crs=options.crs)
    near = to_place(" ".join(words), "--at") if words else None
    warnings: list[str] = []
    text = first_scenario(with_files(settings, existing), near, output and output.parent, warnings)
    warn(dict.fromkeys(warnings))
    if output:
        write_text(output, text)
        text = f"Wrote {output}. Edit the positions, then run:\n"
        text += f"  tacitsar simulate {output} --closed-loop --plot rescue.gif\n"
    print(text, end="")
    return 0
