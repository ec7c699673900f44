"""Where a grid's cells lie in the map frame."""

import math
from dataclasses import dataclass
from typing import Any, Protocol

from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Number, to_number, to_numbers

MAX_CELLS = 2**26  # 8192 x 8192


class Georeference(Protocol):
    """Converts between the map frame and WGS 84, for numbers and arrays alike."""

    def to_lat_lon(self, x: Any, y: Any) -> tuple[Any, Any]: ...

    def to_xy(self, lat: Any, lon: Any) -> tuple[Any, Any]: ...


def check_cells(columns: float, rows: float, what: str) -> None:
    """Refuse a grid that is empty or too large, before any memory is set aside for it."""
    if columns < 1 or rows < 1:
        raise InvalidInput(f"{what} has no cells.")
    if (columns + 2) * (rows + 2) > MAX_CELLS * 1.001:
        raise InvalidInput(
            f"{what} has {columns:.0f} x {rows:.0f} cells, and the limit is {MAX_CELLS:,}; "
            "crop it or use a coarser resolution."
        )


@dataclass(frozen=True)
class Frame:
    """A grid's shape and pose. The origin is the outer corner of row 0, column 0."""

    rows: int
    columns: int
    resolution: float = 1.0
    origin: tuple[float, ...] = (0.0, 0.0)
    yaw: float = 0.0

    def __post_init__(self) -> None:
        check_cells(self.columns, self.rows, "The map")
        object.__setattr__(
            self, "resolution", Number(1e-4, 1e5).read(self.resolution, "resolution")
        )
        object.__setattr__(self, "origin", to_numbers(self.origin, "origin", 2, "[x, y]"))
        object.__setattr__(self, "yaw", to_number(self.yaw, "origin's yaw"))

    @property
    def extent(self) -> float:
        """The longer side, in metres."""
        return max(self.rows, self.columns) * self.resolution

    def to_map(self, column: Any, row: Any) -> tuple[Any, Any]:
        """Convert grid coordinates, in which a cell's centre is at a half, to metres."""
        cos, sin = math.cos(self.yaw) * self.resolution, math.sin(self.yaw) * self.resolution
        return self.origin[0] + cos * column - sin * row, self.origin[1] + sin * column + cos * row

    def to_grid(self, x: Any, y: Any) -> tuple[Any, Any]:
        """Convert metres to a column and row; their floors name the cell."""
        east, north = x - self.origin[0], y - self.origin[1]
        cos, sin = math.cos(self.yaw), math.sin(self.yaw)
        # The nudge keeps a point on a cell's lower edge, such as 0.3 at 0.1 m, in that cell.
        column, row = cos * east + sin * north, cos * north - sin * east
        return column / self.resolution + 1e-9, row / self.resolution + 1e-9

    def holds(self, column: Any, row: Any) -> Any:
        return (column >= 0) & (column < self.columns) & (row >= 0) & (row < self.rows)

    def covers(self, x: float, y: float) -> bool:
        return bool(self.holds(*self.to_grid(x, y)))

    def __str__(self) -> str:
        x, y = self.to_map(self.columns, self.rows)
        return f"from ({self.origin[0]:g}, {self.origin[1]:g}) to ({x:g}, {y:g})"
