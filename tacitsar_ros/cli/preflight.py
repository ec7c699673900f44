"""`tacitsar preflight`."""

import argparse
import time
from typing import TYPE_CHECKING, Any

from tacitsar_ros.cli.options import checked
from tacitsar_ros.flight.settings import FlightSettings

if TYPE_CHECKING:
    from tacitsar_ros.mission.inputs import Briefing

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


def _places(briefing: "Briefing") -> list[tuple[float, float]]:
    """Where this rescue may take the UAV."""
    scenario, grid = briefing.scenario, briefing.grid
    places = [scenario.uav.at, scenario.rescuee.at, *scenario.landmarks.values()]
    if briefing.mission.meeting_place:
        places += zip(*grid.xy(grid.meet.nonzero()[0]), strict=True)
    return [(float(each[0]), float(each[1])) for each in places]


def run(options: argparse.Namespace) -> int:
    from tacitsar_ros.flight.preflight import as_text, preflight
    from tacitsar_ros.flight.px4.mavlink_link import MavlinkLink
    from tacitsar_ros.flight.sequence import FlightSequence
    from tacitsar_ros.flight.terrain_files import TerrainFiles
    from tacitsar_ros.formats.scenario.scenario_file import read_scenario
    from tacitsar_ros.motion.airspace import Airspace

    source = read_scenario(options.scenario)
    briefing = source.briefing()
    settings = FlightSettings(**{name: getattr(options, name) for name in _OPTIONS})
    files, link = (
        TerrainFiles(source.terrain, settings.max_range),
        MavlinkLink(settings, passive=True),
    )
    flight = FlightSequence(link, settings, briefing.sorties, files.earth, source.mission)
    vehicle, placement, began = link.vehicle, flight.placement, time.monotonic()
    # It never steps the flight, so it sends no setpoint and no command that changes anything.
    while (now := time.monotonic()) < began + _MOST_S:
        link.poll(now)
        placement.update(vehicle, flight.authority.hears(now, vehicle), Airspace())
        whole = link.has_all_parameters and vehicle.battery.charge is not None
        if now > began + _LEAST_S and whole and placement.home is not None:
            break
        time.sleep(0.02)
    link.close()
    if placement.home is not None:
        flight.navigator.set_airspace(airspace := files.airspace(placement.home))
        placement.update(vehicle, True, airspace)
    findings = preflight(flight, now, _places(briefing))
    print(as_text(findings))
    if briefing.mode == "guide" and not source.mission.meeting_place:
        print("Where she will be led is not checked; give mission.meeting_place to include it.")
    return 0 if all(each.good for each in findings) else 1
