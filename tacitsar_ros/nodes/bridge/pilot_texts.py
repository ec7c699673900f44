"""Tells the pilot, who watches a ground station and not ROS, of each state and each alert for her."""

import math
from collections import deque
from collections.abc import Iterable

from diagnostic_msgs.msg import DiagnosticArray

from tacitsar_ros.alerts.alert import Alert, Severity, in_words, severity_of
from tacitsar_ros.alerts.table import TABLE
from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.flight.link import Link
from tacitsar_ros.mission import decision as d
from tacitsar_ros.msg import MissionState
from tacitsar_ros.nodes.common.map_inputs import subscribe_to_any
from tacitsar_ros.nodes.common.running import RescueNode

_EVERY_S, _LONGEST = 0.5, 149
_URGENT = d.OUT_OF_TIME, d.STRANDED, d.PARTING, d.SEARCHING, d.ABORTED, d.STANDBY, d.ASKING
_NAMES = {d.OUT_OF_TIME: "going home unmet"}  # the crew may have called it, with time to spare
_CODES = ".codes"


class PilotTexts:
    def __init__(self, node: RescueNode, link: Link, earth: Georeference | None) -> None:
        self._link, self._earth = link, earth
        self._namespace = node.get_namespace().strip("/")
        self._last: dict[str, object] = {}
        self._given: set[str] = set()  # the bridge's topics that `alert` hears of first-hand
        self._heard: dict[str, set[str]] = {"rescue_planner": set(), "flight_bridge": set()}
        self._waiting: deque[tuple[str, bool]] = deque(maxlen=8)
        self._sent_at, self._sent = 0.0, ""
        subscribe_to_any(node, MissionState, "mission_state", self._on_state)
        node.create_subscription(DiagnosticArray, "/diagnostics", self._on_diagnostics, 20)

    def alert(self, topic: str, alerts: Iterable[Alert]) -> None:
        self._given.add(topic)
        hers = [each for each in alerts if each.code.row.for_pilot]
        self._tell(topic, in_words(hers), severity_of(hers) > Severity.INFO)

    def _tell(self, topic: str, text: str, urgent: bool, key: object = None) -> None:
        """Unless `key`, which is the text by default, is as it was."""
        if self._last.get(topic, "") != (key := key or text) and text:
            self._waiting.append((text, urgent))
        self._last[topic] = key

    def _on_state(self, state: MissionState) -> None:
        text, at = (
            _NAMES.get(state.state, state.state.replace("_", " ")),
            (state.rescuee.x, state.rescuee.y),
        )
        text += f", '{state.expected}'" * bool(state.expected)
        key = text
        if state.state in (*_URGENT, d.MET) and math.isfinite(sum(at)):
            place = "{:.0f} m E, {:.0f} m N".format(*at)
            if self._earth:
                place = "{:.5f}, {:.5f}".format(*self._earth.to_lat_lon(*at))
            text += f". Last seen {place}. {state.reason}"
        self._tell("state", text, state.state in _URGENT, key)

    def _on_diagnostics(self, message: DiagnosticArray) -> None:
        for status in message.status:
            namespace, _, name = status.name.rpartition("/")
            if namespace != self._namespace or name not in self._heard:
                continue
            values = {each.key: each.value for each in status.values}
            topics = {key.removesuffix(_CODES) for key in values if key.endswith(_CODES)}
            topics -= self._given if name == "flight_bridge" else set()
            for topic in sorted(topics | self._heard[name]):
                codes = values.get(topic + _CODES, "").split()
                rows = [TABLE[each].row for each in codes if each in TABLE]
                rows = [row for row in rows if row.for_pilot]
                urgent = any(row.severity > Severity.INFO for row in rows)
                self._tell(f"{name}/{topic}", values.get(topic, "") if rows else "", urgent)
            self._heard[name] = topics

    def step(self, now: float, heard: bool) -> None:
        if heard and self._waiting and not 0 <= now - self._sent_at < _EVERY_S:
            text, urgent = self._waiting.popleft()
            # A decision's reasons come both with its state and as alerts.
            others = [self._sent, *(_shortened(each) for each, _ in self._waiting)]
            if not any(each.endswith(f". {text}") for each in others):
                self._sent_at, self._sent = now, _shortened(text)
                self._link.tell_pilot(self._sent, urgent)


def _shortened(text: str) -> str:
    return f"SAR: {text}"[:_LONGEST]
