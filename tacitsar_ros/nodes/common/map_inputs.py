"""Receives the three maps, from latched and volatile publishers alike."""

import time
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

import numpy as np
from nav_msgs.msg import OccupancyGrid

from tacitsar_ros.alerts.nodes import Node
from tacitsar_ros.ground.occupancy import Occupancy
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.patches import Patches
from tacitsar_ros.nodes.common.running import LATCHED, RescueNode
from tacitsar_ros.nodes.common.status import Status
from tacitsar_ros.settings.errors import InvalidInput, TacitsarError

try:
    from rclpy.event_handler import SubscriptionEventCallbacks
except ImportError:  # Humble
    from rclpy.qos_event import SubscriptionEventCallbacks

TOPICS = ("map", "uav_map", "meeting_map")
# How long an optional map that has a publisher may keep the first plan waiting.
_GRACE_S = 2.0


def subscribe_to_any(
    node: RescueNode,
    kind: Any,
    topic: str,
    callback: Callable[[Any], None],
    live: Callable[[Any], None] = lambda message: None,
) -> None:
    """Subscribe twice, as no one QoS gets both a latched message and a volatile publisher's.

    A latched publisher's message may therefore arrive twice. `live` hears, first, only those that
    were published while this node was listening.
    """

    def on_live(message: Any) -> None:
        live(message)
        callback(message)

    quiet = SubscriptionEventCallbacks(use_default_callbacks=False)
    node.create_subscription(kind, topic, callback, LATCHED, event_callbacks=quiet)
    node.create_subscription(kind, topic, on_live, 1)


class MapInputs:
    """The last good map on each topic. A bad one is reported, and changes nothing."""

    def __init__(
        self,
        node: RescueNode,
        status: Status,
        changed: Callable[[], None],
        topics: Sequence[str] = TOPICS,
    ) -> None:
        self._node, self._status, self._changed = node, status, changed
        self.maps: dict[str, Occupancy] = {}
        self.frames: dict[str, str] = {}
        self._refused: set[str] = set()
        self._first_seen: float | None = None
        self._patches = {
            topic: Patches(node, topic, partial(self._on_patch, topic)) for topic in topics
        }
        for topic, patches in self._patches.items():
            subscribe_to_any(
                node, OccupancyGrid, topic, partial(self._on_map, topic), patches.on_live_grid
            )

    def _on_patch(self, topic: str, patch: Any) -> None:
        if topic in self.maps:
            self._keep(topic, self.maps[topic], self.frames[topic], [patch])

    def _on_map(self, topic: str, message: OccupancyGrid) -> None:
        try:
            occupancy = convert.occupancy_of(message)
        except TacitsarError as error:
            self._refused.add(topic)
            self._status.alert(topic, Node.MESSAGE_REFUSED(f"a message on {topic}", error))
            return
        self._refused.discard(topic)
        frame = convert.frame_of(message.header) or "map"
        self._keep(
            topic, occupancy, frame, self._patches[topic].since(message.header.stamp, occupancy)
        )

    def doubts(self) -> tuple[str, ...]:
        """Why a map may not be what its publisher now holds. This also reports them."""
        found = tuple(filter(None, (self._patches[topic].doubt() for topic in self.maps)))
        self._status.alert("patches", *map(Node.MAP_IN_DOUBT, found))
        return found

    def _keep(self, topic: str, occupancy: Occupancy, frame: str, patches: list[Any]) -> None:
        fault = None
        for patch in patches:
            try:
                values = np.frombuffer(patch.data, np.int8)
                occupancy = occupancy.patched(patch.x, patch.y, patch.width, patch.height, values)
            except TacitsarError as error:
                fault = Node.MESSAGE_REFUSED(f"a patch on {topic}_updates", error)
        self._status.alert(topic, fault)
        if not occupancy.same_as(self.maps.get(topic)) or frame != self.frames[topic]:
            self.maps = self.maps | {topic: occupancy}
            self.frames[topic] = frame
            self._changed()

    @property
    def frame(self) -> str:
        """That of `map`; empty while there is none."""
        return self.frames.get("map", "")

    def missing(self, required: Collection[str]) -> list[str]:
        """The maps that a plan must wait for. A refused one may have held a no-fly zone."""
        if ("map" in self.maps or "map" not in required) and self._first_seen is None:
            self._first_seen = time.monotonic()
        early = self._first_seen is not None and time.monotonic() < self._first_seen + _GRACE_S
        return [
            topic
            for topic in TOPICS
            if topic not in self.maps
            and (
                topic in required
                or topic in self._refused
                or (early and self._node.count_publishers(self._node.resolve_topic_name(topic)))
            )
        ]

    def check_frames(self, wanted: str) -> None:
        for topic, frame in self.frames.items():
            if frame != wanted:
                raise InvalidInput(
                    f"{topic} is in frame '{frame}', but the map frame is '{wanted}'."
                )
