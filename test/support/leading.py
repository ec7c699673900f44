"""Level ground with a road to the east, and a UAV that flies whatever `Mission.step` answers."""

import numpy as np

from tacitsar_ros import Grid, Mission, Rescuee, Scenario, Settings, Uav
from tacitsar_ros.sim.track import Track

NORTH, EAST = np.mgrid[2.5:500:5, 2.5:700:5]
HER, UAV = (100.0, 250.0), (60.0, 260.0)


def scenario(cost=1.0, landmarks=None, knows=None, radius=30, **ground):
    """They can meet only on a road, 500 m east of her."""
    grid = Grid(
        np.ones(EAST.shape) * cost, uncertainty=0.25, resolution=5, **{"meet": EAST > 600} | ground
    )
    settings = Settings(policy="stochastic", contact_radius=radius, samples=16)
    return Scenario(grid, Uav(UAV), Rescuee(HER, knows=knows), landmarks or {}, settings)


class Flight:
    def __init__(self, case, settings=None, uav=UAV):
        self.mission, self.uav, self.her = Mission(case, settings), uav, HER
        self.time, self.answers, self._track = 0.0, [], None

    @property
    def last(self):
        return self.answers[-1]

    def step(self, **given):
        answer = self.mission.step(self.time, (*self.uav, 30), self.her, **given)
        if not self.answers or answer.path != self.last.path or self._at != self.uav:
            corners = [at[:2] for at in answer.path[1:] or answer.path]
            self._track = Track.at_speed(np.array([self.uav, *corners]), 8, self.time)
        self.time += 1
        self.answers.append(answer)
        self._at = self.uav = tuple(self._track.at(self.time).tolist())
        return answer

    def run(self, seconds, **given):
        for _ in range(seconds):
            self.step(**given)

    def until(self, condition):
        while not condition(self.step()):
            assert self.time < 3000, self.last
        return self.last
