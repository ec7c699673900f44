"""What each model of her walking offers."""

from typing import Protocol

from tacitsar_ros.core.arrays import Ints
from tacitsar_ros.core.search.discs import Discs
from tacitsar_ros.core.search.tally import Tally


class Ways(Protocol):
    """Her routes in one batch of drawn terrains, with a start for each lane that is in use."""

    @property
    def size_bytes(self) -> int: ...

    def serves(self, starts: Ints) -> bool:
        """Whether the batch holds the routes from these starts."""

    def add_to(self, tally: Tally, discs: Discs, starts: Ints, draws: int) -> int:
        """Add one unit for each lane, and return how many were counted exactly."""

    def walks(self, starts: Ints) -> list[Ints]:
        """Draw one route for each lane."""
