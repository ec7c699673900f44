import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from support.reference import across, indices, paths_within, random_costs, random_graph, shares

from tacitsar_ros import Grid, InvalidInput, plan
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.walkers.sampler import Sampler, models_of
from tacitsar_ros.core.walkers.start import Start
from tacitsar_ros.core.walkers.walks import walks


def every_index(terrain, method="exact", **settings):
    found = plan(across(terrain, policy="stochastic", threshold=0, **settings), candidates=True)
    assert set(found.methods.values()) == {method}
    return indices(found)


def people(scenario, count):
    her = Start(
        scenario.terrain, scenario.rescuee, scenario.settings, Workers(1, scenario.terrain.size)
    )
    goal = scenario.terrain.locate(scenario.landmarks["m"], "goal")
    return walks(her, Sampler(), goal, models_of(her), "test", range(count))


@pytest.mark.parametrize(("neighbours", "radius"), [(4, 0), (8, 0), (4, 1), (8, 1.5)])
def test_epsilon_shares_equal_a_listing_of_all_paths(neighbours, radius):
    random = np.random.default_rng(20)
    for _ in range(15):
        low, _, graph = random_costs(random, 5, 6, neighbours)
        reached = nx.single_source_dijkstra_path_length(graph, (0, 0), weight="low")
        expected = shares(
            paths_within(graph, (0, 0), (5, 4), 1.25 * reached[5, 4]), reached, radius
        )
        settings = {"walkers": "epsilon", "epsilon": 0.25, "contact_radius": radius, "samples": 2}
        assert every_index(Grid(low, neighbours=neighbours), **settings) == pytest.approx(expected)


def test_epsilon_shares_on_graphs():
    random = np.random.default_rng(21)
    for _ in range(60):
        graph = random_graph(random)
        for _, _, edge in graph.edges(data=True):
            edge["rescuee"] = edge["low"]
        paths = paths_within(graph, 0, 6, 2 * nx.dijkstra_path_length(graph, 0, 6, "low"))
        found = every_index(graph, walkers="epsilon", epsilon=1, samples=1)
        assert found == pytest.approx(shares(paths))


@pytest.mark.parametrize(("neighbours", "side"), [(4, 10), (8, 8)])
def test_sampled_epsilon_is_near_the_listing(neighbours, side):
    random = np.random.default_rng(22)
    for _ in range(4):
        low, high, _ = random_costs(random, side, side, neighbours)
        grid, settings = (
            Grid((low, high), neighbours=neighbours),
            {"walkers": "epsilon", "samples": 16},
        )
        exact = every_index(grid, **settings)
        drawn = every_index(grid, "sampled", epsilon_method="sampled", **settings)
        assert drawn.keys() <= exact.keys()
        assert max(abs(index - drawn.get(cell, 0)) for cell, index in exact.items()) < 0.1


@pytest.mark.parametrize("method", ["exact", "sampled"])
def test_simulated_epsilon_walkers_take_each_path_equally_often(method):
    scenario = across(
        Grid(np.ones((2, 3)), neighbours=4), walkers="epsilon", epsilon=0.7, epsilon_method=method
    )
    counts = Counter(tuple(walk.nodes) for walk in people(scenario, 800))
    assert list(counts.values()) == pytest.approx([200] * 4, abs=45)


def test_on_a_large_map_epsilon_routes_are_sampled_simple_and_within_budget():
    grid = Grid(np.random.default_rng(23).uniform(1, 2, (60, 60)))
    scenario = across(grid, policy="stochastic", walkers="epsilon", samples=8)
    assert plan(scenario).methods == {"epsilon": "sampled"}
    best = next(people(across(grid), 1)).costs[-1]
    for walk in people(scenario, 24):
        assert (
            len(set(walk.nodes)) == len(walk.nodes) and 1.15 < walk.costs[-1] / best <= 1.2 + 1e-9
        )


@pytest.mark.parametrize("gain", [0, 1, 3])
def test_vector_shares_equal_shortest_paths_under_its_costs(gain):
    random = np.random.default_rng(24)
    for _ in range(25):
        low, _, graph = random_costs(random, 7, 9, 8)
        for a, b, edge in graph.edges(data=True):
            step, sight = complex(*b) - complex(*a), 8 + 6j - (complex(*a) + complex(*b)) / 2
            edge["felt"] = edge["low"] * (1 + math.exp(gain * abs(np.angle(step / sight))))
            edge["rescuee"] = edge["uav"] = edge["low"]
        best = nx.dijkstra_path_length(graph, (0, 0), (8, 6), "felt")
        expected = shares(paths_within(graph, (0, 0), (8, 6), best, "felt"))
        settings = {"walkers": "vector", "line_of_sight_gain": gain}
        assert every_index(Grid(low), **settings) == pytest.approx(expected)

        nx.set_node_attributes(graph, {node: node for node in graph}, "pos")
        number = {node: node[1] * 9 + node[0] for node in graph}
        found = every_index(nx.relabel_nodes(graph, number), **settings)
        assert found == pytest.approx({number[node]: share for node, share in expected.items()})


def test_the_threshold_holds_under_each_listed_walker():
    grid = Grid(random_costs(np.random.default_rng(25), 7, 7, 4)[:2], neighbours=4)
    names = ["shortest", "epsilon", "vector"]
    each = [every_index(grid, walkers=name) for name in names]
    least = {cell: min(one.get(cell, 0) for one in each) for cell in each[0]}
    assert every_index(grid, walkers=names) == {
        cell: index for cell, index in least.items() if index
    }


def test_a_robust_plan_claims_nothing_for_other_walkers():
    low = np.ones((3, 9))
    low[[0, 2], 4] = 1.5
    grid = Grid(low, neighbours=4, meet=np.tile(np.arange(9) == 4, (3, 1)))
    assert plan(across(grid)).guaranteed
    found = plan(across(grid, walkers=["shortest", "epsilon"], epsilon=0.6))
    assert (
        not found.guaranteed
        and found.meet_probability < 1
        and "only the shortest" in found.warnings[0]
    )


def test_the_vector_walker_needs_positions():
    with pytest.raises(InvalidInput, match="needs a position"):
        plan(across(nx.path_graph(3), policy="stochastic", walkers="vector"))


def test_the_quick_method_lists_few_routes_and_draws_many():
    for side, method in ((4, "exact"), (14, "sampled")):
        grid = Grid(np.ones((side, side)), uncertainty=0.2, neighbours=8)
        chosen = {"policy": "stochastic", "walkers": "epsilon", "samples": 8}
        assert plan(across(grid, epsilon_method="quick", **chosen)).methods == {"epsilon": method}
