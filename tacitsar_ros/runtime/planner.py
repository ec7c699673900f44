"""The public way to a plan."""

from collections.abc import Callable

from tacitsar_ros.core.game.constraints import Constraints
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.game.solver import Solver
from tacitsar_ros.mission.vetting import doubted, hazard_doubts


class Planner:
    """Plans as `plan` does, but faster while the terrain object stays the same.

    Use one planner from one thread at a time.
    """

    def __init__(self) -> None:
        self._solver = Solver()

    def plan(
        self,
        scenario: Scenario,
        *,
        candidates: bool = False,
        cancelled: Callable[[], bool] | None = None,
    ) -> Plan:
        """See `plan`. Raises `Cancelled` soon after `cancelled` returns true."""
        found = self._solver.solve(
            scenario, Constraints(), indices=candidates, listed=candidates, cancelled=cancelled
        )
        return doubted(found, hazard_doubts(scenario, found))


def plan(scenario: Scenario, *, candidates: bool = False) -> Plan:
    """Choose the landmark to signal, and the place on her way at which to meet her.

    Over all landmarks and their candidates, this minimises the weighted sum of both path costs,
    among places where they can meet and the UAV is sure to be first. The landmark itself always
    qualifies, as she waits there. With `candidates`, the plan lists each landmark's whole set.
    The game is that of Hebbar and Langbort, Entropy 23(8):1027, 2021.

    >>> import numpy as np
    >>> from tacitsar_ros import Grid, Rescuee, Uav
    >>> trail = Grid(np.ones((1, 10)), uncertainty=0.5)
    >>> found = plan(Scenario(trail, Uav((9.5, 0.5), 2), Rescuee((0.5, 0.5), 1), {"hut": (8.5, 0.5)}))
    >>> found.signal, found.rendezvous.x, found.guaranteed
    ('hut', 3.5, True)
    """
    return Planner().plan(scenario, candidates=candidates)
