"""Where people are, by the planner's word and by the bridge's own sightings of her."""

import math
from collections import deque

from tacitsar_ros.motion.gate import NEXT_STEPS_S, Person

_MOST_SIGHTINGS = 200


class People:
    """The planner's positions are filtered. Sightings are raw, so any one of them may be wild.

    Each is kept as it was at time 0 of the caller's clock, so `aged(now)` gives its age now.
    """

    def __init__(self) -> None:
        # Where a planner that names no people took her to be when it chose its signal.
        self.presumed: tuple[float, float] | None = None
        self._told: tuple[Person, ...] = ()
        self._seen: deque[Person] = deque(maxlen=_MOST_SIGHTINGS)

    def tell(self, people: tuple[Person, ...], now: float) -> None:
        self._told = tuple(each.aged(-now) for each in people)

    def see(self, her: Person, now: float) -> None:
        seen, her = self._seen, her.aged(-now)
        if seen and her.age_s > seen[-1].age_s:
            return  # it came out of order
        seen.append(her)
        while len(seen) > 2 and seen[0].age_s - her.age_s > NEXT_STEPS_S:
            seen.popleft()

    def told(self, now: float) -> tuple[Person, ...]:
        return tuple(each.aged(now) for each in self._told)

    def _fresher(self, now: float) -> Person | None:
        """The last sighting, if the planner's word is older."""
        if self._seen and (not self._told or self._seen[-1].age_s < self._told[0].age_s):
            return self._seen[-1].aged(now)
        return None

    def for_flight(self, now: float) -> tuple[Person, ...]:
        """She is the first. A sighting that she cannot have walked to counts as someone else."""
        told, seen = self.told(now), self._fresher(now)
        if seen is None or not told:
            return (seen,) if seen else told
        her = told[0]
        reach_m = her.error_m + seen.error_m + her.speed * (her.age_s - seen.age_s + NEXT_STEPS_S)
        if math.dist(her.at, seen.at) > reach_m:
            return *told, seen
        return her._replace(at=seen.at, age_s=seen.age_s), *told[1:]

    def for_load(self, now: float) -> tuple[Person, ...]:
        """Every place where someone may be. One sighting can add a place, but never take one away."""
        told, seen = self.told(now), self._fresher(now)
        if seen is None:
            return told
        if told:  # which allows for the sightings' error already
            return *told, seen._replace(error_m=0.0)
        *earlier, _ = self._seen
        if not earlier:
            return ()
        return seen, earlier[-1].aged(now), *(each._replace(age_s=seen.age_s) for each in earlier)

    def her(self, now: float) -> tuple[float, float] | None:
        return people[0].at if (people := self.for_flight(now)) else self.presumed
