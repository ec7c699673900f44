"""`tacitsar replay`."""

import json
import sys
from pathlib import Path
from typing import Any

from tacitsar_ros.cli.output import complain, warn


def add_to(commands: Any) -> None:
    parser = commands.add_parser("replay", help="make a mission log's decisions again")
    parser.add_argument("log", metavar="LOG")
    parser.add_argument(
        "--plot",
        metavar="FILE",
        help="draw the mission; .gif animates it, and .html is a page for the debriefing",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON line a decision")
    parser.set_defaults(run=lambda options: show(options.log, options.plot, options.json))


def show(log: Path | str, plot: str | None, as_json: bool = False) -> int:
    from tacitsar_ros.formats.files import existing, inside
    from tacitsar_ros.formats.log.records import decision_values
    from tacitsar_ros.mission.decision import RULES
    from tacitsar_ros.runtime.replay import replay

    with inside(path := existing(log)):
        found = replay(path)
    warn(found.warnings)
    for each in found.decisions:
        where = "to ({:.6g}, {:.6g})".format(*each.path[-1]) if each.path else "holds"
        when = f"{each.time - found.decisions[0].time:6.0f} s"
        signal = f"{each.kind} '{each.signal}'" if each.signal else each.kind
        words = f"{when}  {each.state:11} {signal}, UAV {where}. {each.reason}"
        print(json.dumps(decision_values(each)) if as_json else words)
    if plot and Path(plot).suffix.lower() in (".html", ".htm"):
        from tacitsar_ros.report.debriefing import write_debriefing

        write_debriefing(found, Path(plot))
    elif plot:
        from tacitsar_ros.report.film import draw_replay

        draw_replay(found, Path(plot))
    for difference in found.differences:
        complain("differs", difference)
    for rules, count in found.not_remade.items():
        print(
            f"{count} decisions are shown as recorded, and were not made again: the log has "
            f"version {rules} of the rules, and this tacitsar has {RULES}.",
            file=sys.stderr if as_json else sys.stdout,
        )
    if not (found.differences or found.not_remade or as_json):
        print(f"All {len(found.decisions)} decisions follow from the logged inputs.")
    return 1 if found.differences else 0
