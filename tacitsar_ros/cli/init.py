"""`tacitsar init`."""

import argparse
from pathlib import Path
from typing import Any

from tacitsar_ros.cli.output import warn
from tacitsar_ros.settings.errors import InvalidInput


def add_to(commands: Any) -> None:
    parser = commands.add_parser("init", help="write a scenario to start from")
    parser.add_argument("elevation", metavar="ELEVATION")
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    parser.add_argument(
        "--at", nargs=2, metavar=("LAT", "LON"), help="where she is; default: the centre"
    )
    parser.add_argument("--land-cover", metavar="RASTER", default="", help="ESA WorldCover classes")
    parser.add_argument("--crs", default="", help="if the elevation names none, such as EPSG:32616")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros.formats.degrees import lat_lon
    from tacitsar_ros.formats.files import existing, write_text
    from tacitsar_ros.formats.first_scenario import first_scenario
    from tacitsar_ros.formats.terrain_settings import TerrainSettings

    output = Path(options.output) if options.output else None
    if output and output.exists():
        raise InvalidInput(f"{output} exists already; remove it, or choose another name.")
    existing(options.elevation)
    settings = TerrainSettings(
        elevation=options.elevation, land_cover=options.land_cover, crs=options.crs
    )
    near = lat_lon(options.at[0], options.at[1], "--at") if options.at else None
    warnings: list[str] = []
    text = first_scenario(settings.with_files(existing), near, output and output.parent, warnings)
    warn(dict.fromkeys(warnings))
    if output:
        write_text(output, text)
        text = f"Wrote {output}. Edit the positions, then run:\n"
        text += f"  tacitsar simulate {output} --closed-loop --plot rescue.gif\n"
    print(text, end="")
    return 0
