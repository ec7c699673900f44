"""What the bridge refuses to fly."""

import math

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.flight.link import Vehicle
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.settings.errors import InvalidInput

_INSIDE_FENCE_M = 3.0


def check_limits(
    points: Floats,
    settings: FlightSettings,
    vehicle: Vehicle,
    airspace: Airspace,
    home: Floats,
    start: Floats | None = None,
) -> None:
    """The pilot may have left the vehicle at a `start` outside the limits; it may fly back in."""
    fence_m, fence_top_m = (
        limit - _INSIDE_FENCE_M if limit else math.inf for limit in vehicle.fence
    )
    every = points if start is None else np.vstack([points, start])
    away, above_home = np.hypot(*(every - home)[:, :2].T), every[:, 2] - home[2]
    for values, limit, what, name in (
        (away, settings.max_range, "from home, beyond", "max_range"),
        (away, fence_m, "from home, beyond", "PX4's geofence"),
        (
            every[:, 2] - airspace.ground_at(every),
            settings.ceiling,
            "above the ground, over",
            "the ceiling",
        ),
        (above_home, fence_top_m, "above home, over", "PX4's geofence"),
    ):
        allowed = limit if start is None else max(limit, values[-1] + 1)
        if (most := values[: len(points)].max()) > allowed:
            raise InvalidInput(f"it goes {most:.4g} m {what} {name} ({allowed:g} m).")
