"""Tells the pilot, who watches a ground station and not ROS, of each change and each refusal."""

from collections import deque

from diagnostic_msgs.msg import DiagnosticArray

from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.flight.link import Link
from tacitsar_ros.mission import decision as d
from tacitsar_ros.msg import MissionState
from tacitsar_ros.nodes.common.map_inputs import subscribe_to_any
from tacitsar_ros.nodes.common.running import RescueNode

_EVERY_S, _LONGEST = 0.5, 149
_URGENT = d.OUT_OF_TIME, d.STRANDED, d.PARTING, d.SEARCHING, d.ABORTED
_REFUSALS = "request", "height", "goal", "errand", "plan", "briefing", "maps", "proposal"


class PilotTexts:
    def __init__(self, node: RescueNode, link: Link, earth: Georeference | None) -> None:
        self._link, self._earth = link, earth
        self._namespace = node.get_namespace().strip("/")
        self._last: dict[str, object] = {}
        self._waiting: deque[tuple[str, bool]] = deque(maxlen=8)
        self._sent_at = 0.0
        subscribe_to_any(node, MissionState, "mission_state", self._on_state)
        node.create_subscription(DiagnosticArray, "/diagnostics", self._on_diagnostics, 20)

    def tell(self, topic: str, text: str, urgent: bool = True, key: object = None) -> None:
        """Unless `key`, which is the text by default, is as it was."""
        if self._last.get(topic, "") != (key := key or text) and text:
            self._waiting.append((f"SAR: {text}"[:_LONGEST], urgent))
        self._last[topic] = key

    def _on_state(self, state: MissionState) -> None:
        text, at = state.state.replace("_", " "), (state.rescuee.x, state.rescuee.y)
        text += f", '{state.expected}'" * bool(state.expected)
        key = text
        if state.state in (*_URGENT, d.MET):
            place = "{:.0f} m E, {:.0f} m N".format(*at)
            if self._earth:
                place = "{:.5f}, {:.5f}".format(*self._earth.to_lat_lon(*at))
            text += f". Last seen {place}. {state.reason}"
        self.tell("state", text, state.state in _URGENT, key)

    def _on_diagnostics(self, message: DiagnosticArray) -> None:
        for status in message.status:
            namespace, _, name = status.name.rpartition("/")
            if namespace == self._namespace and name in ("rescue_planner", "flight_bridge"):
                values = {each.key: each.value for each in status.values}
                for topic in _REFUSALS:
                    self.tell(f"{name}/{topic}", values.get(topic, ""))

    def step(self, now: float, heard: bool) -> None:
        if heard and self._waiting and not 0 <= now - self._sent_at < _EVERY_S:
            self._sent_at = now
            self._link.tell_pilot(*self._waiting.popleft())
