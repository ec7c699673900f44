"""Draws single people on their way to a landmark."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.search.lanes import new_rows
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.core.terrain.base import Terrain
from tacitsar_ros.core.walkers.drawn_costs import Sites
from tacitsar_ros.core.walkers.sampler import Model, Sampler
from tacitsar_ros.core.walkers.start import Start


def drawn_costs_along(
    network: Network, terrain: Terrain, path: Ints, key: int, lane: int, length_m: float
) -> Floats:
    """The cost up to each node of a path, in the terrain that a key and lane name."""
    net, ids = network.forward, path
    if net.stride == 0:
        ids = np.concatenate([net.sites[net.first[node] : net.first[node + 1]] for node in path])
    sites = Sites.of(network, ids, terrain if length_m else None)
    cost = np.empty(len(network.low))
    cost[ids] = sites.draw(key, length_m, new_rows(len(ids)))[:, lane]
    return network.along(cost, path)


@dataclass(frozen=True, eq=False)
class Walk:
    """One drawn person on her way to a landmark."""

    her: Start
    model: Model
    key: int
    lane: int
    nodes: Ints

    @cached_property
    def costs(self) -> Floats:
        """Her true time up to each node, at a speed of 1."""
        terrain = self.her.terrain
        return drawn_costs_along(
            terrain.timing or terrain.walking,
            terrain,
            self.nodes,
            self.key,
            self.lane,
            self.model.length_m,
        )


def walks(
    her: Start, sampler: Sampler, goal: int, models: list[Model], stream: str, samples: range
) -> Iterator[Walk]:
    """Draw people of each model in turn."""
    for batch in sampler.batches(her, [goal], models, stream, samples):
        for lane, nodes in enumerate(batch.ways.walks(batch.starts)):
            yield Walk(her, batch.model, batch.key, lane, nodes)
