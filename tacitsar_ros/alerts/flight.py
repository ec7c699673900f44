"""The rows that the flight bridge and the lights raise."""

from enum import unique

from tacitsar_ros.alerts.alert import Code, Row, Severity

_INFO, _WARNING, _ERROR = Severity


@unique
class Flight(Code):
    GOAL_REFUSED = Row(_ERROR, "Refused a goal: {}", "", True)
