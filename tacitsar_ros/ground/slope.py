"""How steep the ground is."""

import numpy as np

from tacitsar_ros.core.arrays import Array


def slope_degrees(height: Array, resolution: float) -> Array:
    """The steepness of each cell; NaN beside a void."""
    north, east = np.gradient(height, resolution)
    slope: Array = np.degrees(np.arctan(np.hypot(east, north)))
    return slope
