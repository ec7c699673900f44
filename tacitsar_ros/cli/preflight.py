"""`tacitsar preflight`."""

import argparse
import time
from typing import Any

from tacitsar_ros.cli.options import checked
from tacitsar_ros.flight.settings import FlightSettings

_OPTIONS = ("connection", "baud", "target_system", "max_range", "max_height_error")
_LEAST_S, _MOST_S = 4.0, 15.0


def add_to(commands: Any) -> None:
    parser = commands.add_parser(
        "preflight", help="check PX4 and the terrain before a flight, over MAVLink"
    )
    parser.add_argument("scenario", metavar="SCENARIO")
    for name in _OPTIONS:
        spec = FlightSettings.specs()[name]
        meaning = f"as the bridge's parameter (default {spec.default})"
        parser.add_argument(
            "--" + name.replace("_", "-"),
            type=checked(spec.kind),
            default=spec.default,
            help=meaning,
        )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros.flight.preflight import as_text, preflight
    from tacitsar_ros.flight.px4.mavlink_link import PARAMETERS, MavlinkLink
    from tacitsar_ros.flight.sequence import FlightSequence
    from tacitsar_ros.flight.terrain_files import TerrainFiles
    from tacitsar_ros.formats.scenario.scenario_file import read_scenario
    from tacitsar_ros.motion.airspace import Airspace

    source = read_scenario(options.scenario)
    settings = FlightSettings(**{name: getattr(options, name) for name in _OPTIONS})
    files, link = (
        TerrainFiles(source.terrain, settings.max_range),
        MavlinkLink(settings, passive=True),
    )
    flight = FlightSequence(link, settings, source.briefing().sorties, files.earth, source.mission)
    vehicle, placement, began = link.vehicle, flight.placement, time.monotonic()
    # It never steps the flight, so it sends no setpoint and no command that changes anything.
    while (now := time.monotonic()) < began + _MOST_S:
        link.poll(now)
        placement.update(vehicle, flight.authority.hears(now, vehicle), Airspace())
        whole = len(link.parameters) == len(PARAMETERS) and vehicle.battery.charge is not None
        if now > began + _LEAST_S and whole and placement.home is not None:
            break
        time.sleep(0.02)
    link.close()
    if placement.home is not None:
        flight.navigator.set_airspace(airspace := files.airspace(placement.home))
        placement.update(vehicle, True, airspace)
    findings = preflight(flight, now)
    print(as_text(findings))
    return 0 if all(each.good for each in findings) else 1
