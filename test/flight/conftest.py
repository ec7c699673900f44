import numpy as np
import pytest
from support.autopilot import Autopilot

from tacitsar_ros.flight.mavlink_link import MavlinkLink
from tacitsar_ros.flight.sequence import FlightSequence
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.sortie import SortiePlanner
from tacitsar_ros.motion.trajectory import MotionSettings


class Rig:
    """The real sequence and link, in lockstep with the test autopilot."""

    def __init__(self, airspace=None, earth=None, **settings):
        self.px4, self.now = Autopilot(), 0.0
        chosen = FlightSettings(connection=self.px4.connection, **settings)
        sorties = SortiePlanner(airspace or Airspace(), 8.0, MotionSettings(), GestureSettings())
        self.flight = FlightSequence(MavlinkLink(chosen, bool(earth)), chosen, sorties, earth)

    def run(self, seconds, bridge=True, until=lambda: False):
        for _ in range(round(seconds * 20)):
            self.now += 0.05
            self.px4.step(self.now)
            if bridge:
                self.flight.step(self.now)
            if until():
                break
        return self

    def fly(self, *points, frame="map"):
        self.flight.fly(np.array(points, float), frame)
        return self

    def handed_over(self, height=30.0):
        """The pilot has taken off, and selected Offboard."""
        self.px4.hover(height)
        self.run(4)
        assert self.px4.select("offboard")
        return self.run(1.5)

    def arrive(self):
        self.run(0.5).run(
            900, until=lambda: self.flight.navigator.activity == "waiting at the goal"
        )
        return self.run(3).px4.enu


@pytest.fixture
def rig():
    made = []
    yield lambda **options: made.append(Rig(**options)) or made[-1]
    for each in made:
        each.flight.link.close()
        each.px4.close()
