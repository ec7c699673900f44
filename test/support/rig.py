"""The real flight sequence and link, in lockstep with the tests' autopilot."""

from dataclasses import replace

from support.autopilot import Autopilot
from tacitsar_ros.flight.px4.mavlink_link import MavlinkLink
from tacitsar_ros.flight.sequence import FlightSequence
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.formats.log.flight import unfinished_flight
from tacitsar_ros.mission.seam import Task
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.gate import Person
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.sortie import SortiePlanner
from tacitsar_ros.motion.trajectory import MotionSettings


class Rig:
    def __init__(self, airspace=None, earth=None, px4=None, mission=None, hertz=20, **settings):
        self.px4, self.now, self.hertz, self.others = px4 or Autopilot(), 0.0, hertz, []
        self._settings = FlightSettings(connection=self.px4.connection, **settings)
        sorties = SortiePlanner(airspace or Airspace(), 8.0, MotionSettings(), GestureSettings())
        self.log, self.her = [], None  # `her` is seen at each step
        self._made_of = self._settings, sorties, earth, mission, self.log.append
        self.flight = FlightSequence(MavlinkLink(self._settings), *self._made_of)

    def restart_bridge(self, with_log=True):
        self.flight.link.close()
        self.flight = FlightSequence(MavlinkLink(self._settings), *self._made_of)
        if with_log and (memory := unfinished_flight(self.log)):
            self.flight.recall(memory)
        return self

    def run(self, seconds, bridge=True, until=lambda: False):
        for _ in range(round(seconds * self.hertz)):
            self.now += 1 / self.hertz
            for each in (*self.others, self.px4):
                each.step(self.now)
            if bridge:
                if self.her is not None:
                    self.flight.people.see(Person(tuple(self.her)), self.now)
                self.flight.step(self.now)
            if until():
                break
        return self

    def order(self, frame="map", old=False, **changes):
        """A new order, which is otherwise like the one that holds."""
        last = self.flight.order
        changes = {"number": last.number + 1, "started": self.now} | changes
        self.flight.take(replace(last, **changes), self.now, old, frame)
        return self

    def fly(self, *points, **more):
        path = tuple(tuple(map(float, at)) for at in points)
        return self.order(**{"task": Task.FLY, "path": path} | more)

    def handed_over(self, height=30.0):
        """The pilot has taken off, and selected Offboard."""
        self.px4.hover(height)
        self.run(4)
        assert self.px4.select("offboard")
        return self.run(1.5)

    def resume(self):
        """Returns the error, as the service does."""
        authority = self.flight.authority
        authority.resume(self.now, self.flight.link.vehicle)
        self.run(10, until=lambda: not authority.asking)
        return str(authority.error or "")

    def arrive(self):
        self.run(0.5).run(900, until=lambda: self.flight.navigator.has_arrived)
        return self.run(3).px4.enu

    def land(self):
        self.run(900, until=lambda: not self.px4.armed).run(2)
        assert not self.px4.armed
        return self.px4.enu

    def close(self):
        self.flight.link.close()
        for each in (*self.others, self.px4):
            each.close()
