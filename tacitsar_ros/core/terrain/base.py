"""What the planner needs from a terrain, whether it is a grid or a graph."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from tacitsar_ros.core.arrays import NO_FLOATS, Flags, Floats, Ints, one
from tacitsar_ros.core.search.discs import Discs
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.settings.errors import InvalidInput


@dataclass(frozen=True)
class Place:
    """A cell's centre in the map frame, in metres, or a graph's node (with any position)."""

    x: float | None = None
    y: float | None = None
    node: Hashable | None = None
    lat: float | None = None
    lon: float | None = None

    def __str__(self) -> str:
        if self.node is not None:
            return str(self.node)
        where = f"({self.x:.10g}, {self.y:.10g})"
        return where if self.lat is None else f"{where}, lat {self.lat:.6f} lon {self.lon:.6f}"


class Terrain(ABC):
    """Numbered nodes with one network for each mover. Its members are not public API."""

    size: int
    walking: Network
    timing: Network | None = None  # her time, where it differs from what she picks her way by
    slowness: Floats = NO_FLOATS  # the ratio of the two, at each site
    flying: Network | None  # None: the UAV flies anywhere, at cost 1
    meet: Flags
    has_positions = True

    @abstractmethod
    def locate(self, position: Any, who: str) -> int:
        """Find the node at a position, or raise `OutsideMap`."""

    def nearest_open(
        self, position: Any, who: str, network: Network | None, within_m: float
    ) -> tuple[int, float]:
        """Find the node for a pose estimate, and how far it had to be moved."""
        return self.locate(position, who), 0.0

    def snap(
        self, position: Any, who: str, network: Network | None, within_m: float
    ) -> tuple[int, list[str]]:
        """Likewise, with a warning if it had to be moved."""
        node, moved = self.nearest_open(position, who, network, within_m)
        if not moved:
            return node, []
        return node, [
            f"{who} is inside an obstacle; planning from the nearest open cell, "
            f"{self.place(node)}, {moved:.2f} m away."
        ]

    @abstractmethod
    def places(self, nodes: Ints) -> tuple[Place, ...]:
        """Describe nodes to a user."""

    def place(self, node: int) -> Place:
        return self.places(one(node))[0]

    @abstractmethod
    def xy(self, nodes: Ints) -> tuple[Floats, Floats]:
        """The nodes' positions in the map frame."""

    @abstractmethod
    def site_xy(self, sites: Ints) -> tuple[Floats, Floats]:
        """The positions of her cost sites, in metres along any fixed pair of axes."""

    @property
    @abstractmethod
    def spacing(self) -> float:
        """The typical distance between her cost sites, in metres."""

    @abstractmethod
    def discs(self, radius_m: float) -> Discs:
        """The nodes within a radius of each node."""

    def require_positions(self, purpose: str) -> None:
        """Refuse a setting that needs geometry which this terrain lacks."""
        if not self.has_positions:
            raise InvalidInput(
                f"{purpose} needs a position for every node; give terrain.positions "
                "(in NetworkX, the node attribute 'pos')."
            )
