"""Receives both position estimates, in any frame that tf2 can reach or as a GNSS fix."""

import math
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from rclpy.time import Time
from sensor_msgs.msg import NavSatFix

from tacitsar_ros.alerts.nodes import Node
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.estimate import Estimate
from tacitsar_ros.nodes.common.running import ANY_STREAM, RescueNode
from tacitsar_ros.nodes.common.status import Status
from tacitsar_ros.settings.coordinates import lat_lon
from tacitsar_ros.settings.errors import InvalidInput, TacitsarError
from tacitsar_ros.settings.values import Covariance

MOVERS = ("uav", "rescuee")
_KINDS = {"pose": PoseStamped, "odom": Odometry, "fix": NavSatFix}
_KINDS["pose_with_covariance"] = PoseWithCovarianceStamped
_MOST_WAITING, _WAITED_S = 256, 5.0


def _read(message: Any) -> tuple[Any, float, Any]:
    """The position, the height and the covariance."""
    if isinstance(message, NavSatFix):
        if message.status.status == -1:
            raise InvalidInput("it says that there is no fix.")
        known = message.position_covariance_type != NavSatFix.COVARIANCE_TYPE_UNKNOWN
        covariance = message.position_covariance[[0, 1, 4]] if known else 0
        return lat_lon(message.latitude, message.longitude, "the fix"), message.altitude, covariance
    at = convert.pose_of(message).position
    if not math.isfinite(at.x + at.y):
        raise InvalidInput("it holds NaN or infinity.")
    # ROS marks an unknown covariance with -1.
    known = not isinstance(message, PoseStamped) and message.pose.covariance[0] >= 0
    return (at.x, at.y), at.z, message.pose.covariance[[0, 1, 7]] if known else 0


class PoseInputs:
    """The last good estimate of each mover, and all of hers that have not been taken."""

    def __init__(
        self,
        node: RescueNode,
        status: Status,
        movers: tuple[str, ...] = MOVERS,
        heard: Callable[[], None] | None = None,
    ) -> None:
        self._node, self._status, self._movers, self._heard = node, status, movers, heard
        self.latest: dict[str, Estimate] = {}
        self._waiting: deque[Estimate] = deque(maxlen=_MOST_WAITING)
        self._transforms: Any = None
        for who in movers:
            for name, kind in _KINDS.items():
                topic = f"{who}/{name}"
                node.create_subscription(
                    kind, topic, partial(self._on_pose, who, topic), ANY_STREAM
                )

    def _on_pose(self, who: str, topic: str, message: Any) -> None:
        try:
            at, z, covariance = _read(message)
            covariance = (
                Covariance().read(covariance, "its covariance")
                if np.any(covariance)
                else (0.0, 0.0, 0.0)
            )
        except TacitsarError as error:
            self._status.alert(who, Node.MESSAGE_REFUSED(f"a pose on {topic}", error))
            return
        self._status.alert(who)
        now, stamp = self._node.seconds(), convert.seconds_of(message.header.stamp)
        frame = "" if isinstance(message, NavSatFix) else convert.frame_of(message.header)
        self.latest[who] = Estimate(
            topic, frame, at, z if math.isfinite(z) else 0.0, covariance, stamp or now, now
        )
        if who == "rescuee":
            self._waiting.append(self.latest[who])
        if self._heard:
            self._heard()

    def forget_her(self) -> None:
        self.latest.pop("rescuee", None)
        self._waiting.clear()

    def missing(self, but_her: bool = False) -> list[str]:
        return [
            f"{who}/pose, {who}/odom or {who}/fix"
            for who in self._movers
            if who not in self.latest and not (but_her and who == "rescuee")
        ]

    def take_sightings(self) -> list[Estimate]:
        """Those that only a long plan kept waiting are dropped, as their sender is not late."""
        every, now = (
            [self._waiting.popleft() for _ in range(len(self._waiting))],
            self._node.seconds(),
        )
        return [each for each in every if now - each.received < _WAITED_S] or every[-1:]

    def stale(self, timeout_s: float) -> list[str]:
        now = self._node.seconds()
        return [each.topic for each in self.latest.values() if now - each.received > timeout_s]

    def in_frame(self, estimate: Estimate, frame: str) -> Estimate:
        """A pose that names no frame is taken to be in the map's."""
        if estimate.frame in ("", frame):
            return estimate
        fault = f"{estimate.topic} is in frame '{estimate.frame}', but the map is in '{frame}'"
        try:
            import tf2_ros
        except ImportError:
            raise InvalidInput(
                f"{fault}; publish it in the map's frame, or install tf2_ros."
            ) from None
        if self._transforms is None:  # not before, as listening to /tf is costly in Python
            self._transforms = tf2_ros.TransformListener(tf2_ros.Buffer(), self._node)
        buffer = self._transforms.buffer
        for time in (Time(seconds=max(estimate.time, 0)), Time()):
            try:
                found = buffer.lookup_transform(frame, estimate.frame, time)
            except tf2_ros.TransformException:
                continue
            made = convert.seconds_of(found.header.stamp)
            if made == 0 or abs(made - estimate.time) < 1:
                q = found.transform.rotation
                return estimate.moved(
                    (q.x, q.y, q.z, q.w), convert.xyz_of(found.transform.translation)
                )
        raise InvalidInput(f"{fault}, and tf has no current transform between them.")
