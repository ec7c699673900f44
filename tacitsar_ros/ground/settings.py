"""How maps and elevation models become costs."""

from dataclasses import dataclass
from typing import Any, ClassVar

from tacitsar_ros.settings.coordinates import Angle
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Choice, Flag, Number, Several, Text

FILES = ("elevation", "land_cover", "land_cover_table", "trails", "no_fly", "meeting_areas")
LEGENDS = ("worldcover", "nlcd", "corine")


@dataclass(frozen=True)
class Tiles:
    def read(self, value: Any, key: str) -> str | tuple[str, ...]:
        names = Several(Text(), 256).read(value, key)
        return names if len(names) > 1 else str(names[0])

    def __str__(self) -> str:
        return "a path, or a list of them"


@dataclass(frozen=True, kw_only=True)
class TerrainSettings(Section):
    prefix: ClassVar[str] = "terrain."

    elevation: str | tuple[str, ...] = setting(
        "",
        Tiles(),
        "An elevation raster, its tiles, or a zip of them. A node then reads it itself.",
    )
    elevation_unit: str | None = setting(
        None, Choice(("m", "ft")), "Of its heights. auto: what the raster says."
    )
    crs: str = setting("", Text(), "Its coordinate system, such as EPSG:32616, if it names none.")
    level_is_water: bool | None = setting(
        None, Flag(), "Take exactly level hollows for lakes. auto: if there is no `land_cover`."
    )
    land_cover: str | tuple[str, ...] = setting("", Tiles(), "Likewise, of land cover classes.")
    land_cover_legend: str | None = setting(
        None,
        Choice(LEGENDS),
        "Whose class numbers those are. auto: told from the numbers and the place.",
    )
    land_cover_table: str = setting("", Text(), "A YAML file of classes, over the legend's.")
    trails: str = setting("", Text(), "A file of lines.")
    no_fly: str = setting("", Text(), "A file of polygons or circles, or a geofence.")
    meeting_areas: str = setting(
        "",
        Text(),
        "A file of roads, points or areas where they can meet, whatever the slope and cover.",
    )
    trail_cost: float = setting(
        0.6, Number(0.01, 100), "What a trail counts for when she picks her way; open ground is 1."
    )
    trail_time: float = setting(
        1.0, Number(0.01, 100), "Her time on a trail, over that on open ground of the same slope."
    )
    origin_lat: float | None = setting(
        None,
        Angle("ns", 89),
        "The map frame's origin. auto: the raster's south-west corner, or PX4's local origin.",
        "degrees",
        "origin.lat",
    )
    origin_lon: float | None = setting(None, Angle("ew", 180), "Likewise.", "degrees", "origin.lon")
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
