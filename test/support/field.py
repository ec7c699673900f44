import math
from dataclasses import replace

import numpy as np

from tacitsar_ros import Grid, Rescuee, Scenario, Settings, Uav
from tacitsar_ros.formats.log.lines import Log
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.runtime.runner import Runner
from tacitsar_ros.sim.track import Track

HER = (1010.0, 610.0)
LANDMARKS = {"east": (1610.0, 610.0), "west": (210.0, 610.0), "north": (1010.0, 1510.0)}


class Field:
    """A mission on level ground, where they can meet only 300 m or more from where she starts."""

    def __init__(self, path, planner=(), landmarks=LANDMARKS, clear_m=300, noise=0.0, **mission):
        self.clear_m, self.noise, self.random = clear_m, noise, np.random.default_rng(0)
        settings = Settings(**{"policy": "stochastic", "contact_radius": 40} | dict(planner))
        scenario = Scenario(self.ground(), Uav(), Rescuee(), landmarks, settings)
        self.briefing, self.path = Briefing(scenario, MissionSettings(**mission)), path
        self.runner = Runner(self.briefing, Log(path))
        self.her, self.uav = Track.standing(HER), Track.standing((HER[0], HER[1] - 40))
        self.time, self.decisions = 0.0, []

    def ground(self, cost=1.0):
        north, east = np.mgrid[10:1600:20, 10:2000:20]
        meet = np.hypot(east - HER[0], north - HER[1]) >= self.clear_m
        return Grid(np.ones(meet.shape) * cost, uncertainty=0.25, meet=meet, resolution=20)

    @property
    def now(self):
        return self.runner.mission.now

    @property
    def last(self):
        return self.decisions[-1]

    def brief(self, **changes):
        self.briefing = replace(self.briefing, scenario=replace(self.briefing.scenario, **changes))
        self.runner.brief(self.briefing)

    def walk(self, to, speed=1.0):
        points = np.array([self.her.at(self.time), self.briefing.scenario.landmarks.get(to, to)])
        self.her = Track.at_speed(points, speed, self.time)

    def tick(self, seen=True, clock=0.0, **given):
        x, y = (self.her.at(self.time) + self.random.normal(size=2) * self.noise).tolist()
        given.setdefault("sightings", (Sighting(self.time + clock, x, y),) * seen)
        return Tick(self.time + clock, (*self.uav.at(self.time).tolist(), 30.0), **given)

    def step(self, **given):
        tick = self.tick(**given)
        if decision := self.runner.step(tick):
            self.decisions.append(decision)
            self.uav = Track.at_speed(np.array([tick.uav[:2], *decision.path]), 8, self.time)
        self.time += 2
        return decision

    def run(self, seconds, **given):
        for _ in range(math.ceil(seconds / 2)):
            self.step(**given)

    def until(self, condition, **given):
        """A condition may be the name of a state."""
        end = self.time + 6000
        while not (condition() if callable(condition) else self.last.state == condition):
            assert self.time < end, self.last
            self.step(**given)
        return self.last
