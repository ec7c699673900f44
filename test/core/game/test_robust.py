import math

import networkx as nx
import numpy as np
import pytest
from support.reference import across, indices, possible_paths, random_costs, random_graph, shares

from tacitsar_ros import Grid, plan


def certain(paths, cells=(), radius=0):
    return {node for node, share in shares(paths, cells, radius).items() if share > 1 - 1e-9}


def test_robust_sets_equal_brute_force_on_graphs():
    random = np.random.default_rng(4)
    for _ in range(1500):
        graph = random_graph(random)
        found = indices(plan(across(graph), candidates=True))
        assert set(found) == certain(possible_paths(graph, 0, 6))


@pytest.mark.parametrize("neighbours", [4, 8])
def test_robust_sets_equal_brute_force_on_grids(neighbours):
    random = np.random.default_rng(5)
    for _ in range(200):
        low, high, graph = random_costs(random, 4, 5, neighbours)
        found = indices(plan(across(Grid((low, high), neighbours=neighbours)), candidates=True))
        assert set(found) == certain(possible_paths(graph, (0, 0), (4, 3)))


@pytest.mark.parametrize("radius", [1, 1.5, 2])
def test_with_a_radius_the_set_is_safe_and_no_smaller(radius):
    random = np.random.default_rng(6)
    for _ in range(60):
        low, high, graph = random_costs(random, 5, 7, 8, blocked=0.25)
        grid, paths = Grid((low, high)), list(possible_paths(graph, (0, 0), (6, 4)))
        found = set(indices(plan(across(grid, contact_radius=radius), candidates=True)))
        assert certain(paths) <= found <= certain(paths, list(graph), radius)


@pytest.mark.parametrize("radius", [0, 1.5])
def test_stopping_at_the_first_that_holds_picks_the_same_plan(radius):
    random = np.random.default_rng(7)
    for _ in range(60):
        low, high, _ = random_costs(random, 9, 12, 8, blocked=0.25)
        scenario = across(
            Grid((low, high), meet=random.random(low.shape) < 0.6), contact_radius=radius
        )
        assert plan(scenario).rendezvous == plan(scenario, candidates=True).rendezvous


def test_a_tie_that_rounding_hides_still_lets_her_avoid_a_node():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 0.15), (1, 3, 0.15), (0, 2, 0.1), (2, 3, 0.2)])
    assert 0.1 + 0.2 > 0.15 + 0.15
    assert set(indices(plan(across(graph), candidates=True))) == {0, 3}


def test_nominal_sets_lie_on_every_shortest_path_at_the_midpoints():
    random = np.random.default_rng(8)
    for _ in range(200):
        graph = random_graph(random)
        paths = nx.all_shortest_paths(graph, 0, 6, lambda a, b, edge: edge["low"] + edge["high"])
        assert set(indices(plan(across(graph, policy="nominal"), candidates=True))) == certain(
            paths
        )


@pytest.mark.parametrize("radius", [0, 1.5])
def test_no_drawn_terrain_makes_a_robust_plan_miss_or_arrive_late(radius):
    random, on_the_way = np.random.default_rng(9), 0
    for _ in range(40):
        low, high, graph = random_costs(random, 7, 9, 8, blocked=0.3)
        grid = Grid((low, high), meet=random.random(low.shape) < 0.5)
        found = plan(across(grid, contact_radius=radius))
        place, on_the_way = (
            (found.rendezvous.x - 0.5, found.rendezvous.y - 0.5),
            on_the_way + (not found.at_landmark),
        )
        assert found.guaranteed
        for _ in range(15):
            for _, _, edge in graph.edges(data=True):
                edge["true"] = round(edge["low" if random.random() < 0.5 else "high"] * 1e9)
            for path in nx.all_shortest_paths(graph, (0, 0), (8, 6), "true"):
                entry = next(i for i, cell in enumerate(path) if math.dist(cell, place) <= radius)
                time = nx.path_weight(graph, path[: entry + 1], "true") / 1e9
                assert found.rescuee_earliest - 1e-6 <= time <= found.rescuee_latest + 1e-6
                assert found.at_landmark or found.uav_arrival <= time + 1e-6
    assert on_the_way > 20


def test_a_limit_on_exact_tests_shortens_the_list_says_so_and_keeps_the_plan():
    random, shortened = np.random.default_rng(10), 0
    for _ in range(30):
        low, high, _ = random_costs(random, 9, 12, 8, blocked=0.25)
        whole, bounded = (
            plan(across(Grid((low, high)), contact_radius=1.5, most_tests=most), candidates=True)
            for most in (None, 0)
        )
        assert bounded.rendezvous == whole.rendezvous and not whole.warnings
        assert set(indices(bounded)) <= set(indices(whole))
        if len(indices(bounded)) < len(indices(whole)):
            shortened += 1
            assert "undecided" in bounded.warnings[0]
    assert shortened
