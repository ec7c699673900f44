"""Comes down at the end of a path and releases the load, but only while the gate allows it."""

from collections.abc import Callable

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.flight.link import Link, Verb
from tacitsar_ros.mission.seam import Load
from tacitsar_ros.motion.gate import Gate
from tacitsar_ros.motion.navigator import Navigator


class Delivery:
    """It commands the release once."""

    def __init__(self, navigator: Navigator, command: Callable[[Verb], None]) -> None:
        self._navigator, self._command = navigator, command
        self._sent: float | None = None
        self.load = Load.ABOARD
        self.note: Alert | None = None

    def step(self, now: float, path: Floats, position: Floats, down_to: float, gate: Gate) -> None:
        navigator, clear = self._navigator, gate.lets_release(path[-1])
        navigator.fly(path, down_to if clear and self.load is Load.ABOARD else None)
        if self._sent is None:
            self.note = None if clear else Flight.LOAD_WAITS()
            if clear and navigator.has_arrived and gate.lets_release(position):
                self._sent = now
                self._command(Verb.RELEASE)

    def listen(self, now: float, link: Link) -> None:
        """The answer may come while someone else is flying."""
        if self._sent is not None and self.load is Load.ABOARD:
            self.load = link.load_since(self._sent, now)
            if self.load is Load.NOT_RELEASED:
                self.note = Flight.GRIPPER_FAILED(link.vehicle.said_since(self._sent, Verb.RELEASE))
