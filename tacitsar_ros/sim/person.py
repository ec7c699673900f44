"""A simulated person, on costs that the planner has not seen."""

from dataclasses import replace

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.walkers.rescuee import Rescuee
from tacitsar_ros.core.walkers.sampler import Sampler, models_of
from tacitsar_ros.core.walkers.start import Start
from tacitsar_ros.core.walkers.walks import walks
from tacitsar_ros.sim.track import Track


class Person:
    """Stands until she is sent somewhere, walks there, and waits.

    She is the first walker in the scenario's settings. Her terrain follows from `seed`.
    """

    def __init__(self, scenario: Scenario, seed: int | str, speed: float) -> None:
        self._scenario, self._stream = scenario, f"person {seed}"
        self.speed = speed
        self.track = Track.standing(scenario.rescuee.at)

    def head_for(self, landmark: Floats, time: float, wait_s: float = 0.0) -> bool:
        """Stop at `time`, and set off after `wait_s`. If there is no way, this is false."""
        here, terrain = self.track.at(time), self._scenario.terrain
        # Between two cells she may clip the corner of a closed one.
        settings = replace(self._scenario.settings, snap_distance=2 * terrain.spacing)
        self.track = Track.standing(here)
        with Workers(1, terrain.size) as workers:
            her = Start(terrain, Rescuee(here), settings, workers)
            goal = terrain.locate(landmark, "The landmark")
            if np.isinf(her.walk_low[goal]):
                return False
            (walk,) = walks(her, Sampler(), goal, models_of(her)[:1], self._stream, range(1))
        points = np.column_stack(terrain.xy(walk.nodes))
        if len(points) > 1:
            points[0] = here
            self.track = Track(time + wait_s + walk.costs / self.speed, points)
        return True

    def warm_up(self) -> None:
        """Compile her kernels now, so that she does not stand still for it later."""
        self.head_for(self.track.at(0), 0)
