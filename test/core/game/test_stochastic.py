from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.stats import kstest
from support.reference import (
    across,
    grid_graph,
    indices,
    paths_within,
    random_costs,
    random_graph,
    shares,
)

from tacitsar_ros import Grid, Planner, Rescuee, plan
from tacitsar_ros.core.search.lanes import new_rows
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.walkers.drawn_costs import Sites, key_of
from tacitsar_ros.core.walkers.sampler import Sampler, models_of
from tacitsar_ros.core.walkers.start import Start
from tacitsar_ros.core.walkers.walks import walks


def every_index(terrain, **settings):
    return indices(
        plan(across(terrain, policy="stochastic", threshold=0, **settings), candidates=True)
    )


@pytest.mark.parametrize(("neighbours", "radius"), [(4, 0), (8, 0), (4, 1), (8, 1.5)])
def test_path_shares_equal_a_listing_of_all_paths(neighbours, radius):
    random = np.random.default_rng(10)
    for _ in range(40):
        low, _, graph = random_costs(random, 6, 7, neighbours)
        reached = nx.single_source_dijkstra_path_length(graph, (0, 0), weight="low")
        expected = shares(paths_within(graph, (0, 0), (6, 5), reached[6, 5]), reached, radius)
        found = every_index(Grid(low, neighbours=neighbours), contact_radius=radius)
        assert found == pytest.approx(expected)


def test_indices_on_a_graph_agree_with_plain_sampling():
    random = np.random.default_rng(11)
    for _ in range(6):
        graph, total = random_graph(random), np.zeros(7)
        for _ in range(1000):
            for _, _, edge in graph.edges(data=True):
                edge["true"] = random.uniform(edge["low"], edge["high"])
            for node, share in shares(nx.all_shortest_paths(graph, 0, 6, "true")).items():
                total[node] += share / 1000
        found = every_index(graph, samples=1000)
        assert [found.get(node, 0) for node in graph] == pytest.approx(total, abs=0.08)


@pytest.mark.parametrize("length", [0, 5])
@pytest.mark.parametrize("uncertainty", [0.25, 9])
def test_each_sample_is_a_shortest_path_of_its_own_terrain(length, uncertainty):
    random = np.random.default_rng(12)
    low, height = random_costs(random, 25, 30, 8)[0], random.uniform(0, 0.3, (25, 30))
    grid = Grid(low, uncertainty=uncertainty, elevation=height)
    scenario, network = across(grid, correlation_length=length), grid.walking
    her, goal = (
        Start(scenario.terrain, scenario.rescuee, scenario.settings, Workers(1, grid.size)),
        grid.locate((29.5, 24.5), "goal"),
    )
    cells = np.flatnonzero(network.low < np.inf).astype(np.int32)
    for walk in walks(her, Sampler(), goal, models_of(her), "test", range(40)):
        cost = np.full(grid.size, np.inf)
        cost[cells] = Sites.of(network, cells, grid).draw(walk.key, length, new_rows(len(cells)))[
            :, walk.lane
        ]
        assert np.all(cost[cells] >= network.low[cells]) and np.all(
            cost[cells] <= network.high[cells]
        )
        assert walk.costs[-1] == pytest.approx(
            network.field(cost, her.start).distance[goal], rel=1e-9
        )


@pytest.mark.parametrize("length", [0, 8])
def test_drawn_costs_are_uniform_and_correlated_as_asked(length):
    grid = Grid(np.ones((300, 300)), uncertainty=1)
    cells = np.flatnonzero(grid.walking.low < np.inf).astype(np.int32)
    drawn = Sites.of(grid.walking, cells, grid).draw(key_of(1), length, new_rows(len(cells)))
    field = drawn.reshape(300, 300, 8) - 1
    assert kstest(field.ravel(), "uniform").statistic < 0.025
    apart = np.corrcoef(field[:, 8:].ravel(), field[:, :-8].ravel())[0, 1]
    assert apart == pytest.approx(np.exp(-1) if length else 0, abs=0.05)
    assert abs(np.corrcoef(field[..., 0].ravel(), field[..., 1].ravel())[0, 1]) < 0.1


def rough(size=70):
    return Grid(np.random.default_rng(13).uniform(1, 3, (size, size)), uncertainty=0.5)


def test_results_do_not_depend_on_the_number_of_threads():
    one, *others = (
        plan(across(rough(), policy="stochastic", contact_radius=2, threads=n), candidates=True)
        for n in (1, 2, 5)
    )
    assert others == [one, one]


def test_planning_again_equals_planning_afresh():
    planner, scenario = Planner(), across(rough(), policy="stochastic", contact_radius=2)
    for x in (0.5, 1.5, 3.5, 20.5, 0.5):
        moved = replace(scenario, rescuee=Rescuee((x, 1.5), 1))
        assert planner.plan(moved, candidates=True) == plan(moved, candidates=True)


def test_the_probability_is_not_flattered_by_the_choice():
    """With four samples, some cell is on every route by luck."""
    stated, chosen = [], []
    grid = Grid(
        np.ones((12, 12)),
        uncertainty=0.5,
        neighbours=4,
        meet=np.add.outer(range(12), range(12)) > 6,
    )
    truth = every_index(grid, samples=2000)
    for seed in range(150):
        found = plan(across(grid, policy="stochastic", samples=4, threshold=0.7, seed=seed))
        stated.append(found.meet_probability)
        chosen.append(truth[int(found.rendezvous.x), int(found.rendezvous.y)])
    assert np.mean(chosen) < 0.7
    assert np.mean(stated) == pytest.approx(np.mean(chosen), abs=0.06)


def test_path_counts_do_not_overflow():
    grid = Grid(np.ones((2048, 2048)), neighbours=4)
    found = indices(plan(across(grid, policy="stochastic", threshold=0.01), candidates=True))
    assert found[0, 0] == 1 and found[2047, 2047] == pytest.approx(1)
    assert found[1, 0] == pytest.approx(0.5)
    # The hypergeometric mode: C(2047, 1023)^2 / C(4094, 2047).
    assert found[1023, 1024] == pytest.approx(0.024930, abs=1e-5)


def test_the_reference_grid_has_no_corner_cutting():
    low = np.array([[1, np.inf], [1, 1]])
    assert not grid_graph(low, low).has_edge((0, 0), (1, 1))
    assert every_index(Grid(low)) == {(0, 0): 1, (0, 1): 1, (1, 1): 1}
