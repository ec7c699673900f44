"""A replayed mission as one page that needs no network."""

import base64
import io
import json
import math
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.formats.files import write_text
from tacitsar_ros.mission.decision import Decision
from tacitsar_ros.report.backdrop import draw_compass, draw_ground
from tacitsar_ros.runtime.replay import Replay
from tacitsar_ros.settings.errors import InvalidInput


def _backdrop(grid: Grid, points: Floats) -> dict[str, Any]:
    """A square picture of the ground around some points."""
    side = max(1.3 * float(np.ptp(points, axis=0).max()), 8 * grid.frame.resolution)
    west, south = (points.min(axis=0) + points.max(axis=0) - side) / 2
    figure, picture = Figure(figsize=(8, 8), dpi=110), io.BytesIO()
    axes = figure.add_axes((0, 0, 1, 1))
    legend = draw_ground(axes, grid)
    axes.set(xlim=(west, west + side), ylim=(south, south + side))
    axes.set_axis_off()
    draw_compass(axes)
    figure.savefig(picture, format="png", metadata={"Software": None})
    return {
        "picture": "data:image/png;base64," + base64.b64encode(picture.getvalue()).decode(),
        "view": [west, south, side],
        "legend": [[each.get_label(), to_hex(each.get_facecolor(), True)] for each in legend],
    }


def _gist(decision: Decision) -> object:
    return decision.state, decision.reason, decision.kind, decision.signal, decision.showing


def write_debriefing(replay: Replay, path: Path) -> None:
    """Decisions that only move the UAV on are seen in its track, and are not listed."""
    if not replay.moments or replay.briefing is None:
        raise InvalidInput("The log holds no decision to draw.")
    scenario, grid, began = replay.briefing.scenario, replay.briefing.grid, replay.moments[0].time
    listed: list[dict[str, Any]] = []
    moments, last = [], None
    for each in replay.moments:
        decision, time = each.decision, round(each.time - began, 1)
        if last != (last := _gist(decision)):
            listed.append(
                {"time": time}
                | {key: getattr(decision, key) for key in ("state", "kind", "signal", "reason")}
            )
        places = {"uav": each.uav[:2], "her": each.her, "meeting": decision.rendezvous}
        moments.append(
            {key: at and np.round(at, 1).tolist() for key, at in places.items()}
            | {"time": time, "decision": len(listed) - 1}
            | {"left": round(each.flight_time) if math.isfinite(each.flight_time) else None}
        )
    used = [
        at
        for name, at in scenario.landmarks.items()
        if any(name == each["signal"] for each in listed)
    ]
    seen = [each[key] for each in moments for key in ("uav", "her", "meeting") if each[key]]
    data = _backdrop(grid, np.array([*seen, *used])) | {
        "moments": moments,
        "decisions": listed,
        "landmarks": [[name, *map(float, at)] for name, at in scenario.landmarks.items()],
        "radius": scenario.settings.contact_radius,
    }
    # With no "<" in it, no name can end the script that holds it.
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    page = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    write_text(path, page.replace("MISSION_DATA", text))
