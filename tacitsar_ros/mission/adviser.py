"""Plans for a mission, within its flight time and with its table of misreadings."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Floats, one
from tacitsar_ros.core.game.constraints import Constraints, NoMeetingFits, cheapest
from tacitsar_ros.core.game.plan import Option, Plan
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.game.solver import Solver
from tacitsar_ros.mission.belief import chances
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.first_signal import from_her_sight
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.mission.standoff import gate, kept_away
from tacitsar_ros.motion.gate import NEXT_STEPS_S
from tacitsar_ros.motion.sortie import Cue, duration
from tacitsar_ros.motion.timing import flight_line, timed_plan, with_lag
from tacitsar_ros.settings.values import Interval

_AS_LIKELY = 0.85  # of the best chance: among such signals, the usual rules choose
_HOPELESS, _PARTS = 0.01, 40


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
    waits = now.briefing.mode == "landmark" and not now.has_searched
    return replace(Constraints(at_landmarks=waits, latest=now.spare_s if limited else None), **more)


def chance_within(seconds: float, earliest: float, latest: float, speed: Interval) -> float:
    """That she comes in time, with her speed and her way's cost each uniform in its range."""
    parts = (np.arange(_PARTS) + 0.5) / _PARTS
    cost = earliest * speed[1] + parts * (latest * speed[0] - earliest * speed[1])
    return float(np.mean(cost[:, None] <= seconds * (speed[0] + parts * (speed[1] - speed[0]))))


def _could_meet(now: Situation) -> bool:
    """Whether she could get to any place where they can meet in time, by the straight line."""
    place = now.chart.nearest_meeting(now.her)
    if place is None or now.must_go_home:
        return False
    walk_s = (math.dist(place, now.her) - now.reach_m) / now.walk_speed[1] - now.unseen_s
    return bool(walk_s <= now.spare_s(one(now.chart.node(place)))[0])


def _round_her(now: Situation, scenario: Scenario, plan: Plan) -> Floats:
    """The corners of the UAV's route, once it has passed the gate."""
    path = tuple((x, y) for x, y in flight_line(scenario, plan).tolist())
    return np.array(kept_away(now, path, homeward=True))


class Adviser:
    """With `candidates`, each plan carries the indices that the node publishes."""

    def __init__(self, candidates: bool = False) -> None:
        self._solver, self._candidates = Solver(), candidates
        self.cancelled: Callable[[], bool] | None = None

    def plan_for(
        self,
        now: Situation,
        landmarks: Collection[str],
        constraints: Constraints,
        gesture: bool = False,
        samples: int | None = None,
    ) -> Plan:
        """Over all landmarks, unless some are named.

        If no meeting is sure to fit in the flight time, this is the one most likely to.
        """
        scenario = now.scenario(landmarks, samples)
        if gesture:
            constraints = replace(constraints, waiting_at=-1)
        try:
            return self._solve(now, scenario, constraints, gesture)
        except NoMeetingFits:
            if not _could_meet(now):
                raise

        def chance(option: Option) -> float:
            spare = now.spare_s(one(now.chart.node(place_of(option))))[0]
            return chance_within(
                spare, option.rescuee_earliest, option.rescuee_latest, scenario.rescuee.speed
            )

        def choose(options: Mapping[str, Option]) -> str:
            least = max(map(chance, options.values())) * _AS_LIKELY
            return constraints.choose(
                {name: each for name, each in options.items() if chance(each) >= least}
            )

        plan = self._solve(
            now, scenario, replace(constraints, choose=choose, surely=False), gesture
        )
        share = chance(plan)
        if share < _HOPELESS and not (now.reacts and now.briefing.mission.sensor_range):
            raise NoMeetingFits("No meeting fits in the UAV's flight time.")
        return replace(
            plan,
            guaranteed=False,
            meet_probability=plan.meet_probability * share,
            meet_probability_bound=plan.meet_probability_bound * share,
            in_time=share,
        )

    def _solve(
        self, now: Situation, scenario: Scenario, constraints: Constraints, gesture: bool
    ) -> Plan:
        briefing = now.briefing
        solve = partial(self._solver.solve, indices=self._candidates, cancelled=self.cancelled)

        def make(scenario: Scenario) -> Plan:
            # A bridge flies to her by itself.
            if briefing.flown or not (gesture or now.is_bringing_signal):
                return solve(scenario, constraints)
            return from_her_sight(briefing, now.chart, scenario, constraints, solve, is_lit=True)

        if not briefing.flown:
            plan, rule = make(scenario), gate(now)
            if len(_round_her(now, scenario, plan)) == len(flight_line(scenario, plan)):
                return plan
            # Wherever the meeting then is, the way round her is no longer than this.
            detour_s = math.pi * rule.keep_m(now.person, NEXT_STEPS_S) / scenario.uav.speed[0]
            late = replace(scenario.uav, delay=scenario.uav.delay + detour_s)
            return make(replace(scenario, uav=late))
        sorties, airspace = briefing.sorties, briefing.sorties.airspace
        her, start = np.array(scenario.rescuee.at), np.r_[scenario.uav.at, now.uav_z]

        def seconds(plan: Plan) -> float:
            if now.chart.node(place_of(plan)) == constraints.waiting_at:
                return 0.0
            line = _round_her(now, scenario, plan)
            line = np.column_stack([line, airspace.ground_at(line) + briefing.motion.altitude])
            cue = Cue(her, np.array(scenario.landmarks[plan.signal])) if gesture else None
            return scenario.uav.delay + with_lag(duration(sorties.to(start, line, cue)))

        return timed_plan(scenario, make, seconds)
