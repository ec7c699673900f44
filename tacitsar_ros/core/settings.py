"""How the planner chooses."""

import math
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Choice, Number, Several

MAX_SAMPLES = 100_000
POLICIES = ("nominal", "robust", "stochastic")
HUMAN = "human"
PAPER_WALKERS = ("shortest", "epsilon", "vector")
WALKERS = (*PAPER_WALKERS, HUMAN)
RESCUE_WALKERS, RESCUE_HUMAN_THRESHOLD = (HUMAN, "shortest"), 0.5


@dataclass(frozen=True, kw_only=True)
class Settings(Section):
    """The planner's settings. The defaults are the paper's; see `for_rescue` for real terrain.

    >>> Settings(policy="Stochastic", samples="1e2").samples
    100
    """

    prefix: ClassVar[str] = "planner."

    policy: str = setting(
        "robust", Choice(POLICIES), "Which places count as on her way to a landmark."
    )
    uav_weight: float | None = setting(
        None,
        Number(0, 1e6),
        "Weight of the UAV's path cost. auto: 1 / its slowest speed.",
        key="weights.uav",
    )
    rescuee_weight: float | None = setting(
        None,
        Number(0, 1e6),
        "Weight of her path cost. auto: 1 / her slowest speed.",
        key="weights.rescuee",
    )
    walkers: tuple[str, ...] = setting(
        ("shortest",),
        Several(Choice(WALKERS)),
        "Models of how she picks her route. The threshold must hold under each.",
    )
    samples: int = setting(
        50, Number(1, MAX_SAMPLES, whole=True), "Terrains drawn for each walker and landmark."
    )
    accuracy: float | None = setting(
        None,
        Number(0.001, 0.5),
        "In place of `samples`: draw enough that an index is this near the truth, at `confidence`.",
    )
    threshold: float = setting(
        0.9, Number(0, 1), "A stochastic candidate lies on more than this share of her routes."
    )
    human_threshold: float | None = setting(
        None,
        Number(0, 1),
        "Likewise for the human walker, whose misses are near ones. If `threshold` is given, auto is that.",
    )
    caution: float = setting(
        0.0,
        Number(0, 10),
        "The rendezvous must clear the threshold by this many standard errors of sampling.",
    )
    confidence: float = setting(
        0.95,
        Number(0.5, 0.999999),
        "Of `accuracy`, and of the bound under the meeting probability.",
    )
    seed: int = setting(0, Number(0, 2**53, whole=True), "Seed of every random draw.")
    epsilon: float = setting(
        0.2, Number(0, 10), "How much costlier than the best an epsilon walker's route may be."
    )
    epsilon_method: str = setting(
        "affordable",
        Choice(("affordable", "quick", "exact", "sampled")),
        "List an epsilon walker's routes where that is affordable, where it is as quick as drawing "
        "some, at any price, or never.",
    )
    line_of_sight_gain: float = setting(
        1.0, Number(0, 5), "How strongly a vector walker dislikes turning from the landmark."
    )
    wander: float = setting(
        41.0,
        Number(0, 180),
        "The size of a human walker's error in heading; `tacitsar calibrate` fits it.",
        "degrees",
    )
    contact_radius: float = setting(
        0.0, Number(0, 10_000), "She is met when she passes this close to the UAV.", "m"
    )
    correlation_length: tuple[float, ...] = setting(
        (0.0,),
        Several(Number(0, 1e6)),
        "Distance over which errors in cost are alike; 0 makes them independent. "
        "The threshold must hold under each length given.",
        "m",
    )
    margin: float = setting(
        0.0, Number(0, 86_400), "The UAV must arrive at least this long before she can.", "s"
    )
    snap_distance: float = setting(
        0.0,
        Number(0, 10_000),
        "A position inside an obstacle moves to the nearest open cell within this distance.",
        "m",
    )
    min_separation: float = setting(
        15.0,
        Number(0, 180),
        "Warn when two landmarks' directions from her differ by less.",
        "degrees",
    )
    most_tests: int | None = setting(
        None,
        Number(0, 1e9, whole=True),
        "Exact tests to spend on listing `robust` candidates; the plan itself never depends on it. "
        "auto: 50 on a million cells, and more on fewer.",
    )
    threads: int = setting(
        0, Number(0, 256, whole=True), "Threads to plan on; 0 uses every core. Results are equal."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.sample_count > MAX_SAMPLES:
            raise InvalidInput(
                f"planner.accuracy needs {self.sample_count:,} samples, and the limit is "
                f"{MAX_SAMPLES:,}; ask for less accuracy or confidence."
            )

    @property
    def sample_count(self) -> int:
        """`samples`, or what Hoeffding's inequality needs for `accuracy`.

        >>> Settings(accuracy=0.1, confidence=0.95).sample_count
        185
        """
        if self.accuracy is None:
            return self.samples
        return math.ceil(math.log(2 / (1 - self.confidence)) / (2 * self.accuracy**2))

    def threshold_of(self, walker: str) -> float:
        own = self.human_threshold if walker == HUMAN else None
        return self.threshold if own is None else own

    @property
    def least_threshold(self) -> float:
        return min(map(self.threshold_of, self.walkers))

    @classmethod
    def for_rescue(cls, extent_m: float, resolution_m: float, **chosen: Any) -> "Settings":
        """Defaults for a real map whose longer side is `extent_m`, under any `chosen` values.

        Lengths shrink on maps under 2.5 km, so that a warehouse is not planned as a mountain.

        >>> Settings.for_rescue(5000, 30).contact_radius
        50.0
        """
        scale = min(1.0, extent_m / 2500)
        defaults: dict[str, Any] = {
            "policy": "stochastic",
            "walkers": RESCUE_WALKERS,
            "correlation_length": 150 * scale,
            "samples": 100,
            "epsilon_method": "quick",
            "caution": 1.5,
            "contact_radius": 50 * scale,
            "margin": 10 * scale,
            "snap_distance": max(1.0, 1.5 * resolution_m),
        }
        if "threshold" not in chosen:
            defaults["human_threshold"] = RESCUE_HUMAN_THRESHOLD
        settings = cls(**(defaults | chosen))
        if settings.policy != "stochastic" and "walkers" not in chosen:
            return replace(settings, walkers=("shortest",))  # the one that such a policy covers
        return settings
