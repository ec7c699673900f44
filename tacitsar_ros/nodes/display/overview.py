"""What RViz needs besides the plan: a frame that follows the UAV, and the mission in words."""

import math
from contextlib import suppress
from typing import Any

from geometry_msgs.msg import Transform, TransformStamped, Vector3
from visualization_msgs.msg import Marker

from tacitsar_ros.msg import MissionState
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.markers import marker
from tacitsar_ros.nodes.common.running import RescueNode

_TEXT_M = 12.0


def words_of(state: MissionState) -> str:
    lines = [f"{state.state}: {state.reason}"]
    if state.expected:
        chances = [*zip(state.landmarks, state.heading, strict=True)]
        chances += [("standing", state.standing), ("wandering", state.wandering)]
        likely = sorted(chances, key=lambda each: -each[1])[:3]
        lines.append(", ".join(f"{name} {chance:.0%}" for name, chance in likely))
    if math.isfinite(state.flight_time):
        lines.append(f"{state.flight_time / 60:.0f} min of flight left")
    return "\n".join(lines)


class Overview:
    def __init__(self, node: RescueNode) -> None:
        self._to_text = node.create_publisher(Marker, "mission_state/marker", 1)
        self._to_frames: Any = None
        # Not base_link, which another node may already place.
        self._frame = f"{node.get_namespace()}/rescue_uav".lstrip("/")
        with suppress(ImportError):  # RViz brings it
            from tf2_msgs.msg import TFMessage

            self._to_frames, self._kind = node.create_publisher(TFMessage, "/tf", 10), TFMessage

    def show_uav(self, message: Any) -> None:
        at = convert.pose_of(message).position
        if self._to_frames and message.header.frame_id and math.isfinite(at.x + at.y + at.z):
            shift = Transform(translation=Vector3(x=at.x, y=at.y, z=at.z))
            link = TransformStamped(
                header=message.header, child_frame_id=self._frame, transform=shift
            )
            self._to_frames.publish(self._kind(transforms=[link]))

    def show_state(self, state: MissionState, uav: Any) -> None:
        x, y, z = convert.xyz_of(convert.pose_of(uav).position)
        shape = Marker.TEXT_VIEW_FACING, (x, y, z + 5 * _TEXT_M), (_TEXT_M,) * 3, (1, 1, 1, 1)
        self._to_text.publish(marker(uav.header, "state", *shape, text=words_of(state)))
