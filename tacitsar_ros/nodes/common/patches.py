"""The patches of one map: keeps those that its grid may lack, and tells when some may be lost."""

from collections import deque
from collections.abc import Callable
from typing import Any

from tacitsar_ros.ground.occupancy import Occupancy
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.running import RescueNode

_MOST_KEPT = 1000


class Patches:
    def __init__(self, node: RescueNode, topic: str, callback: Callable[[Any], None]) -> None:
        self._node, self._topic, self._callback = node, topic, callback
        self._kept: deque[Any] = deque(maxlen=_MOST_KEPT)
        self._grid: tuple[float, Occupancy] | None = None
        self._heard_live = False
        # Patches follow their map's remapping, unless they have one of their own.
        self._name = node.resolve_topic_name(f"{topic}_updates")
        if self._name == node.resolve_topic_name(f"{topic}_updates", only_expand=True):
            self._name = node.resolve_topic_name(topic) + "_updates"
        try:
            from map_msgs.msg import OccupancyGridUpdate
        except ImportError:
            self._readable = False
        else:
            self._readable = True
            node.create_subscription(OccupancyGridUpdate, self._name, self._on_patch, _MOST_KEPT)

    def _on_patch(self, patch: Any) -> None:
        self._kept.append(patch)
        self._callback(patch)

    def on_live_grid(self, _: Any) -> None:
        self._heard_live = True

    def since(self, stamp: Any, grid: Occupancy) -> list[Any]:
        """Those to lay over a grid that has just come. It may be the last one, heard twice."""
        made, last = convert.seconds_of(stamp), self._grid
        if last and not (made == last[0] and grid.same_as(last[1])):
            kept = [each for each in self._kept if convert.seconds_of(each.header.stamp) > made]
        else:  # with no stamp to tell, one that came before the first grid belongs to it
            kept = [
                each for each in self._kept if not 0 < convert.seconds_of(each.header.stamp) < made
            ]
        self._grid, self._kept = (made, grid), deque(kept, _MOST_KEPT)
        return kept

    def doubt(self) -> str:
        if not self._node.count_publishers(self._name):
            return ""
        cure = "set always_send_full_costmap in Nav2"
        if not self._readable:
            return f"The patches on {self._name} cannot be read; install map_msgs, or {cure}."
        if not self._heard_live:
            return (
                f"{self._topic} is older than this node, so patches may have been missed; {cure}."
            )
        return ""
