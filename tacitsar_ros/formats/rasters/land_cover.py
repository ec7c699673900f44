"""Reads a raster of land cover classes, and the tables that say what each class is."""

import math
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np
from rasterio.warp import Resampling

from tacitsar_ros.core.arrays import Array, Flags
from tacitsar_ros.core.terrain.frame import MAX_CELLS, Frame
from tacitsar_ros.core.terrain.graph import COST
from tacitsar_ros.formats.documents import keyed, read_document
from tacitsar_ros.formats.files import existing, inside
from tacitsar_ros.formats.rasters.raster import Raster, open_rasters
from tacitsar_ros.formats.rasters.tiles import name_of
from tacitsar_ros.formats.terrain_paths import paths_of
from tacitsar_ros.ground.cover import Cover, LandCover, Table, cover_of
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.ground.settings import LEGENDS, TerrainSettings
from tacitsar_ros.ground.surveying import without_gaps
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Flag, Number, is_sequence
from tacitsar_ros.settings.yaml_text import parse

_NAMES = {"worldcover": "ESA WorldCover", "nlcd": "NLCD", "corine": "CORINE"}
_CORINE_CLASSES = 44
_NO_DATA = 0
_FINEST = 4  # samples along a cell's side


def _rows(document: Any, uncertainty: float) -> Table:
    rows: Table = {}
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


@cache
def _legend(name: str, uncertainty: float) -> Table:
    path = Path(str(files("tacitsar_ros.ground")), f"legends/{name}.yaml")
    table = _rows(read_document(path, []), uncertainty)
    if name == "corine":
        table |= dict(enumerate(list(table.values())[:_CORINE_CLASSES], 1))
    return table


def read_table(source: str, uncertainty: float, warnings: list[str]) -> Table:
    """The user's classes. `source` is a file's path or a table's own text."""
    with inside("terrain.land_cover_table"):
        if not source or source.startswith("{"):
            return _rows(parse(source) if source else {}, uncertainty)
        path = existing(source)
        with inside(path):
            return _rows(read_document(path, warnings), uncertainty)


def _likeliest_legend(
    codes: set[int], own: Table, local: LocalFrame | None, projected: bool
) -> str:
    """Numbers collide: 90 is open marsh in WorldCover and wooded in NLCD. Each has its continent."""
    lat, lon = local.origin if local else (0.0, 0.0)
    names = ["worldcover"]
    if lat > 15 and not -50 < lon < 170:
        names.insert(0 if projected else 1, "nlcd")  # WorldCover comes in degrees
    elif lat > 26 and -35 < lon < 46 and (projected or max(codes) > 100):
        names.append("corine")
    known = {name: _legend(name, 0.0).keys() for name in names}
    return min(
        names, key=lambda name: (len(codes - known[name] - own.keys()), len(codes - known[name]))
    )


class LandCoverFile(LandCover):
    def __init__(
        self, settings: TerrainSettings, own: Table, local: LocalFrame | None, warnings: list[str]
    ) -> None:
        self._settings, self._own, self._local, self._warnings = settings, own, local, warnings
        self._paths = paths_of(settings.land_cover)
        with open_rasters(self._paths) as rasters:
            first = rasters[0]
            if (first.crs is None) != (local is None):
                cure = "add one to it" if local else "set terrain.crs for the elevation"
                raise InvalidInput(
                    f"it and the elevation must both have a coordinate system; {cure}."
                )
            if first.dataset.count >= 3:
                raise InvalidInput("it is a colour picture; give the raster of class numbers.")
            self.pixel_m = min(first.pixel_sides(local))
            self._is_projected = bool(first.crs and first.crs.is_projected)

    def read(self, frame: Frame, fine: Frame) -> tuple[Cover, Flags]:
        """The classes are read more finely than the frame, as far as the raster allows."""
        most = min(_FINEST, math.isqrt(MAX_CELLS // 2 // (frame.rows * frame.columns)))
        parts = max(1, min(math.ceil(frame.resolution / self.pixel_m - 0.01), most))
        split = Frame(
            frame.rows * parts, frame.columns * parts, frame.resolution / parts, frame.origin
        )
        with open_rasters(self._paths) as rasters:
            classes = self._onto(rasters, split, lambda _: None, Resampling.nearest)
            classes[~np.isfinite(classes)] = _NO_DATA
            table = self._table(set(np.unique(classes).tolist()))
            blocked = [code for code, row in table.items() if math.isinf(row[0])]

            def mark_water(values: Array) -> None:
                values[:] = np.where(
                    np.isnan(values), np.nan, without_gaps(np.isin(values, blocked))
                )

            is_finer = self.pixel_m < 0.99 * fine.resolution
            how = Resampling.max if is_finer else Resampling.nearest
            water = self._onto(rasters, fine, mark_water, how) > 0
        return cover_of(classes, parts, table), water

    def _onto(
        self, rasters: list[Raster], frame: Frame, clean: Callable[[Array], None], how: Resampling
    ) -> Array:
        found = np.full((frame.rows, frame.columns), np.nan, np.float32)
        for raster in rasters:
            for pixels in raster.under(self._local, frame, clean):
                pixels.onto(found, how)
        return found

    def _table(self, present: set[int]) -> Table:
        settings, own, name = self._settings, self._own, name_of(self._paths)
        legend = settings.land_cover_legend or _likeliest_legend(
            present, own, self._local, self._is_projected
        )
        listed = _legend(legend, settings.uncertainty)
        table, cure = listed | own, f"set terrain.land_cover_legend to one of {', '.join(LEGENDS)}"
        if strange := sorted(present - table.keys()):
            raise InvalidInput(
                f"class {strange[0]:g} is not in {_NAMES[legend]}; give its cost in "
                f"terrain.land_cover_table, or {cure}."
            )
        if present == {_NO_DATA}:
            raise InvalidInput("it has no data where the mission is; give the tile that covers it.")
        guessed = sorted(present - own.keys() - {_NO_DATA})
        doubtful = legend != "worldcover" or present - listed.keys()
        if guessed and doubtful and not settings.land_cover_legend:
            self._warnings.append(
                f"{name}: classes {', '.join(f'{code:g}' for code in guessed)} are read as "
                f"{_NAMES[legend]}'s; to be sure, {cure}."
            )
        if _NO_DATA in present:
            self._warnings.append(
                f"{name} has no data for some of the terrain; that is read as its class 0."
            )
        return table
