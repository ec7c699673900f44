"""No rescue is under way, and `start` has not been called."""

from tacitsar_ros.mission.state import State


class Idle(State):
    running = False
