"""Runs a mission with a recorded track as the person, to see what it makes of her way."""

import cmath
import copy
import math
from dataclasses import replace

import numpy as np

from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.sim.calibration import Walked

_SPEED, _STEP_S, _NOISE_M = 1.1, 4.0, 5.0


def doubted_after(walked: Walked, apart_deg: float, signal: str = "end") -> float | None:
    """The metres that she walked before the mission took her to have misread; None if it never did.

    She walks to the landmark "end". Two more, "left" and "right", are as far and that angle aside.
    They can meet only at landmarks. She keeps a walker's pace, as orienteers run.
    """
    scenario, points = walked.scenario, walked.points
    aside = {"end": 0.0, "left": apart_deg, "right": -apart_deg}
    places = {
        name: points[0] + (points[-1] - points[0]) * cmath.rect(1, math.radians(angle))
        for name, angle in aside.items()
    }
    grid = copy.copy(scenario.terrain)
    grid.meet = np.zeros(grid.size, bool)
    scenario = replace(
        scenario,
        terrain=grid,
        landmarks={name: (at.real, at.imag) for name, at in places.items()},
        settings=replace(scenario.settings, policy="robust", walkers=("shortest",)),
    )
    mission = StateMachine(Briefing(scenario, MissionSettings(landmark=signal)), Adviser())
    run, random = np.r_[0, np.cumsum(np.abs(np.diff(points)))], np.random.default_rng(0)
    uav = (*scenario.uav.at, 30.0)
    for time in np.arange(0, run[-1] / _SPEED, _STEP_S).tolist():
        noise = complex(*random.normal(size=2)) * _NOISE_M * (time > 0)
        her = complex(np.interp(time * _SPEED, run, points)) + noise
        mission.step(Tick(time, uav, (Sighting(time, her.real, her.imag),)))
        if (last := mission.decision) is None or last.state == d.MET:
            break
        if last.showing > 1 or last.expected != signal or last.state == d.RETURNING:
            return float(time * _SPEED)
    return None
