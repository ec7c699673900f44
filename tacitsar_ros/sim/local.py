"""The routes of someone who knows the ground: the paper's three walkers, on her true costs."""

import numpy as np
from scipy.sparse.csgraph import dijkstra

from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.settings import Settings
from tacitsar_ros.sim.ground import TrueGround, smooth_shares
from tacitsar_ros.sim.track import Track

_WHIM_CELLS = 3.0


def local_route(
    ground: TrueGround,
    walker: str,
    settings: Settings,
    start: complex,
    goal: complex,
    random: np.random.Generator,
) -> Track | None:
    """Its times are her true costs. None if there is no way."""
    first, last, steps = ground.cell(start), ground.cell(goal), ground.steps
    tails = np.repeat(np.arange(steps.shape[0]), np.diff(steps.indptr))

    def best(liking: Array | float) -> Track | None:
        liked = steps.copy()
        liked.data *= (
            liking * (ground.liking.ravel()[tails] + ground.liking.ravel()[steps.indices]) / 2
        )
        before, cells = dijkstra(liked, indices=first, return_predecessors=True)[1], [last]
        while cells[-1] != first:
            if before[cells[-1]] < 0:
                return None
            cells.append(before[cells[-1]])
        order = np.array(cells[::-1])
        points = np.r_[start, ground.centres[order[1:]]]
        costs = np.ravel(steps[order[:-1], order[1:]]) if len(order) > 1 else np.empty(0)
        return Track(np.r_[0, np.cumsum(costs)], np.column_stack([points.real, points.imag]))

    if walker == "vector":
        a, b = ground.centres[tails], ground.centres[steps.indices]
        turn = np.abs(np.angle((b - a) * np.conj(goal - (a + b) / 2)))
        return best(1 + np.exp(settings.line_of_sight_gain * turn))
    shortest = best(1.0)
    if walker == "epsilon" and shortest:
        # She follows whims as strong as leave her route within the budget.
        whims = smooth_shares(ground.cost.shape, _WHIM_CELLS, random).ravel()[tails]
        for strength in (4.0, 2.0, 1.0, 0.5):
            route = best(np.exp(strength * whims))
            if route and route.times[-1] <= (1 + settings.epsilon) * shortest.times[-1]:
                return route
    return shortest
