"""Holds plans against real tracks, and fits the human walker to them."""

import copy
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tacitsar_ros.core.arrays import Array, Floats, Ints
from tacitsar_ros.core.game.constraints import Constraints
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.game.solver import Solver
from tacitsar_ros.core.settings import HUMAN, RESCUE_HUMAN_THRESHOLD, Settings
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile
from tacitsar_ros.formats.shapes.tracks import Leg
from tacitsar_ros.settings.errors import InvalidInput, TacitsarError

# On each leg they may meet anywhere beyond each of these shares of the way.
BEYOND = (0.1, 0.3, 0.5, 0.7)
# Plans are made at these too, so that high probabilities are tried as well as low ones.
_THRESHOLDS = (0.7, 0.85)
_WANDERS_DEG = (10, 20, 30, 42, 60, 85, 120)
_STEP_M = 2.0


class Walked(NamedTuple):
    """A leg as a rescue: she and the UAV are at its start, and the landmark is its end."""

    scenario: Scenario
    points: Array  # east + 1j * north, close together
    times: Floats
    track: int


class Check(NamedTuple):
    """One plan that meets her on her way, against what she did."""

    leg: int
    threshold: float
    stated: float
    passed_m: float  # from the meeting, at her nearest
    met: bool
    late: bool | None  # she came after the plan's latest time; None if that is unknown


def on_terrain(source: ScenarioFile, legs: Iterable[Leg], warnings: list[str]) -> Iterator[Walked]:
    """Those that the scenario's terrain holds. Each reads its own window of an elevation."""
    scenario, grid, landscape = source.scenario, source.scenario.terrain, None
    if not isinstance(grid, Grid) or grid.georeference is None:
        raise InvalidInput(
            "Tracks need georeferenced terrain: set terrain.crs for an elevation, or "
            "terrain.origin for a map."
        )
    if source.terrain.elevation:
        from tacitsar_ros.formats.landscape import read_landscape  # GDAL is slow to load
        from tacitsar_ros.ground.mission_window import mission_layers

        landscape = read_landscape(source.terrain, [])
    earth, lost = grid.georeference, list[str]()
    for leg in legs:
        x, y = earth.to_xy(*leg.lon_lat.T[::-1])
        start, end = (x[0], y[0]), (x[-1], y[-1])
        try:
            own = mission_layers(landscape, start, start, [end], []).grid() if landscape else grid
            own = copy.copy(own)
            own.meet = np.ones(own.size, bool)
            uav, her = (
                replace(scenario.uav, at=start),
                replace(scenario.rescuee, at=start, knows=None),
            )
            placed = Scenario(own, uav, her, {"end": end}, scenario.settings)
            Solver().solve(placed, Constraints(at_landmarks=True))
        except TacitsarError as error:
            lost.append(str(error))
            continue
        run = np.r_[0, np.cumsum(np.hypot(np.diff(x), np.diff(y)))]
        marks = np.linspace(0, run[-1], int(run[-1] / _STEP_M) + 2)
        times = np.interp(marks, run, leg.times) if len(leg.times) else leg.times
        yield Walked(placed, np.interp(marks, run, x + 1j * y), times, leg.track)
    if lost:
        warnings.append(f"{len(lost)} legs are left out. The first: {lost[0]}")


def _beyond(walked: Walked, share: float) -> Callable[[Ints], Floats]:
    """A limit of time that only the landmark, and places that far from her, can keep."""
    grid, (start, end) = walked.scenario.terrain, walked.points[[0, -1]]

    def latest(nodes: Ints) -> Floats:
        x, y = grid.xy(nodes)
        return np.where(np.abs(x + 1j * y - start) >= share * abs(end - start), np.inf, -np.inf)

    return latest


def checks(
    number: int,
    walked: Walked,
    settings: Settings,
    solver: Solver,
    others: Sequence[float] = _THRESHOLDS,
) -> Iterator[Check]:
    """A meeting within reach of the landmark cannot fail, so it is no check."""
    reach_m = max(settings.contact_radius, walked.scenario.terrain.spacing / math.sqrt(2))
    others = others if settings.policy == "stochastic" else ()
    key = "human_threshold" if HUMAN in settings.walkers else "threshold"
    for threshold in dict.fromkeys((settings.least_threshold, *others)):
        scenario, passed = (
            replace(
                walked.scenario, settings=replace(settings, **dict[str, Any]({key: threshold}))
            ),
            0.0,
        )
        for share in BEYOND:
            if share * abs(walked.points[-1] - walked.points[0]) <= passed:
                continue  # it would be the same plan again
            plan = solver.solve(scenario, Constraints(latest=_beyond(walked, share)))
            gaps = np.abs(walked.points - complex(plan.rendezvous.x or 0, plan.rendezvous.y or 0))
            if plan.at_landmark or gaps[-1] <= reach_m:
                break
            passed, met, late = gaps[0], bool(gaps.min() <= reach_m), None
            if met and len(walked.times):
                late = bool(walked.times[(gaps <= reach_m).argmax()] > plan.rescuee_latest)
            yield Check(number, threshold, plan.meet_probability, gaps.min(), met, late)


def with_wander(settings: Settings, wander: float) -> Settings:
    walkers = dict.fromkeys((HUMAN, *settings.walkers))
    return replace(settings, policy="stochastic", walkers=tuple(walkers), wander=wander)


def trial_wanders(number: int, walked: Walked, solver: Solver) -> list[list[Check]]:
    """The checks for each of the wanders that `fitted_wander` chooses among."""
    own = replace(
        walked.scenario.settings, walkers=(HUMAN,), human_threshold=RESCUE_HUMAN_THRESHOLD
    )
    return [
        list(checks(number, walked, with_wander(own, each), solver, ())) for each in _WANDERS_DEG
    ]


def fitted_wander(trials: Sequence[list[list[Check]]]) -> float | None:
    """The least at which plans state no more than came true; None if there is none."""
    excess = []
    for column in zip(*trials, strict=True):
        if not (made := [each.stated - each.met for leg in column for each in leg]):
            break
        excess.append(float(np.mean(made)))
        if excess[-1] <= 0:
            wanders = _WANDERS_DEG[: len(excess)]
            return round(float(np.interp(0, -np.array(excess[-2:]), wanders[-2:])))
    return None


def pace(walked: Walked) -> float:
    """Her speed where the cost is 1: the middle cost of her best route, over her time."""
    grid, scenario = walked.scenario.terrain, walked.scenario
    if not len(walked.times) or walked.times[-1] <= 0:
        return math.nan
    likely = grid.walking.midpoint
    start, _ = grid.snap(scenario.rescuee.at, "", likely, scenario.settings.snap_distance)
    end = grid.locate(scenario.landmarks["end"], "")
    route = likely.path(likely.low, likely.field(likely.low, start).distance, end)
    return float(np.mean((grid.timing or grid.walking).span(route)) / walked.times[-1])
