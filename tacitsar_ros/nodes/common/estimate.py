"""One position, as any of the pose topics gave it."""

from typing import Any, NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Floats


class Estimate(NamedTuple):
    topic: str
    frame: str
    at: Any  # x and y, or a `LatLon`
    z: float  # of a fix: above sea level
    covariance: tuple[float, ...]
    time: float  # its stamp, or else when it came
    received: float

    def moved(self, quaternion: tuple[float, ...], shift: Floats) -> "Estimate":
        from scipy.spatial.transform import Rotation  # slow to load, and seldom needed

        turn = Rotation.from_quat(quaternion).as_matrix()
        x, y, z = (turn @ [*self.at, self.z] + shift).tolist()
        xx, xy, yy = self.covariance
        (xx, xy), (_, yy) = (
            turn[:2, :2] @ np.array([[xx, xy], [xy, yy]]) @ turn[:2, :2].T
        ).tolist()
        return self._replace(frame="", at=(x, y), z=z, covariance=(max(xx, 0), xy, max(yy, 0)))
