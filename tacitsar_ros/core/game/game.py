"""A scenario resolved into nodes and distance fields, with the rules for cost and timing."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import TOLERANCE, Floats, Ints, one
from tacitsar_ros.core.game.constraints import Constraints
from tacitsar_ros.core.game.plan import Option
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.game.true_positions import TruePositions
from tacitsar_ros.core.search.distances import Distances
from tacitsar_ros.core.search.workers import Workers
from tacitsar_ros.core.terrain.uav_distances import uav_distances
from tacitsar_ros.core.walkers.start import Start
from tacitsar_ros.settings.errors import InvalidInput, LandmarkUnreachable, OutsideMap
from tacitsar_ros.settings.values import Interval


def _middle(speed: Interval) -> Interval:
    return (sum(speed) / 2,) * 2


class Game:
    """What every policy shares. With `midpoints`, each interval is replaced by its midpoint."""

    def __init__(
        self,
        scenario: Scenario,
        workers: Workers,
        *,
        midpoints: bool = False,
        constraints: Constraints | None = None,
        to_go: Floats | None = None,
    ) -> None:
        self.constraints = constraints or Constraints()
        terrain, settings = scenario.terrain, scenario.settings
        walking, self.flying = terrain.walking, terrain.flying
        timing = terrain.timing
        self.uav_speed, self.walk_speed = scenario.uav.speed, scenario.rescuee.speed
        if midpoints:
            walking, self.flying = walking.midpoint, self.flying and self.flying.midpoint
            timing = timing and timing.midpoint
            self.uav_speed, self.walk_speed = _middle(self.uav_speed), _middle(self.walk_speed)
        self.scenario, self.terrain, self.settings, self.workers = (
            scenario,
            terrain,
            settings,
            workers,
        )
        self.her = Start(terrain, scenario.rescuee, settings, workers, walking, to_go)
        uav_weight, walk_weight = settings.uav_weight, settings.rescuee_weight
        self.uav_weight = 1 / self.uav_speed[0] if uav_weight is None else uav_weight
        self.walk_weight = 1 / self.walk_speed[0] if walk_weight is None else walk_weight
        self.uav_start, moved = terrain.snap(
            scenario.uav.at, "The UAV", self.flying, settings.snap_distance
        )
        self.warnings = [*scenario.warnings, *self.her.warnings, *moved]

        searches: list[Callable[[], Any]] = [
            lambda: uav_distances(terrain, self.flying, self.uav_start),
            self._high_field,
        ]
        self.flight, (self._walk_high, self._high_scale) = workers.run(searches)
        self.landmarks = self._usable_landmarks()
        self._true = TruePositions(scenario, self.her.start, self.uav_start, self.landmarks)
        # Her least time to each node, and her longest by the route that she likes, at a speed of 1.
        self._soonest, self._slowest, self._most_slowness = self.her.walk_soonest, None, 1.0
        if timing:
            self._soonest = Distances(timing, self.her.starts)
            liked = walking.field(walking.high, self.her.start)
            self._slowest = walking.repriced(walking.high, liked, timing.high)
            self._most_slowness = timing.costliest_step / walking.costliest_step
        if terrain.has_positions:
            self._warn_of_like_directions()
            self._warn_of_hidden_landmarks()

    def _high_field(self) -> tuple[Floats | Distances, float]:
        """Her distances under high costs, as a field and a factor."""
        if isinstance(self.her.walking.upper, float):
            return self.her.walk_low, self.her.walking.upper
        return self.her.walking.field(self.her.walking.high, self.her.start).distance, 1.0

    def _usable_landmarks(self) -> dict[str, int]:
        if not self.scenario.landmarks:
            raise InvalidInput(
                "landmarks: a plan needs one to signal. With none the UAV leads her; see that with "
                "`tacitsar simulate`."
            )
        usable, reasons = {}, []
        for name, position in self.scenario.landmarks.items():
            try:
                node = self.terrain.locate(position, f"Landmark '{name}'")
            except OutsideMap as error:
                reasons.append(str(error))
                continue
            if np.isinf(self.her.walk_low[one(node)])[0]:
                reasons.append(f"The rescuee cannot reach landmark '{name}'.")
            elif np.isinf(self.flight.to(one(node))[0]):
                reasons.append(f"The UAV cannot reach landmark '{name}'.")
            else:
                usable[name] = node
        if not usable:
            raise LandmarkUnreachable(
                f"No landmark is usable. {' '.join(reasons)} Add one that both can reach."
            )
        self.warnings += [f"{reason} It is left out." for reason in reasons]
        return usable

    def _warn_of_like_directions(self) -> None:
        x, y = self.terrain.xy(np.array([self.her.start, *self.landmarks.values()], np.int32))
        bearings = np.degrees(np.arctan2(y[1:] - y[0], x[1:] - x[0]))
        around = sorted(zip(bearings.tolist(), self.landmarks, strict=True))
        neighbours = zip(around, [*around[1:], (around[0][0] + 360, around[0][1])], strict=True)
        self.warnings += [
            f"Landmarks '{name}' and '{other}' lie only {after - before:.0f}° apart as she sees "
            "them, so she may take one signal for the other."
            for (before, name), (after, other) in neighbours
            if after - before < self.settings.min_separation
        ]

    def _warn_of_hidden_landmarks(self) -> None:
        findable = self.scenario.findable(self.scenario.rescuee.at)
        if hidden := ", ".join(f"'{name}'" for name in self.landmarks if name not in findable):
            self.warnings.append(
                f"She cannot see {hidden} from where she is, so a stranger may not find the way. "
                "List what she knows in rescuee.knows."
            )

    def walk_high(self, nodes: Ints) -> Floats:
        """Her distance to each node under high costs."""
        distance: Floats = self._walk_high[nodes] * self._high_scale
        return distance

    def _time_high(self, nodes: Ints) -> Floats:
        return self.walk_high(nodes) if self._slowest is None else self._slowest[nodes]

    def cost(self, nodes: Ints) -> Floats:
        """The cost of meeting at each of some nodes that both can reach."""
        cost: Floats = self.uav_weight * self.flight.to(nodes)
        return cost + self.walk_weight * self._time_high(nodes)

    def uav_arrival(self, nodes: Ints) -> Floats:
        flight = self.flight.to(nodes) + self._true.uav_extra
        arrival: Floats = flight / self.uav_speed[0] + self.scenario.uav.delay
        return np.where(nodes == self.constraints.waiting_at, 0.0, arrival)

    def _earliest(self, distance: Floats) -> Floats:
        seconds: Floats = np.maximum(distance - self._true.head_start, 0) / self.walk_speed[1]
        return seconds

    def _in_time(self, nodes: Ints, distance: Floats) -> Ints:
        """Keep the nodes where the UAV is before she can have walked the given distances."""
        ready = self.uav_arrival(nodes) + self.settings.margin
        first = ready <= self._earliest(distance) * (1 + TOLERANCE)
        kept: Ints = nodes[first | (nodes == self.constraints.waiting_at)]
        return kept

    def _soon_enough(self, nodes: Ints) -> Ints:
        if (latest := self.constraints.latest) is None:
            return nodes
        # In other true costs she may like another route, so this allows for the slowest ground.
        walk = (self.walk_high(nodes) + self.her.spread_cost) * self._most_slowness
        her = (walk + self._true.her_extra) / self.walk_speed[0]
        needed = np.maximum(her * self.constraints.surely, self.uav_arrival(nodes))
        kept: Ints = nodes[needed <= latest(nodes)]
        return kept

    def meetings(self, nodes: Ints, goal: int) -> Iterator[int]:
        """Yield the nodes that pass the tests for timing and place, cheapest first.

        Ties go to the nearer one on foot, then to the lower number. The landmark, which needs no
        test, wins its ties and ends the list.
        """
        nodes = nodes[self.terrain.meet[nodes] & np.isfinite(self.her.walk_low[nodes])]
        # Near the landmark, she might stop at it without having come within the radius.
        around = self.her.discs.around(goal)
        nodes = nodes[~np.isin(nodes, around[~self._true.reach(around, goal)])]
        nodes = self._soon_enough(self._in_time(nodes, self._soonest[nodes]))
        limit = self.cost(one(goal))[0]
        nodes = nodes[self.cost(nodes) < limit * (1 - TOLERANCE)]
        if len(nodes):
            cost = self.cost(nodes)
            order = np.argsort(cost)
            rank = np.cumsum(np.diff(cost[order], prepend=-1.0) > limit * TOLERANCE)
            nodes = nodes[order]
            walk = np.round(self.her.walk_low[nodes] / self.her.walking.cheapest_step, 6)
            nodes = nodes[np.lexsort((nodes, walk, rank))]
        for begin in range(0, len(nodes), 256):
            some = nodes[begin : begin + 256]
            least = self._soonest.look_up(partial(self.her.discs.least, nodes=some))
            yield from self._in_time(some, least).tolist()
        yield from self._soon_enough(one(goal)).tolist()

    def option(self, name: str, node: int) -> Option:
        """Describe meeting at `node` after signalling the landmark `name`."""
        goal = self.landmarks[name]
        disc = self.her.discs.around(node)
        disc = disc[np.isfinite(self.her.walk_low[disc])]
        # She enters the disc somewhere, and does so before she reaches the landmark.
        latest = min(self._time_high(disc).max(), self._time_high(one(goal))[0])
        latest += self.her.spread_cost + self._true.her_extra
        at = self.scenario.landmarks[name]
        return Option(
            signal=name,
            landmark=self.terrain.place(goal),
            rendezvous=self._true.meeting_at(goal, at)
            if node == goal
            else self.terrain.place(node),
            at_landmark=node == goal,
            cost=float(self.cost(one(node))[0]),
            uav_arrival=float(self.uav_arrival(one(node))[0]),
            rescuee_earliest=float(self._earliest(self._soonest[disc]).min()),
            rescuee_latest=float(latest / self.walk_speed[0]),
        )
