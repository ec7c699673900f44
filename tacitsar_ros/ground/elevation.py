"""What a landscape asks of its heights, wherever they are kept."""

from collections.abc import Sequence
from typing import Protocol

from tacitsar_ros.core.arrays import Array, Flags
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.ground.geography import LocalFrame


class Elevation(Protocol):
    name: str
    local: LocalFrame | None
    bounds: tuple[float, ...]  # west, south, east, north
    pixel_m: float  # the longer side of the data's own pixel
    resolution: float  # the setting, or else the shorter side

    def frame(self, box: Sequence[float], cell_m: float) -> Frame:
        """The cells that cover a box, as far as there are heights. All boxes share one lattice."""

    def pixel_at(self, x: float, y: float) -> Frame:
        """One square cell of the data's own lattice there."""

    def spot_heights(self, frame: Frame) -> Array:
        """The height at each cell's centre, where `heights` gives about its mean."""

    def surface(self, frame: Frame, lakes_on: Sequence[Frame] = ()) -> tuple[Array, list[Flags]]:
        """The heights and, for each of some frames, the cells that look like a lake's."""

    def heights(self, frame: Frame) -> Array:
        """Metres above the datum; NaN in voids."""
        return self.surface(frame)[0]

    def covers(self, x: float, y: float) -> bool:
        west, south, east, north = self.bounds
        return bool(west <= x <= east and south <= y <= north)
