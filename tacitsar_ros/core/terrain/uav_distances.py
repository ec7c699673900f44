"""The UAV's distances from where it is, under its high costs."""

from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.core.terrain.base import Terrain
from tacitsar_ros.core.terrain.grid import Grid


class OpenSky:
    """A UAV that flies anywhere at cost 1."""

    def __init__(self, grid: Grid, source: int) -> None:
        self._grid, self._source = grid, source

    def to(self, nodes: Ints) -> Floats:
        return self._grid.open_distance(self._source, nodes)

    def route(self, end: int) -> Ints:
        return self._grid.open_path(self._source, end)


class ChartedSky:
    """A UAV with a network of its own."""

    def __init__(self, network: Network, source: int) -> None:
        self._network = network
        self._distance = network.field(network.high, source).distance

    def to(self, nodes: Ints) -> Floats:
        return self._distance[nodes]

    def route(self, end: int) -> Ints:
        return self._network.path(self._network.high, self._distance, end)


def uav_distances(terrain: Terrain, network: Network | None, source: int) -> OpenSky | ChartedSky:
    if network is None:
        assert isinstance(terrain, Grid)
        return OpenSky(terrain, source)
    return ChartedSky(network, source)
