"""Terrain that is written out in the scenario itself: rows of characters, or a list of edges."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from tacitsar_ros.core.terrain.frame import check_cells
from tacitsar_ros.core.terrain.graph import COST, Graph
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.formats.documents import keyed
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Flag, Interval, shown


def _cost(value: Any, key: str) -> Interval | None:
    if value is None or (isinstance(value, str) and value.strip().lower() == "blocked"):
        return None
    return COST.read(value, key)


def _legend(legend: Any) -> dict[str, tuple[float, ...]]:
    """Each character's low and high cost for her, the same for the UAV, and whether they meet."""
    if not isinstance(legend, dict) or not legend:
        raise InvalidInput(
            "terrain.legend must say what each character costs, as '.': {rescuee: 1}."
        )
    found: dict[str, tuple[float, ...]] = {}
    for character, entry in legend.items():
        where = f"terrain.legend.'{character}'."
        if len(character) != 1:
            raise InvalidInput(f"{where[:-1]}: a key is one character, in quotes.")
        values = keyed(entry, where, ("rescuee", "uav", "meet"))
        for who in ("rescuee", "uav"):
            if values.setdefault(who, 1) is None:
                raise InvalidInput(f"{where}{who} is empty; give a cost, or 'blocked'.")
        walk, flight = (
            _cost(values[who], where + who) or (math.inf,) * 2 for who in ("rescuee", "uav")
        )
        found[character] = (*walk, *flight, Flag().read(values.get("meet", True), where + "meet"))
    return found


def read_cells(cells: Any, legend: Any, settings: TerrainSettings) -> Grid:
    """Read rows of characters, the northern one first."""
    kinds = _legend(legend)
    lines = cells if isinstance(cells, list) else str(cells).split("\n")
    rows = [str(line) if " " in kinds else str(line).strip() for line in lines]
    rows = [row for row in rows if row]
    check_cells(len(rows[0]) if rows else 0, len(rows), "terrain.cells")
    for number, row in enumerate(rows, 1):
        if strange := set(row) - kinds.keys():
            hint = " Start the block with 'cells: |'." if " " in strange and len(rows) == 1 else ""
            raise InvalidInput(
                f"terrain.cells: row {number} has {min(strange)!r}; add it to terrain.legend.{hint}"
            )
        if len(row) != len(rows[0]):
            raise InvalidInput(
                f"terrain.cells: row {number} has {len(row)} cells, but row 1 has {len(rows[0])}."
            )
    characters = sorted(kinds)
    codes = np.frombuffer("".join(rows[::-1]).encode("utf-32-le"), np.uint32).reshape(len(rows), -1)
    kind = np.searchsorted([ord(character) for character in characters], codes)
    table = np.array([kinds[character] for character in characters]).T
    return Grid(
        (table[0][kind], table[1][kind]),
        (table[2][kind], table[3][kind]),
        meet=table[4][kind] > 0,
        resolution=settings.resolution or 1.0,
        neighbours=settings.neighbours or 4,
    )


def node_name(value: Any, key: str) -> Hashable:
    """A node's name; 7 and "7" are the same node."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InvalidInput(f"{key}: expected a node's name, but got {shown(value)}.")
    text = str(value).strip()
    whole = len(text) < 19 and text.removeprefix("-").isdecimal() and str(int(text)) == text
    return int(text) if whole else text


def read_graph(edges: Any, positions: Any, no_meeting: Any) -> Graph:
    """Read a list of directed edges."""
    if not isinstance(edges, list):
        raise InvalidInput("terrain.graph must be a list of {from, to, rescuee, uav}.")
    if not isinstance(positions or {}, dict) or not isinstance(no_meeting or [], list):
        raise InvalidInput(
            "terrain.positions maps nodes to [x, y]; terrain.no_meeting lists nodes."
        )
    listed = []
    for number, edge in enumerate(edges, 1):
        where = f"terrain.graph[{number}]."
        values = keyed(edge, where, ("from", "to", "rescuee", "uav"), ("from", "to"))
        tail, head = (node_name(values[end], where + end) for end in ("from", "to"))
        walk, flight = (_cost(values.get(who), where + who) for who in ("rescuee", "uav"))
        listed.append((tail, head, walk, flight))
    return Graph(
        listed,
        no_meeting=[node_name(name, "terrain.no_meeting") for name in no_meeting or []],
        positions={
            node_name(name, "terrain.positions"): at for name, at in (positions or {}).items()
        },
    )
