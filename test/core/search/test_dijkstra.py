import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra
from support.reference import grid_graph, random_costs, random_graph

from tacitsar_ros import Graph, Grid, InvalidInput, Rescuee, Scenario, Settings, Uav, plan


def scipy_field(graph, shape, backward=False):
    cells = [(x, y) for y in range(shape[0]) for x in range(shape[1])]
    matrix = nx.to_scipy_sparse_array(graph, cells, weight="low").toarray()
    return dijkstra(matrix.T if backward else matrix, indices=0).reshape(shape)


def our_field(grid, **options):
    start = grid.locate(grid.frame.to_map(0.5, 0.5), "start")
    return grid.unflatten(grid.walking.field(grid.walking.low, start, **options).distance)


@pytest.mark.parametrize("neighbours", [4, 8])
@pytest.mark.parametrize("spread", [1, 10, 1e4, 1e7])
def test_grid_distances_equal_scipys(neighbours, spread):
    random = np.random.default_rng(1)
    for _ in range(3):
        low = random_costs(random, 17, 23, neighbours)[0] * spread ** random.random((17, 23))
        expected = scipy_field(grid_graph(low, low, neighbours, 0.3), low.shape)
        found = our_field(Grid(low, resolution=0.3, neighbours=neighbours))
        np.testing.assert_allclose(found, expected, rtol=1e-12)


@pytest.mark.parametrize("backward", [False, True])
def test_uphill_is_not_downhill(backward):
    height, ones = np.random.default_rng(2).uniform(0, 6, (12, 9)), np.ones((12, 9))
    expected = scipy_field(grid_graph(ones, ones, 8, 10, height), ones.shape, backward)
    found = our_field(Grid(ones, resolution=10, elevation=height), backward=backward)
    np.testing.assert_allclose(found, expected, rtol=1e-12)


def test_graph_distances_equal_networkxs():
    random = np.random.default_rng(3)
    for _ in range(30):
        graph = random_graph(random, 25)
        network = Graph.from_networkx(graph).walking
        expected = nx.single_source_dijkstra_path_length(graph, 0, weight="high")
        found = network.field(network.high, 0).distance
        assert {node: found[node] for node in graph if found[node] < np.inf} == expected


def test_a_queue_that_overflows_grows():
    star = Graph([(0, leaf, 1 + leaf % 7, None) for leaf in range(1, 20_000)]).walking
    assert star.field(star.low, 0).distance[1:].tolist() == [1 + n % 7 for n in range(1, 20_000)]


def test_open_sky_equals_a_search():
    for neighbours in (4, 8):
        grid = Grid(np.ones((9, 14)), resolution=2, neighbours=neighbours)
        start = grid.locate((7, 5), "start")
        distance, nodes = grid.walking.field(grid.walking.low, start)
        np.testing.assert_allclose(grid.open_distance(start, nodes), distance[nodes])
        for node in nodes:
            length = grid.walking.span(grid.open_path(start, node))[0]
            assert length == pytest.approx(distance[node])


@pytest.mark.parametrize("costs", [[[1, 0]], [[1, -2]], [[1, np.nan]], [[1e-3, 1e9]], [1, 1], [[]]])
def test_bad_costs_are_refused(costs):
    with pytest.raises(InvalidInput):
        Grid(np.array(costs, float))


def test_movingai_lengths(outside):
    rows = outside("data/movingai/arena.map").read_text().splitlines()[4:]
    grid = Grid(np.array([[1 if cell == "." else np.inf for cell in row] for row in rows]))
    problems = outside("data/movingai/arena.map.scen").read_text().splitlines()[1:]
    assert len(problems) == 160
    for problem in problems:
        *ends, length = map(float, problem.split()[4:])
        start, goal = np.reshape(ends, (2, 2)) + 0.5
        settings = Settings(uav_weight=0, margin=86_400)
        found = plan(Scenario(grid, Uav(start), Rescuee(start, 1), {"m": goal}, settings))
        assert found.cost == pytest.approx(length, abs=1e-4)
