import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from support.reference import across, grid_graph, indices, random_costs

from tacitsar_ros import (
    Cancelled,
    Grid,
    InvalidInput,
    LandmarkUnreachable,
    OutsideMap,
    Planner,
    Rescuee,
    Scenario,
    Settings,
    Uav,
    plan,
)
from tacitsar_ros.core.search.network import Network


def trail(uav_speed=2, walk_speed=1, meet=True, **settings):
    grid = Grid(np.ones((1, 10)), uncertainty=0.5, meet=meet)
    movers = Uav((9.5, 0.5), uav_speed), Rescuee((0.5, 0.5), walk_speed)
    return Scenario(grid, *movers, {"hut": (8.5, 0.5)}, Settings(**settings))


@pytest.mark.parametrize("policy", ["robust", "stochastic"])
@pytest.mark.parametrize(
    ("changes", "x"),
    [
        ({}, 3.5),
        ({"uav_speed": (1, 2)}, 5.5),
        ({"walk_speed": (1, 2)}, 5.5),
        ({"margin": 1}, 4.5),
        ({"contact_radius": 2}, 5.5),
        ({"meet": np.arange(10)[None] > 5}, 6.5),
        ({"meet": False}, 8.5),
        ({"uav_speed": 0.1}, 8.5),
    ],
)
def test_the_uav_is_first_at_a_place_where_they_can_meet(policy, changes, x):
    found = plan(trail(policy=policy, **changes))
    assert (found.rendezvous.x, found.at_landmark, found.meet_probability) == (x, x == 8.5, 1)


def test_the_plan_is_the_cheapest_of_all_candidates():
    random = np.random.default_rng(14)
    for _ in range(40):
        low, high, graph = random_costs(random, 6, 8, 8, blocked=0.25)
        air, meet = random.uniform(1, 3, low.shape), random.random(low.shape) < 0.7
        landmarks = {"m": (7.5, 5.5), "n": (7.5, 0.5)}
        grid = Grid((low, high), (air, 1.5 * air), meet=meet)
        found = plan(
            Scenario(grid, Uav((3.5, 2.5), (4, 5)), Rescuee((0.5, 0.5), (1, 1.2)), landmarks),
            candidates=True,
        )
        flight = nx.shortest_path_length(grid_graph(air, 1.5 * air), (3, 2), weight="high")
        early, late = (nx.shortest_path_length(graph, (0, 0), weight=w) for w in ("low", "high"))
        assert found.cost == pytest.approx(
            min(
                flight[v] / 4 + late[v]
                for name in found.candidates
                for v in indices(found, name)
                if math.dist(v, landmarks[name]) < 1
                or (meet[v[::-1]] and flight[v] / 4 <= early[v] / 1.2)
            )
        )


def test_a_nominal_plan_admits_that_it_may_be_late():
    found = plan(trail(policy="nominal", uav_speed=(0.5, 3.5), samples=400))
    assert (
        not found.guaranteed and 0.4 < found.meet_probability_bound < found.meet_probability < 0.8
    )


def test_origin_yaw_and_resolution():
    grid = Grid(np.ones((1, 10)), resolution=2, origin=(100, 50), yaw=math.pi / 2)
    found = plan(Scenario(grid, Uav((99, 69), 2), Rescuee((99, 51), 1), {"hut": (99, 67)}))
    assert (found.rendezvous.x, found.rendezvous.y, found.cost) == (99, 57, 12)


def test_unusable_landmarks_are_left_out_and_none_left_is_an_error():
    scenario = across(Grid(np.array([[1, 1, np.inf, 1]])))
    found = plan(
        replace(scenario, landmarks={"far": (3.5, 0.5), "off": (9, 9), "near": (1.5, 0.5)})
    )
    assert list(found.options) == ["near"] and len(found.warnings) == 2
    with pytest.raises(LandmarkUnreachable, match="cannot reach landmark 'm'"):
        plan(scenario)


def test_a_pose_just_inside_an_obstacle_moves_out():
    grid = Grid(np.array([[np.inf, np.inf, 1, 1]]))
    assert "2.00 m away" in plan(across(grid, snap_distance=2)).warnings[0]
    with pytest.raises(OutsideMap, match="inside an obstacle"):
        plan(across(grid, snap_distance=1.9))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("policy", ["nominal", "robust", "stochastic"])
def test_networkx_graphs_are_accepted_as_they_are(kind, policy):
    graph = nx.path_graph(5, kind)
    graph.add_edge(1, 2, weight=0.5)
    graph.add_edge(2, 2)
    graph.nodes[0]["meet"] = graph.nodes[1]["meet"] = False
    found = plan(across(graph, policy=policy))
    assert (found.rendezvous.node, found.cost) == (2, pytest.approx(1.5 + 1.5 / 20))


def test_she_may_be_at_the_landmark_already():
    for policy in ("nominal", "robust", "stochastic"):
        found = plan(across(Grid(np.ones((1, 1)), uncertainty=1), policy=policy), candidates=True)
        assert found.at_landmark and found.cost == 0 and indices(found) == {(0, 0): 1}


def test_cancelling():
    with pytest.raises(Cancelled):
        Planner().plan(trail(), cancelled=lambda: True)


@pytest.mark.parametrize(
    "bad",
    [{"samples": 2.5}, {"threshold": 2}, {"policy": "x"}, {"margin": math.nan}, {"seed": True}],
)
def test_bad_settings_name_their_key(bad):
    with pytest.raises(InvalidInput, match=f"planner.{next(iter(bad))}"):
        Settings(**bad)


def test_planning_again_for_one_landmark_searches_less_and_changes_no_answer(monkeypatch):
    settled, field = [], Network.field

    def counted(*given, **named):
        settled.append(len((found := field(*given, **named)).order))
        return found

    monkeypatch.setattr(Network, "field", counted)
    shares = []
    for seed in range(12):
        random = np.random.default_rng(seed)
        cost = np.where(random.random((70, 70)) < 0.02 * (seed % 4), np.inf, 1.0)
        cost[8:13, 8:16] = cost[60, 60] = 1
        grid = Grid(cost + random.random(cost.shape), uncertainty=0.2, resolution=30)
        settings, planner = Settings.for_rescue(4900, 30, samples=16), Planner()
        her = Rescuee((315, 315), covariance=(100 * (seed % 2), 0, 100 * (seed % 2)))
        first = Scenario(grid, Uav((315, 315)), her, {"hut": (1815, 1815)}, settings)
        planner.plan(first)
        moved = replace(first, rescuee=replace(her, at=(345, 345)))
        settled.clear()
        again = planner.plan(moved)
        shares.append(max(settled) / cost.size)
        assert again == plan(moved)
    assert np.median(shares) < 0.8
