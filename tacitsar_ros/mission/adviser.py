"""Plans for a mission, within its flight time and with its table of misreadings."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from tacitsar_ros.core.game.constraints import Constraints, cheapest
from tacitsar_ros.core.game.plan import Option, Plan
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.game.solver import Solver
from tacitsar_ros.mission.belief import chances
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.motion.sortie import Cue, duration
from tacitsar_ros.motion.timing import flight_line, timed_plan, with_lag


def place_of(option: Option) -> Point:
    return option.rendezvous.x or 0.0, option.rendezvous.y or 0.0


def walk_weight(scenario: Scenario) -> float:
    """The cost of one second of her walk."""
    weight = scenario.settings.rescuee_weight
    return 1.0 if weight is None else weight * scenario.rescuee.speed[0]


def least_risk(briefing: Briefing, options: Mapping[str, Option]) -> str:
    """The signal of least expected cost. A misreading costs the other meeting, and the flight to it."""
    if not (table := briefing.mission.confusion):
        return cheapest(options)
    scenario = briefing.scenario
    per_metre = scenario.settings.uav_weight
    per_metre = 1 / scenario.uav.speed[0] if per_metre is None else per_metre
    # At a landmark that is no option, she cannot be met at all.
    lost = 2 * max(option.cost for option in options.values())

    def expected(option: Option) -> Option:
        costs = {
            name: each.cost + per_metre * math.dist(place_of(option), place_of(each))
            for name, each in options.items()
        }
        odds = chances(
            option.signal, list(scenario.landmarks), {option.signal: {option.signal: 1.0}} | table
        )
        return replace(
            option, cost=sum(chance * costs.get(name, lost) for name, chance in odds.items())
        )

    return cheapest({name: expected(option) for name, option in options.items()})


def constraints_of(now: Situation, **more: Any) -> Constraints:
    """Those of the mode and the flight time, under any `more`."""
    limited = math.isfinite(now.empty_at) and now.home and now.chart.node(now.home)
    waits = now.briefing.mission.mode == "landmark" and not now.has_searched
    return replace(Constraints(at_landmarks=waits, latest=now.spare_s if limited else None), **more)


class Adviser:
    """With `candidates`, each plan carries the indices that the node publishes."""

    def __init__(self, candidates: bool = False) -> None:
        self._solver, self._candidates = Solver(), candidates
        self.cancelled: Callable[[], bool] | None = None

    def plan_for(
        self,
        now: Situation,
        landmark: str | None,
        constraints: Constraints,
        gesture: bool = False,
        samples: int | None = None,
    ) -> Plan:
        """Over all landmarks, unless one is named."""
        briefing, scenario = now.briefing, now.scenario(landmark, samples)
        make = partial(
            self._solver.solve,
            constraints=constraints,
            indices=self._candidates,
            cancelled=self.cancelled,
        )
        if not briefing.flown:
            return make(scenario)
        sorties, airspace = briefing.sorties, briefing.sorties.airspace
        her, start = np.array(scenario.rescuee.at), np.r_[scenario.uav.at, now.uav_z]

        def seconds(plan: Plan) -> float:
            line = flight_line(scenario, plan)
            line = np.column_stack([line, airspace.ground_at(line) + briefing.motion.altitude])
            cue = Cue(her, np.array(scenario.landmarks[plan.signal])) if gesture else None
            return scenario.uav.delay + with_lag(duration(sorties.to(start, line, cue)))

        return timed_plan(scenario, make, seconds)
