"""What planning returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from tacitsar_ros.core.search.tally import Shares
from tacitsar_ros.core.terrain.base import Place


@dataclass(frozen=True)
class Candidate:
    """A place on her way to a landmark, and the share of her routes that pass it."""

    place: Place
    index: float


class Approach(NamedTuple):
    """The UAV's flight into her sight, where its route begins."""

    path: tuple[tuple[float, float], ...]
    seconds: float


@dataclass(frozen=True, kw_only=True)
class Option:
    """The best meeting if one landmark is signalled. Times are seconds from the signal."""

    signal: str
    landmark: Place
    rendezvous: Place
    at_landmark: bool
    cost: float
    uav_arrival: float  # at the latest
    rescuee_earliest: float
    rescuee_latest: float  # by a shortest route


@dataclass(frozen=True, kw_only=True)
class Plan(Option):
    """The cheapest option, how sure it is, and what it was chosen from."""

    guaranteed: bool
    meet_probability: float  # under the least favourable walker; for `human`, fitted to real tracks
    meet_probability_bound: float  # a lower bound, at the confidence in the settings
    samples: int  # drawn to choose the plan, for each walker and landmark
    # By walker: whether its routes in each drawn terrain were counted "exact", "sampled" or "mixed".
    methods: Mapping[str, str]
    options: Mapping[str, Option]
    uav_route: tuple[Place, ...] = field(repr=False)
    rescuee_route: tuple[Place, ...] = field(repr=False)  # a likely one, up to the landmark
    candidates: Mapping[str, tuple[Candidate, ...]] | None = field(repr=False)
    warnings: tuple[str, ...]
    # In a mission: the chance that she comes within the flight time, if that is not sure. The
    # probability includes it.
    in_time: float | None = field(default=None, repr=False)
    approach: Approach | None = field(default=None, repr=False)
    # Those of the warnings that rule out a guarantee, and that the probability does not count.
    doubts: tuple[str, ...] = field(default=(), repr=False)
    # For maps and pictures: the index of each node, by its number, for the signalled landmark.
    candidacy: Shares | None = field(repr=False, compare=False)
