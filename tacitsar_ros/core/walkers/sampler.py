"""Draws terrains and her routes across them, and keeps what the next plan can use again."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.search.lanes import LANES
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.core.settings import HUMAN
from tacitsar_ros.core.walkers.drawn_costs import key_of
from tacitsar_ros.core.walkers.human import Wanderers
from tacitsar_ros.core.walkers.start import Start
from tacitsar_ros.core.walkers.ways import Ways
from tacitsar_ros.core.walkers.widening import WideningCorridors
from tacitsar_ros.settings.errors import InvalidInput

_KEPT_BYTES = 2**28
CHOICE = "choice"


class Model(NamedTuple):
    """One guess at how she walks, and at how the errors in cost are correlated."""

    walker: str
    length_m: float


class Batch(NamedTuple):
    """Up to eight samples: one for each of `starts`."""

    goal: int
    model: Model
    key: int
    starts: Ints
    ways: Ways


def models_of(her: Start) -> list[Model]:
    """Each model under which the threshold must hold."""
    if HUMAN in her.settings.walkers and not her.walking.forward.stride:
        raise InvalidInput("planner.walkers: the human walker needs a grid.")
    lengths = []
    for length in her.settings.correlation_length:
        if length:
            her.terrain.require_positions("planner.correlation_length")
        # Errors that change within one cell are as good as independent.
        smooth = length and not her.walking.certain and length >= her.terrain.spacing
        lengths.append(length if smooth else 0.0)
    return [
        Model(walker, length)
        for walker in her.settings.walkers
        for length in dict.fromkeys(lengths)
    ]


class Sampler:
    """A source of samples for one terrain. Each depends on the seed, stream and number alone."""

    def __init__(self) -> None:
        self._kept: dict[tuple[object, ...], Ways] = {}
        self._bytes = 0
        self._wanderers: dict[int, Wanderers] = {}

    def batches(
        self,
        her: Start,
        goals: Sequence[int],
        models: Sequence[Model],
        stream: str,
        samples: range,
    ) -> Iterator[Batch]:
        """Yield samples, by goal, then model, then number. The range starts on a whole batch.

        Only those of the stream `CHOICE` can be tallied; all give walks.
        """
        for batch in her.workers.run(self._tasks(her, goals, models, stream, samples)):
            if batch is not None:
                self._keep(self._name(her, batch.goal, batch.model, batch.key), batch.ways)
                yield batch

    def low_to_go(self, walking: Network) -> Floats | None:
        """Her low costs to the landmark that she was last drawn for, if they were kept."""
        last = next(reversed(self._wanderers.values()), None)
        return last.low_to_go(walking) if last else None

    @staticmethod
    def _name(her: Start, goal: int, model: Model, key: int) -> tuple[object, ...]:
        """All that a batch depends on, apart from its starts."""
        settings = her.settings
        if model.walker == HUMAN:
            return goal, model, key, settings.wander
        if model.walker != "epsilon":
            return goal, model, key, settings.line_of_sight_gain
        chosen = settings.epsilon, settings.epsilon_method, settings.contact_radius
        return (
            goal,
            model,
            key,
            chosen,
            settings.correlation_length,
            her.start,
            her.starts.tobytes(),
        )

    def _keep(self, name: tuple[object, ...], ways: Ways) -> None:
        old = self._kept.pop(name, None)
        self._kept[name] = ways
        self._bytes += ways.size_bytes - (old.size_bytes if old else 0)
        while self._bytes > _KEPT_BYTES:
            self._bytes -= self._kept.pop(next(iter(self._kept))).size_bytes

    def _wanderers_to(self, her: Start, goal: int) -> Wanderers:
        found = self._wanderers.pop(goal, None) or Wanderers(
            her.walking, her.terrain.slowness, goal
        )
        while self._wanderers and (len(self._wanderers) + 1) * found.size_bytes > _KEPT_BYTES:
            del self._wanderers[next(iter(self._wanderers))]
        self._wanderers[goal] = found
        return found

    def _tasks(
        self,
        her: Start,
        goals: Sequence[int],
        models: Sequence[Model],
        stream: str,
        samples: range,
    ) -> Iterator[Callable[[], Batch | None]]:
        """List the work so that each corridor is cut while the one before it is in use."""
        waiting: list[Callable[[], Batch | None]] = []
        for goal, walker in product(goals, dict.fromkeys(model.walker for model in models)):
            own = [model for model in models if model.walker == walker]
            source: Wanderers | WideningCorridors
            if walker == HUMAN:
                source = self._wanderers_to(her, goal)
            else:
                source = WideningCorridors(her, goal, walker, [model.length_m for model in own])
            tasks: list[Callable[[], Batch | None]] = []
            needs_corridor = False
            for model, first in product(own, samples[::LANES]):
                key = key_of(her.settings.seed, stream, model.length_m, first // LANES)
                starts = her.spread.starts(key, min(LANES, samples.stop - first))
                kept = self._kept.get(self._name(her, goal, model, key))
                if kept is not None and kept.serves(starts):
                    tasks.append(partial(Batch, goal, model, key, starts, kept))
                else:
                    needs_corridor = True
                    tasks.append(partial(_solve, her, source, goal, model, key, starts, stream))
            if needs_corridor and her.workers.count > 1:
                yield partial(_prepare, source)
            yield from waiting
            waiting = tasks
        yield from waiting


def _prepare(source: Wanderers | WideningCorridors) -> None:
    source.prepare()


def _solve(
    her: Start,
    source: Wanderers | WideningCorridors,
    goal: int,
    model: Model,
    key: int,
    starts: Ints,
    stream: str,
) -> Batch:
    if isinstance(source, Wanderers):
        return Batch(goal, model, key, starts, source.solve(her.settings.wander, key, starts))
    ways = source.solve(key, model.length_m, starts, stream == CHOICE)
    return Batch(goal, model, key, starts, ways)
