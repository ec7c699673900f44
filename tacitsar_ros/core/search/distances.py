"""A field of low costs that is searched only as far as it is asked about."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.search.network import Network

_DETOUR = 1.1
_UNKNOWN = -1.0


class Distances:
    """From the nearest of some sources. Every answer is that of the whole field.

    Given `to_go`, the low costs to a goal, it searches near the best route there first.
    """

    def __init__(self, network: Network, sources: int | Ints, to_go: Floats | None = None) -> None:
        self._network, self._sources = network, sources
        self._near: tuple[Floats, Floats] | None = None
        if to_go is not None and np.isfinite(bound := _DETOUR * to_go[sources].max()):
            distance, order = network.field(network.low, sources, ahead=to_go, bound=bound)
            known = np.where(np.isinf(network.low), np.inf, _UNKNOWN)
            known[order] = distance[order]
            self._near = distance, known

    @cached_property
    def whole(self) -> Floats:
        distance = self._network.field(self._network.low, self._sources).distance
        self._near = None
        return distance

    def look_up(self, least: Callable[[Floats], Floats]) -> Floats:
        """Apply a function that takes the least of some nodes' distances, for each result."""
        if (near := self._near) and not np.any((found := least(near[1])) == _UNKNOWN):
            return found
        return least(self.whole)

    def __getitem__(self, nodes: Ints) -> Floats:
        return self.look_up(lambda distance: distance[nodes])

    def route(self, end: int) -> Ints:
        near = self._near
        distance = near[0] if near and near[1][end] != _UNKNOWN else self.whole
        return self._network.path(self._network.low, distance, end)
