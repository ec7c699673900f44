"""How maps and elevation models become costs."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar

from tacitsar_ros.formats.files import inside
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Choice, Number, Text

FILES = ("elevation", "land_cover", "land_cover_table", "trails", "no_fly", "meeting_areas")


@dataclass(frozen=True, kw_only=True)
class TerrainSettings(Section):
    prefix: ClassVar[str] = "terrain."

    elevation: str = setting("", Text(), "An elevation raster, which a node then reads itself.")
    elevation_unit: str | None = setting(
        None, Choice(("m", "ft")), "Of its heights. auto: what the raster says."
    )
    crs: str = setting("", Text(), "Its coordinate system, such as EPSG:32616, if it names none.")
    land_cover: str = setting("", Text(), "A raster of land cover classes.")
    land_cover_table: str = setting("", Text(), "A YAML file of classes, over ESA WorldCover's.")
    trails: str = setting("", Text(), "A GeoJSON file of lines.")
    no_fly: str = setting("", Text(), "A GeoJSON file of polygons.")
    meeting_areas: str = setting(
        "",
        Text(),
        "A GeoJSON file of roads, points or areas where they can meet, whatever the slope and cover.",
    )
    trail_cost: float = setting(0.6, Number(0.01, 100), "Of a level trail; Tobler's figure.")
    origin_lat: float | None = setting(
        None,
        Number(-89, 89),
        "The map frame's origin. auto: the raster's south-west corner, or PX4's local origin.",
        "degrees",
        "origin.lat",
    )
    origin_lon: float | None = setting(
        None, Number(-180, 180), "Likewise.", "degrees", "origin.lon"
    )
    origin_alt: float | None = setting(
        None,
        Number(-500, 9000),
        "Height of z = 0 above sea level. With `elevation`, auto is 0.",
        "m",
        "origin.alt",
    )
    neighbours: int | None = setting(
        None, Choice((4, 8)), "Steps from a cell. auto: 4 on `cells`, otherwise 8."
    )
    resolution: float | None = setting(
        None,
        Number(1e-4, 1e5),
        "A cell's side. auto: 1 on `cells`; on `elevation`, it follows from the raster and the mission.",
        "m",
    )
    uncertainty: float = setting(
        0.25, Number(0, 100), "Each cost c stands for c to c (1 + uncertainty)."
    )
    max_cost: float = setting(5.0, Number(1, 1e6), "The cost of occupancy 98; that of 0 is 1.")
    unknown: str = setting(
        "uncertain",
        Choice(("uncertain", "blocked", "free")),
        "What an unknown map cell is; `uncertain` gives it the whole range of costs.",
    )
    max_meeting_slope: float | None = setting(
        None,
        Number(0, 90),
        "They cannot meet on steeper ground. auto: 10; but with `meeting_areas` and no landmarks, "
        "they meet only in those areas.",
        "degrees",
    )
    max_walking_slope: float = setting(
        40.0, Number(1, 75), "Steeper ground is closed to her.", "degrees"
    )

    @property
    def origin(self) -> tuple[float, float] | None:
        """The origin's latitude and longitude, if they are given."""
        if self.origin_lat is None and self.origin_lon is None:
            return None
        if self.origin_lat is None or self.origin_lon is None:
            raise InvalidInput("terrain.origin needs both lat and lon.")
        return self.origin_lat, self.origin_lon

    def with_files(self, find: Callable[[str], Path]) -> "TerrainSettings":
        """The same, with the full path of each file."""
        found: dict[str, Any] = {}
        for key in FILES:
            if (name := getattr(self, key)) and not self.elevation:
                raise InvalidInput(
                    f"terrain.{key} needs terrain.elevation; add that, or remove it."
                )
            if name and not name.startswith("{"):
                with inside(f"terrain.{key}"):
                    found[key] = os.path.abspath(find(name))
        return replace(self, **found)
