"""What a picture shows, whether it comes from a plan or from a node's topics."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.game.constraints import Constraints
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.game.solver import Solver
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.terrain.base import Place, Terrain
from tacitsar_ros.core.terrain.graph import Graph
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.walkers.sampler import Sampler, models_of
from tacitsar_ros.core.walkers.start import Start
from tacitsar_ros.core.walkers.walks import walks
from tacitsar_ros.motion.timing import flight_line
from tacitsar_ros.report.summary import duration, verdict


@dataclass(frozen=True, kw_only=True)
class Sketch:
    """Points are rows of x and y."""

    terrain: Terrain
    signal: str
    caption: str
    landmarks: Mapping[str, Array]
    costs: Mapping[str, tuple[float, bool]]  # of each signal, and whether it meets at the landmark
    rendezvous: Array
    radius_m: float
    uav_route: Array
    rescuee_route: Array
    candidates: Array
    walks: Sequence[Array] = ()
    walked: Array | None = None
    edges: Sequence[Array] = ()
    node_names: Mapping[str, Array] = field(default_factory=dict)


def _layout(graph: Graph) -> Callable[[Place], tuple[float, float]]:
    """Where to draw each node: at its position, or failing that on a circle."""
    if graph.has_positions:
        return lambda place: (place.x or 0.0, place.y or 0.0)
    turn = 2 * np.pi / graph.size
    return lambda place: (
        np.cos(turn * graph.locate(place.node, "")),
        np.sin(turn * graph.locate(place.node, "")),
    )


def _likely_walks(scenario: Scenario, plan: Plan) -> list[Array]:
    """A few routes under each model."""
    terrain = scenario.terrain
    if not isinstance(terrain, Grid):
        return []
    with Workers(scenario.settings.threads, terrain.size) as workers:
        her = Start(scenario.terrain, scenario.rescuee, scenario.settings, workers)
        goal, models = terrain.locate(scenario.landmarks[plan.signal], ""), models_of(her)
        drawn = walks(her, Sampler(), goal, models, "picture", range(max(8, 48 // len(models))))
        return [np.column_stack(terrain.xy(walk.nodes)) for walk in drawn]


def plan_to_draw(scenario: Scenario, candidates: bool = False) -> Plan:
    """A picture needs the candidates of the signalled landmark alone."""
    return Solver().solve(scenario, Constraints(), indices=True, listed=candidates)


def sketch_of(scenario: Scenario, plan: Plan, walked: Sequence[Place] = ()) -> Sketch:
    """Sketch a plan from `plan_to_draw`, and any route that she really took."""
    terrain = scenario.terrain
    at = _layout(terrain) if isinstance(terrain, Graph) else lambda place: (place.x, place.y)

    def points(places: Sequence[Place]) -> Array:
        return np.array([at(place) for place in places]).reshape(-1, 2)

    flown_straight = isinstance(terrain, Grid) and terrain.neighbours == 8
    assert plan.candidacy is not None
    nodes, share = plan.candidacy
    edges, names = [], {}
    if isinstance(terrain, Graph):
        places = terrain.places(np.arange(terrain.size, dtype=np.int32))
        edges = list(points(places)[np.concatenate([terrain.walk_edges, terrain.flight_edges])])
        if terrain.size <= 60:
            names = dict(zip(map(str, places), points(places), strict=True))
    return Sketch(
        terrain=terrain,
        signal=plan.signal,
        caption=f"UAV there within {duration(plan.uav_arrival)}; she takes "
        f"{duration(plan.rescuee_earliest)} to {duration(plan.rescuee_latest)}.\n" + verdict(plan),
        landmarks={name: points([option.landmark])[0] for name, option in plan.options.items()},
        costs={name: (option.cost, option.at_landmark) for name, option in plan.options.items()},
        rendezvous=points([plan.rendezvous])[0],
        radius_m=scenario.settings.contact_radius,
        uav_route=flight_line(scenario, plan) if flown_straight else points(plan.uav_route),
        rescuee_route=points(plan.rescuee_route),
        candidates=points(
            terrain.places(nodes[share > min(scenario.settings.least_threshold + 1e-9, 1 - 1e-9)])
        ),
        walks=_likely_walks(scenario, plan),
        walked=points(walked) if walked else None,
        edges=edges,
        node_names=names,
    )
