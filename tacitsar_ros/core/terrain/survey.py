"""The ground under a grid, as finely as its data has it."""

from dataclasses import dataclass

from tacitsar_ros.core.arrays import Array, Flags
from tacitsar_ros.core.terrain.frame import Frame


@dataclass(frozen=True, eq=False)
class Survey:
    """Hazards are found on this, so that no choice of cell hides one. Row 0 is the southern one."""

    frame: Frame
    pixel_m: float  # of the data, which may be coarser than `frame`
    height: Array  # NaN in voids
    water: Flags
    ways: Flags  # trails and roads, where they may be trusted over water and rock
