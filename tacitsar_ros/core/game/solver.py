"""Chooses the signal and the rendezvous."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import NO_INTS, Ints, one
from tacitsar_ros.core.game.assurance import assess
from tacitsar_ros.core.game.constraints import MOVE_PRICE, Constraints, NoMeetingFits
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.game.plan import Candidate, Plan
from tacitsar_ros.core.game.robust.candidates import RobustCandidates
from tacitsar_ros.core.game.robust.witness import Witness
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.game.stochastic import candidacy
from tacitsar_ros.core.search.tally import Shares
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.terrain.base import Terrain
from tacitsar_ros.core.walkers.recalibration import FITTED, Recalibration
from tacitsar_ros.core.walkers.sampler import Sampler

# Each exact test may search the whole terrain, and a picture must not hold up a rescue.
_TESTED_NODES, _LISTED_NODES = 2**23, 50 * 2**20


class _Choice(NamedTuple):
    """The best rendezvous for one landmark, and its candidates where they were worked out."""

    node: int | None
    candidates: Shares | None = None
    candidacy: Shares | None = None


def _settled(game: Game, goal: int, best: int | None, kept: int | None) -> int | None:
    """Prefer a candidate that is the rendezvous already, unless the best is worth the move."""
    if best is None or kept is None or next(game.meetings(one(kept), goal), None) != kept:
        return best
    new, old = game.cost(np.array([best, kept], np.int32))
    return best if new < (1 - MOVE_PRICE) * old else kept


def _among(kept: int | None, nodes: Ints) -> int | None:
    return kept if kept is not None and kept in nodes else None


def _robust_choice(
    game: Game, goal: int, witnesses: list[Witness], most_tests: float | None, keep: int | None
) -> _Choice:
    """With `most_tests`, the whole set is listed too."""
    test = RobustCandidates(game, goal, witnesses)
    best = next(filter(test.holds, game.meetings(test.suspects, goal)), None)
    kept = _among(keep, test.suspects)
    node = _settled(game, goal, best, kept if kept and test.holds(kept) else None)
    if most_tests is None:
        return _Choice(node)
    found = test.all(most_tests)
    proven = found.share > 0
    return _Choice(node, Shares(found.nodes[proven], found.share[proven]), found)


def _listed(game: Game, found: Shares | None) -> tuple[Candidate, ...]:
    assert found is not None
    order = np.lexsort((found.nodes, game.her.walk_low[found.nodes]))
    nodes: Ints = found.nodes[order]
    return tuple(map(Candidate, game.terrain.places(nodes), found.share[order].round(12).tolist()))


class Solver:
    """Keeps samples and witnesses for as long as the terrain object stays the same."""

    def __init__(self, human: Recalibration = FITTED) -> None:
        self._human = human
        self._terrain: Terrain | None = None
        self._sampler = Sampler()
        self._witnesses: dict[tuple[str, int], list[Witness]] = {}

    def solve(
        self,
        scenario: Scenario,
        constraints: Constraints,
        *,
        indices: bool = False,
        listed: bool = False,
        cancelled: Callable[[], bool] | None = None,
    ) -> Plan:
        """`indices` asks for the signalled landmark's `candidacy`, and `listed` for all candidates."""
        if scenario.terrain is not self._terrain:
            self._terrain, self._sampler, self._witnesses = scenario.terrain, Sampler(), {}
        settings = scenario.settings
        with Workers(settings.threads, scenario.terrain.size, cancelled) as workers:
            workers.check()
            to_go = None
            if settings.policy == "stochastic" and len(scenario.landmarks) == 1:
                to_go = self._sampler.low_to_go(scenario.terrain.walking)
            nominal = settings.policy == "nominal"
            game = Game(scenario, workers, midpoints=nominal, constraints=constraints, to_go=to_go)
            choices, methods = self._choices(game, listed, constraints)
            nodes = {name: each.node for name, each in choices.items() if each.node is not None}
            if not nodes:
                raise NoMeetingFits("No meeting fits in the UAV's flight time.")
            options = {name: game.option(name, node) for name, node in nodes.items()}
            best = options[constraints.choose(options)]
            node = nodes[best.signal]
            uav_route = game.flight.route(node)
            goal, shares = game.landmarks[best.signal], choices[best.signal].candidacy
            assurance = assess(game, self._sampler, goal, node, uav_route, self._human)
            if indices and shares is None and not constraints.at_landmarks:
                test = RobustCandidates(game, goal, self._witnesses[settings.policy, goal])
                shares = test.all(_TESTED_NODES / game.terrain.size)
        return Plan(
            **vars(best),
            guaranteed=assurance.guaranteed,
            meet_probability=assurance.probability,
            meet_probability_bound=assurance.bound,
            samples=settings.sample_count if methods else 0,
            methods=methods,
            options=options,
            uav_route=(*game.terrain.places(uav_route[:-1]), best.rendezvous),
            rescuee_route=game.terrain.places(assurance.route),
            candidates={name: _listed(game, choice.candidates) for name, choice in choices.items()}
            if listed
            else None,
            warnings=tuple(game.warnings),
            candidacy=shares,
        )

    def _choices(
        self, game: Game, whole_sets: bool, constraints: Constraints
    ) -> tuple[dict[str, _Choice], dict[str, str]]:
        goals = game.landmarks
        if constraints.at_landmarks:
            return {
                name: _Choice(next(game.meetings(NO_INTS, goal), None))
                for name, goal in goals.items()
            }, {}
        if game.settings.policy != "stochastic":
            nodes, policy = list(dict.fromkeys(goals.values())), game.settings.policy
            known = [self._witnesses.setdefault((policy, goal), []) for goal in nodes]
            most = game.settings.most_tests
            most = _LISTED_NODES // game.terrain.size if most is None else most
            each = most / len(nodes) if whole_sets else None
            tasks = (
                partial(_robust_choice, game, goal, witnesses, each, constraints.keep)
                for goal, witnesses in zip(nodes, known, strict=True)
            )
            made = dict(zip(nodes, game.workers.run(tasks), strict=True))
            if open_ := sum(
                int(np.sum(c.candidacy.share < 0)) for c in made.values() if c.candidacy
            ):
                game.warnings.append(
                    f"The lists hold only proven candidates; {open_} more places are undecided. "
                    "Raise planner.most_tests to decide them."
                )
            return {name: made[goal] for name, goal in goals.items()}, {}
        indices, methods = candidacy(game, self._sampler, game.settings.sample_count)
        choices = {}
        for name, goal in goals.items():
            found, safe = (indices[goal].candidates(game, cautious=each) for each in (False, True))
            node = _settled(
                game,
                goal,
                next(game.meetings(safe.nodes, goal), None),
                _among(constraints.keep, found.nodes),
            )
            choices[name] = _Choice(node, found, indices[goal].shares)
        return choices, methods
