"""Land cover: what it costs her, and where the UAV can neither see nor meet her."""

import math
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from rasterio.warp import Resampling

from tacitsar_ros.core.arrays import Flags, Floats
from tacitsar_ros.core.terrain.frame import MAX_CELLS, Frame
from tacitsar_ros.core.terrain.graph import COST
from tacitsar_ros.formats.documents import keyed, read_document
from tacitsar_ros.formats.files import existing, inside
from tacitsar_ros.formats.geography import LocalFrame
from tacitsar_ros.formats.raster import open_raster
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Flag, Number, is_sequence
from tacitsar_ros.settings.yaml_text import parse

DEFAULT_TABLE = Path(__file__).with_name("worldcover.yaml")
_NO_DATA = 0
_FINEST = 4  # samples along a cell's side


class Cover(NamedTuple):
    low: Floats
    high: Floats
    meet: Flags
    canopy: Flags


def _rows(document: Any, uncertainty: float) -> dict[int, tuple[float, ...]]:
    rows: dict[int, tuple[float, ...]] = {}
    for code, entry in keyed(document, "", None).items():
        given = keyed(entry, f"{code}.", ("name", "cost", "meet", "canopy"), ("cost",))
        low = high = math.inf
        if str(given["cost"]).strip().lower() != "blocked":
            low, high = COST.read(given["cost"], f"{code}.cost")
            high *= 1 if is_sequence(given["cost"]) else 1 + uncertainty
        canopy = Flag().read(given.get("canopy", False), f"{code}.canopy")
        meet = Flag().read(given.get("meet", not canopy), f"{code}.meet")
        rows[int(Number(0, 2**24, whole=True).read(code, "A class"))] = low, high, meet, canopy
    return rows


def read_table(
    source: str, uncertainty: float, warnings: list[str]
) -> dict[int, tuple[float, ...]]:
    """WorldCover's classes under those of `source`, which is a file's path or a table's own text."""
    table = _rows(read_document(DEFAULT_TABLE, warnings), uncertainty)
    with inside("terrain.land_cover_table"):
        if source.startswith("{"):
            table |= _rows(parse(source), uncertainty)
        elif source:
            path = existing(source)
            with inside(path):
                table |= _rows(read_document(path, warnings), uncertainty)
    return table


def read_cover(
    path: Path,
    table: dict[int, tuple[float, ...]],
    local: LocalFrame | None,
    frame: Frame,
    warnings: list[str],
) -> Cover:
    """Each cell sums up the pixels in it, so that a river one pixel wide stays closed."""
    with open_raster(path) as raster:
        if (raster.crs is None) != (local is None):
            raise InvalidInput("it and the elevation must both have a coordinate system; add one.")
        if raster.dataset.count >= 3:
            raise InvalidInput("it is a colour picture; give the raster of class numbers.")
        parts = math.ceil(frame.resolution / min(raster.pixel_sides(local)) - 0.01)
        parts = max(
            1, min(parts, _FINEST, math.isqrt(MAX_CELLS // 2 // (frame.rows * frame.columns)))
        )
        fine = Frame(
            frame.rows * parts, frame.columns * parts, frame.resolution / parts, frame.origin
        )
        classes = raster.resample(local, fine, np.isinf, Resampling.nearest)
        classes = np.nan_to_num(classes, nan=_NO_DATA)
        codes = np.unique(classes)
        if strange := [code for code in codes.tolist() if code not in table]:
            raise InvalidInput(
                f"class {strange[0]:g} is not in ESA WorldCover; give its cost in "
                "terrain.land_cover_table."
            )
        if codes.tolist() == [_NO_DATA]:
            raise InvalidInput("it has no data where the mission is; give the tile that covers it.")
    if _NO_DATA in codes:
        warnings.append(f"{path} has no data for some of the terrain; that is read as its class 0.")
    kinds = np.searchsorted(codes, classes).reshape(frame.rows, parts, frame.columns, parts)
    low, high, meet, canopy = np.array([table[code] for code in codes.tolist()]).T

    def mean(values: Any) -> Any:
        return values.astype(float)[kinds].mean(axis=(1, 3))

    blocked = np.isinf(low)
    dry = np.maximum(mean(~blocked), 1e-9)
    # Her steps join the cells' centres, so whatever lies on those lines closes a cell.
    closed = blocked[kinds[:, parts // 2]].any(axis=2) | blocked[kinds[..., parts // 2]].any(axis=1)
    low, high = (np.where(closed, np.inf, mean(np.where(blocked, 0, c)) / dry) for c in (low, high))
    return Cover(low, high, mean(meet * ~blocked) == 1, mean(canopy) >= 0.5)
