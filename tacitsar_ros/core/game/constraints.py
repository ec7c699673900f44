"""What a rescue that is under way may ask of a plan, beyond its scenario."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from tacitsar_ros.core.arrays import TOLERANCE, Floats, Ints
from tacitsar_ros.core.game.plan import Option
from tacitsar_ros.settings.errors import TacitsarError

# A rendezvous that still holds is given up only for one that saves this share of its cost.
MOVE_PRICE = 0.15


class NoMeetingFits(TacitsarError):
    """Every meeting is too late for the UAV to get home."""


def cheapest(options: Mapping[str, Option]) -> str:
    """Ties go to the one listed first."""
    lowest = min(option.cost for option in options.values())
    return next(name for name, option in options.items() if option.cost <= lowest * (1 + TOLERANCE))


@dataclass(frozen=True)
class Constraints:
    choose: Callable[[Mapping[str, Option]], str] = cheapest
    at_landmarks: bool = False  # consider no other place
    keep: int | None = None  # the node of the present rendezvous
    waiting_at: int = -1  # that node, if the UAV is there already: it cannot be late
    surely: bool = True  # she must be there by `latest` at her slowest; otherwise only the UAV must
    latest: Callable[[Ints], Floats] | None = None  # by when a meeting at each node must happen
