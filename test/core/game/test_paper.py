import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog
from support import EXAMPLES
from support.reference import across, indices, random_costs, random_graph

from tacitsar_ros import Graph, Grid, load_scenario, paper_candidates, plan


def linear_programme(graph, start, goal, weight):
    """Equations 2 and 3: one unit of flow, at the least cost."""
    supply = [(node == start) - (node == goal) for node in graph]
    leaving = -nx.incidence_matrix(graph, oriented=True).toarray()
    return linprog([cost for *_, cost in graph.edges(data=weight)], A_eq=leaving, b_eq=supply).fun


def test_distances_equal_the_papers_linear_programme():
    random = np.random.default_rng(30)
    for _ in range(25):
        graph = random_graph(random, 12)
        network = Graph.from_networkx(graph).walking
        assert network.field(network.high, 0).distance[11] == pytest.approx(
            linear_programme(graph, 0, 11, "high")
        )
        low, high, graph = random_costs(random, 5, 6, 8)
        found = plan(across(Grid((low, high), meet=False)))
        assert found.rescuee_earliest == pytest.approx(
            linear_programme(graph, (0, 0), (5, 4), "low")
        )
        assert found.rescuee_latest == pytest.approx(
            linear_programme(graph, (0, 0), (5, 4), "high")
        )


def plain_algorithm_1(graph, start, goal):
    kept, raised = set(graph), set()
    while True:
        cost = {
            (a, b): round(1e9 * e["high" if (a, b) in raised else "low"])
            for a, b, e in graph.edges(data=True)
        }
        paths = list(
            nx.all_shortest_paths(graph, start, goal, lambda a, b, _, cost=cost: cost[a, b])
        )
        kept = kept.intersection(*paths)
        used = {edge for path in paths for edge in nx.utils.pairwise(path)}
        if used <= raised:
            return kept
        raised |= used


def test_algorithm_1_is_as_described_and_holds_the_true_set():
    random = np.random.default_rng(31)
    for _ in range(300):
        graph = random_graph(random)
        kept = {place.node for place in paper_candidates(across(graph))["m"]}
        assert (
            kept
            == plain_algorithm_1(graph, 0, 6)
            >= set(indices(plan(across(graph), candidates=True)))
        )
    for _ in range(40):
        low, high, graph = random_costs(random, 4, 5, 4)
        kept = {
            (int(at.x), int(at.y))
            for at in paper_candidates(across(Grid((low, high), neighbours=4)))["m"]
        }
        assert kept == plain_algorithm_1(graph, (0, 0), (4, 3))


def test_algorithm_1_keeps_a_node_that_she_can_skip():
    scenario = load_scenario(EXAMPLES / "counterexample.yaml")
    assert [place.node for place in paper_candidates(scenario)["hut"]] == ["camp", "bridge", "hut"]
    assert list(indices(plan(scenario, candidates=True), "hut")) == ["camp", "hut"]


@pytest.mark.parametrize(
    ("name", "expected"), [("figure2", ["vr", "v2", "v4", "vm"]), ("figure7", ["vr", "v4", "vm"])]
)
def test_the_candidate_sets_of_the_figures(name, expected):
    assert (
        list(indices(plan(load_scenario(EXAMPLES / "paper" / f"{name}.yaml"), candidates=True)))
        == expected
    )
