"""Algorithm 1 of the paper, for comparison only."""

import numpy as np

from tacitsar_ros.core.arrays import TOLERANCE, Ints, one
from tacitsar_ros.core.game.game import Game
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.search.adjacency import NO_HEADING
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.terrain.base import Place
from tacitsar_ros.core.terrain.graph import edge_network
from tacitsar_ros.core.walkers.corridor import Corridor


def paper_candidates(scenario: Scenario) -> dict[str, tuple[Place, ...]]:
    """Run Algorithm 1 of Hebbar and Langbort (2021) for each usable landmark.

    It starts with all costs low, keeps the nodes common to all shortest paths, raises their edges
    to high, and repeats until no new edge is used. **This is no guarantee**: the result holds every
    robust candidate, but may also hold places that she can skip. It knows no contact radius.

    >>> from tacitsar_ros import Graph, Rescuee, Uav, plan
    >>> walks = [(0, 1, (1, 10)), (0, 2, 5), (1, 2, 1), (1, 3, 4), (2, 3, (1, 5))]
    >>> scenario = Scenario(Graph((*edge, 1) for edge in walks), Uav(0), Rescuee(0), {"hut": 3})
    >>> [place.node for place in paper_candidates(scenario)["hut"]]
    [0, 2, 3]
    >>> [each.place.node for each in plan(scenario, candidates=True).candidates["hut"]]
    [0, 3]
    """
    game = Game(scenario, Workers(1, scenario.terrain.size))
    return {name: game.terrain.places(_kept(game, goal)) for name, goal in game.landmarks.items()}


def _kept(game: Game, goal: int) -> Ints:
    # The algorithm raises single edges, so a grid's are written out first.
    walking, bound = game.her.walking, float(game.walk_high(one(goal))[0])
    nodes = walking.field(
        walking.low, goal, backward=True, ahead=game.her.walk_low.whole, bound=bound
    ).order
    corridor = Corridor.cut(walking, nodes, game.her.walk_low.whole, bound, NO_HEADING, 0, None)
    edges, sites, start = corridor.leaving, corridor.sites, int((nodes == game.her.start).argmax())
    heads, tails = (
        edges.heads,
        np.repeat(np.arange(len(nodes), dtype=np.int32), np.diff(edges.first)),
    )
    ends = (edges.sites, edges.sites) if len(edges.sites) else (tails, heads)
    low, high = (
        edges.factors * (c[ends[0]] + c[ends[1]]) for c in (sites.low, sites.low + sites.width)
    )
    network = edge_network(len(nodes), np.column_stack([tails, heads]), low, high)

    kept, raised = np.ones(len(nodes), bool), np.zeros(len(low), bool)
    while True:
        cost = np.where(raised, high, low)
        there, back = (
            network.field(cost, start).distance,
            network.field(cost, 0, backward=True).distance,
        )
        best = there[0] * (1 + TOLERANCE)
        used = there[tails] + cost + back[heads] <= best
        # A node is on every shortest path if none of their edges passes over its rank.
        rank = np.argsort(np.argsort(np.where(there + back <= best, there, np.inf)))
        passing = np.zeros(len(nodes) + 1)
        np.add.at(passing, rank[tails[used]] + 1, 1)
        np.add.at(passing, rank[heads[used]], -1)
        kept &= (there + back <= best) & (np.cumsum(passing)[rank] == 0)
        if not np.any(used & ~raised):
            found: Ints = nodes[kept][np.argsort(there[kept])]
            return found
        raised |= used
