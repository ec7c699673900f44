"""Between standard messages and plain values."""

import array
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from geometry_msgs.msg import Point, Pose, PoseStamped, Quaternion
from nav_msgs.msg import OccupancyGrid, Path
from std_msgs.msg import Header

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.ground.occupancy import Occupancy
from tacitsar_ros.settings.errors import InvalidInput


def point(xyz: Any) -> Point:
    return Point(x=float(xyz[0]), y=float(xyz[1]), z=float(xyz[2]) if len(xyz) > 2 else 0.0)


def xyz_of(at: Any) -> Floats:
    return np.array([at.x, at.y, at.z])


def quaternion(yaw: float) -> Quaternion:
    return Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2))


def yaw_of(q: Any) -> float:
    """The heading of a quaternion of any length; an unset one gives 0."""
    return math.atan2(2 * (q.w * q.z + q.x * q.y), q.w * q.w + q.x * q.x - q.y * q.y - q.z * q.z)


def pose(xyz: Any, yaw: float = 0.0) -> Pose:
    return Pose(position=point(xyz), orientation=quaternion(yaw))


def path(header: Header, points: Sequence[Any] | Floats) -> Path:
    """Each pose faces along its leg."""
    poses, yaw = [], 0.0
    for index, at in enumerate(points):
        if index + 1 < len(points):
            yaw = math.atan2(points[index + 1][1] - at[1], points[index + 1][0] - at[0])
        poses.append(PoseStamped(header=header, pose=pose(at, yaw)))
    return Path(header=header, poses=poses)


def points_of(message: Path) -> Floats:
    return np.array([xyz_of(each.pose.position) for each in message.poses]).reshape(-1, 3)


def pose_of(message: Any) -> Any:
    return message.pose if isinstance(message, PoseStamped) else message.pose.pose


def frame_of(header: Header) -> str:
    return str(header.frame_id).lstrip("/")


def seconds_of(stamp: Any) -> float:
    return float(stamp.sec + stamp.nanosec * 1e-9)


def occupancy_of(message: OccupancyGrid) -> Occupancy:
    """Check a map message and read it."""
    info, origin = message.info, message.info.origin
    if len(message.data) != info.width * info.height:
        raise InvalidInput(
            f"its data has length {len(message.data)}, but {info.width} x {info.height} cells "
            f"need {info.width * info.height}."
        )
    if math.hypot(origin.orientation.x, origin.orientation.y) > 1e-3:
        raise InvalidInput("its origin is tilted; only a yaw is supported.")
    # The field is a 32-bit float: read 0.05 as that, and not as 0.0500000007.
    resolution = float(str(np.float32(info.resolution)))
    corner = origin.position.x, origin.position.y
    frame = Frame(info.height, info.width, resolution, corner, yaw_of(origin.orientation))
    return Occupancy(frame, np.frombuffer(message.data, np.int8).reshape(info.height, info.width))


def grid_message(header: Header, occupancy: Occupancy) -> OccupancyGrid:
    message, frame = OccupancyGrid(header=header), occupancy.frame
    message.info.width, message.info.height = frame.columns, frame.rows
    message.info.resolution, message.info.origin = frame.resolution, pose(frame.origin, frame.yaw)
    message.data = array.array("b", occupancy.values.tobytes())
    return message
