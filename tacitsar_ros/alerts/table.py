"""The whole table, by key."""

from tacitsar_ros.alerts.alert import Code
from tacitsar_ros.alerts.autopilot import Control
from tacitsar_ros.alerts.briefing import Finding
from tacitsar_ros.alerts.doubts import Doubt
from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.alerts.nodes import Node
from tacitsar_ros.alerts.rescue import Fault, Refusal, Why

PARTS: tuple[type[Code], ...] = Why, Refusal, Fault, Node, Flight, Control, Finding, Doubt
TABLE: dict[str, Code] = {code.key: code for part in PARTS for code in part}
