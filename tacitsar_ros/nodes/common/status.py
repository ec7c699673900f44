"""Says how a node is doing, in the log and on /diagnostics."""

import threading

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue

from tacitsar_ros.alerts.alert import Alert, Severity, in_words, severity_of
from tacitsar_ros.nodes.common.running import RescueNode

OK, WARN, ERROR = DiagnosticStatus.OK, DiagnosticStatus.WARN, DiagnosticStatus.ERROR
_LEVELS = dict(zip(Severity, (OK, WARN, ERROR), strict=True))


class Status:
    """The current conditions, by topic. Each change is logged once. Any thread may report."""

    def __init__(self, node: RescueNode) -> None:
        self._node, self._lock = node, threading.Lock()
        self._conditions: dict[str, tuple[Alert, ...]] = {}
        self._values: dict[str, str] = {}
        self._publisher = node.create_publisher(DiagnosticArray, "/diagnostics", 10)
        node.create_wall_timer(0.5, self.publish)

    def alert(self, topic: str, *alerts: Alert | None) -> None:
        """Set a condition or, with no alert, clear it. Its codes go out under `TOPIC.codes`."""
        raised = tuple(each for each in alerts if each)
        with self._lock:
            if not raised:
                self._conditions.pop(topic, None)
                return
            if self._conditions.get(topic) == raised:
                return
            self._conditions[topic] = raised
        # rclpy ties each severity to its own line of code.
        logger, severity, text = self._node.get_logger(), severity_of(raised), in_words(raised)
        if severity is Severity.ERROR:
            logger.error(text)
        elif severity is Severity.WARNING:
            logger.warning(text)
        else:
            logger.info(text)
        self.publish()

    def note(self, **values: object) -> None:
        """Set figures that go out beside the conditions."""
        with self._lock:
            self._values |= {key: str(value) for key, value in values.items()}

    def publish(self) -> None:
        with self._lock:
            ranked = sorted(self._conditions.items(), key=lambda item: -severity_of(item[1]))
            values = {topic: in_words(alerts) for topic, alerts in ranked} | self._values
        values |= {
            f"{topic}.codes": " ".join(each.code.key for each in alerts) for topic, alerts in ranked
        }
        status = DiagnosticStatus(
            level=_LEVELS[severity_of(ranked[0][1] if ranked else ())],
            name=self._node.get_fully_qualified_name().lstrip("/"),
            message=" ".join(in_words(alerts) for _, alerts in ranked),
            hardware_id="none",
            values=[KeyValue(key=key, value=value) for key, value in values.items()],
        )
        array = DiagnosticArray(status=[status])
        array.header.stamp = self._node.get_clock().now().to_msg()
        self._publisher.publish(array)
