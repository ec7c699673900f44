"""Which paths this vehicle may fly from this launch, and at what height."""

from dataclasses import dataclass

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.flight.limits import check_limits
from tacitsar_ros.flight.link import Link
from tacitsar_ros.flight.placement import Placement
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.mission.seam import Order
from tacitsar_ros.motion.navigator import Navigator
from tacitsar_ros.motion.sortie import Leg
from tacitsar_ros.settings.errors import InvalidInput, OutsideMap

_HIGH_ENOUGH = 0.8  # of the flight height, for the planner to take over from the climb


@dataclass(frozen=True)
class Envelope:
    settings: FlightSettings
    link: Link
    placement: Placement
    navigator: Navigator

    def path_of(self, order: Order, frame: str, start: Floats) -> Floats:
        """At the heights to fly it. Raises if it is not to be flown."""
        if frame != self.settings.map_frame:
            raise InvalidInput(f"it is in frame '{frame}', not '{self.settings.map_frame}'.")
        if not (order.path and np.all(np.isfinite(order.path))):
            raise InvalidInput("it is empty, or holds NaN or infinity.")
        self._check_limits(path := self._lifted(np.array(order.path, float)))
        if np.hypot(*np.diff(path[:, :2], axis=0).T).sum() > 20 * self.settings.max_range:
            raise InvalidInput("the route is over 20 times as long as max_range.")
        self.check(self.navigator.sorties.to(start, path), start)
        return path

    def _lifted(self, path: Floats) -> Floats:
        """With no elevation model, the ground is taken to be no lower than the launch."""
        sorties, launch_z = self.navigator.sorties, self.placement.launch_z
        if sorties.airspace.ground or self.settings.below_launch or launch_z is None:
            return path
        z = np.array([sorties.level_z(each) for each in path])
        return np.column_stack(
            [path[:, :2], np.maximum(z, launch_z + np.minimum(z, sorties.motion.altitude))]
        )

    def level_z(self) -> float:
        """The flight height, with no elevation model."""
        return float(self._lifted(np.array([[0, 0, self.navigator.sorties.motion.altitude]]))[0, 2])

    def is_high_enough(self, position: Floats) -> bool:
        airspace, altitude = self.navigator.sorties.airspace, self.navigator.sorties.motion.altitude
        try:
            ground_z = airspace.ground_at(position[None])[0]
        except OutsideMap:
            return False
        above_m = position[2] - (ground_z if airspace.ground else self.level_z() - altitude)
        return bool(above_m >= _HIGH_ENOUGH * altitude)

    def check(self, legs: list[Leg], start: Floats) -> None:
        self._check_limits(np.vstack([leg.trajectory.points for leg in legs]), start)

    def _check_limits(self, points: Floats, start: Floats | None = None) -> None:
        centre, airspace = self.placement.centre, self.navigator.sorties.airspace
        assert centre is not None
        check_limits(points, self.settings, self.link.vehicle, airspace, centre, start)
