"""What PX4's two links share: its commands and its parameters."""

import math
from abc import abstractmethod
from collections.abc import Iterator

from tacitsar_ros.flight.findings import Finding, Job
from tacitsar_ros.flight.link import Answer, Link, Verb
from tacitsar_ros.flight.px4.preflight import check_px4

# PX4's custom modes (commander/px4_custom_mode.h), which MAVLink does not name.
MAIN_AUTO, MAIN_OFFBOARD = 4, 6
SUB_LOITER, _SUB_RTL, _SUB_LAND = 3, 5, 6

# Commands and results go by name: pymavlink and px4_msgs each have the numbers, under a prefix.
_COMMANDS = {
    Verb.TAKE_CONTROL: ("DO_SET_MODE", (1, MAIN_OFFBOARD, 0)),
    Verb.HOLD: ("DO_SET_MODE", (1, MAIN_AUTO, SUB_LOITER)),
    Verb.RETURN: ("DO_SET_MODE", (1, MAIN_AUTO, _SUB_RTL)),
    Verb.LAND: ("DO_SET_MODE", (1, MAIN_AUTO, _SUB_LAND)),
    Verb.ARM: ("COMPONENT_ARM_DISARM", (1, 0, 0)),
    Verb.RELEASE: ("DO_GRIPPER", (1, 0, 0)),
}
_WIND_STALE_S = 15.0  # PX4 sends the wind only while it estimates it
_ANSWERS = {
    "ACCEPTED": Answer.ACCEPTED,
    "TEMPORARILY_REJECTED": Answer.NOT_NOW,
    "DENIED": Answer.DENIED,
    "UNSUPPORTED": Answer.UNSUPPORTED,
    "FAILED": Answer.FAILED,
    "IN_PROGRESS": Answer.IN_PROGRESS,
    "CANCELLED": Answer.CANCELLED,
}


class Px4Link(Link):
    _carries_texts = False

    def __init__(self) -> None:
        super().__init__()
        self.parameters: dict[str, float] = {}  # those that this link can read
        self._asked: dict[int, Verb] = {}  # the last, by the command's number
        self._wind_heard = -math.inf

    @abstractmethod
    def _send_command(self, name: str, *parameters: float) -> int:
        """Return the command's number."""

    @abstractmethod
    def _result_number(self, name: str) -> int | None: ...

    def command(self, verb: Verb) -> None:
        name, parameters = _COMMANDS[verb]
        self._asked[self._send_command(name, *parameters)] = verb

    def _take_answer(self, now: float, command: int, result: int) -> None:
        for name, answer in _ANSWERS.items():
            if command in self._asked and result == self._result_number(name):
                self.vehicle.answers[self._asked[command]] = now, answer

    def _take_wind(self, now: float, north: float, east: float) -> None:
        if math.isfinite(north + east):
            self.vehicle.wind_ned, self._wind_heard = (north, east), now

    def _forget_old_wind(self, now: float) -> None:
        if now - self._wind_heard > _WIND_STALE_S:
            self.vehicle.wind_ned = None

    def check(self, job: Job) -> Iterator[Finding]:
        return check_px4(self.parameters, self.vehicle, job, self._carries_texts)
