"""Land cover: what it costs her, and where the UAV can neither see nor meet her."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from tacitsar_ros.core.arrays import Array, Flags, Floats
from tacitsar_ros.core.terrain.frame import Frame

Table = dict[int, tuple[float, ...]]  # by class, the fields of a `Cover`


class Cover(NamedTuple):
    low: Floats
    high: Floats
    meet: Flags
    canopy: Flags


class LandCover(Protocol):
    pixel_m: float

    def read(self, frame: Frame, fine: Frame) -> tuple[Cover, Flags]:
        """The cover of a frame's cells, and which of a finer frame's are water."""


def cover_of(classes: Array, parts: int, table: Table) -> Cover:
    """Each cell sums up `parts` x `parts` pixels, so that a river one pixel wide stays closed."""
    codes, (rows, columns) = np.unique(classes), np.floor_divide(classes.shape, parts)
    kinds = np.searchsorted(codes, classes).reshape(rows, parts, columns, parts)
    low, high, meet, canopy = np.array([table[code] for code in codes.tolist()]).T

    def mean(values: Any) -> Any:
        return values.astype(float)[kinds].mean(axis=(1, 3))

    blocked = np.isinf(low)
    dry = np.maximum(mean(~blocked), 1e-9)
    # Her steps join the cells' centres, so whatever lies on those lines closes a cell.
    closed = blocked[kinds[:, parts // 2]].any(axis=2) | blocked[kinds[..., parts // 2]].any(axis=1)
    low, high = (np.where(closed, np.inf, mean(np.where(blocked, 0, c)) / dry) for c in (low, high))
    return Cover(low, high, mean(meet * ~blocked) == 1, mean(canopy) >= 0.5)
