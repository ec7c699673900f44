"""The public way to run a mission inside another simulator."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from tacitsar_ros.alerts.rescue import Refusal
from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.formats.log.lines import Log
from tacitsar_ros.formats.scenario.scenario_file import read_scenario
from tacitsar_ros.mission.commands import outcome
from tacitsar_ros.mission.decision import DELIVERING, GO, IDLE, NONE, Decision
from tacitsar_ros.mission.inputs import COMMANDS, NOT_RELEASED, RELEASED, Briefing, Sighting, Tick
from tacitsar_ros.mission.seam import Flyer
from tacitsar_ros.runtime.runner import Runner
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Choice, Flag, Number, suggestion, to_numbers

_TIME, _METRES, _LEFT = Number(-1e12, 1e12), Number(-1e8, 1e8), Number(0, 1e9)


@dataclass(frozen=True)
class Signal:
    """What the UAV shows her. `landmark`, `x` and `y` come with "go"."""

    kind: str = NONE  # go, follow, stay or none
    showing: int = 0  # rises each time that a signal is shown anew
    landmark: str | None = None
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True)
class Guidance:
    """All that holds now, whether it changed or not."""

    state: str
    reason: str
    signal: Signal = Signal()
    # The x, y and z of each corner, from where the UAV was when this was decided. Empty: hold.
    path: tuple[tuple[float, float, float], ...] = ()
    # Where to send a ground team, if one is needed, and their best way there.
    ground_team: tuple[float, float] | None = None
    ground_route: tuple[tuple[float, float], ...] = ()
    warnings: tuple[str, ...] = ()  # of the last plan, and faults of the last few seconds


def _with_settings(briefing: Briefing, settings: Mapping[str, Any]) -> Briefing:
    sections = {name: getattr(briefing, name) for name in ("mission", "motion", "gesture")}
    known = {
        each.prefix + key: (name, key) for name, each in sections.items() for key in each.specs()
    }
    for given, value in settings.items():
        if given not in known:
            raise InvalidInput(f"{given}: no setting of a mission; {suggestion(given, known)}")
        name, key = known[given]
        sections[name] = replace(sections[name], **sections[name].arguments({key: value}))
    return replace(briefing, **sections)


def _position(value: Any, key: str, axes: str) -> tuple[float, ...]:
    numbers = to_numbers(value, key, len(axes), f"({', '.join(axes)})")
    return tuple(_METRES.read(each, key) for each in numbers)


class Mission:
    """A whole rescue, in lockstep with your simulator. It is the mission that the node runs.

    Args:
        scenario: A `Scenario` on a grid, or a scenario file's path. Its two positions are not used.
        settings: By their full names, over those of the file: any of `mission.` and `gesture.`, and
            the UAV's altitude, acceleration and rates.
        log: A file to append the mission log to, for `tacitsar replay`.

    >>> from tacitsar_ros import Grid, Rescuee, Uav
    >>> ground = Grid(np.ones((1, 40)), resolution=10, meet=[np.arange(40) > 19])
    >>> mission = Mission(Scenario(ground, Uav(), Rescuee(), {"hut": (395, 5)}))
    >>> answer = mission.step(0.0, uav=(45, 5, 30), rescuee=(5, 5))
    >>> answer.state, answer.signal.landmark, answer.path[-1]
    ('meeting', 'hut', (205.0, 5.0, 30.0))
    """

    def __init__(
        self,
        scenario: Scenario | str | os.PathLike[str],
        settings: Mapping[str, Any] | None = None,
        *,
        log: str | os.PathLike[str] | None = None,
    ) -> None:
        briefing = (
            Briefing(scenario)
            if isinstance(scenario, Scenario)
            else read_scenario(scenario).briefing()
        )
        self._briefing = _with_settings(briefing, settings or {})
        self._runner = Runner(
            self._briefing, None if log is None else Log(Path(log)), candidates=False
        )
        if self._runner.log and self._runner.log.error:
            raise InvalidInput(self._runner.log.error)
        self._decided = Guidance(IDLE, "", warnings=briefing.scenario.warnings)

    def step(
        self,
        time: float,
        uav: Sequence[float],
        rescuee: Sequence[float] | None = None,
        *,
        flight_time: float | None = None,
        command: str | None = None,
        home: Sequence[float] | None = None,
        in_control: bool = True,
    ) -> Guidance:
        """Tell it the time in seconds, the UAV's x, y and z, and her x and y while she is seen.

        `flight_time` is the seconds that are left, and `command` names one of the node's services,
        such as "abort", or says that the load was "released" or "not_released".
        `home` is the x and y at which the flight must end; until it is given, that is where the
        mission began. While `in_control` is false, a pilot is flying: the rescue waits, and she is
        told only to stay.
        A bad argument raises `InvalidInput`, and changes nothing.
        """
        time = _TIME.read(time, "time")
        tick = Tick(
            time,
            _position(uav, "uav", "xyz"),
            () if rescuee is None else (Sighting(time, *_position(rescuee, "rescuee", "xy")),),  # type: ignore[arg-type]
            ""
            if command in (None, "")
            else str(Choice((*COMMANDS, RELEASED, NOT_RELEASED)).read(command, "command")),
            None if flight_time is None else _LEFT.read(flight_time, "flight_time"),
            home=None if home is None else _position(home, "home", "xy"),  # type: ignore[arg-type]
            flyer=Flyer.PLANNER if Flag().read(in_control, "in_control") else Flyer.PILOT,
        )
        runner, mission, refusal = self._runner, self._runner.mission, ""
        if tick.command in COMMANDS:
            seen = mission.now.has_seen_her or bool(tick.sightings)
            if isinstance(found := outcome(mission.row, tick.command, seen), Refusal):
                refusal = f"'{tick.command}' was not taken. {found()}"
        if decision := runner.step(tick):
            self._decided = self._guidance(decision)
        faults = (
            refusal,
            *map(str, mission.now.faults),
            mission.error,
            runner.log.error if runner.log else "",
        )
        awaited = "her first sighting" if mission.running else "the command to start"
        return replace(
            self._decided,
            reason=self._decided.reason or mission.error or f"Waiting for {awaited}.",
            warnings=(*self._decided.warnings, *filter(None, faults)),
        )

    def _guidance(self, decision: Decision) -> Guidance:
        signal = Signal(decision.kind, decision.showing)
        if decision.kind == GO:
            x, y = map(float, self._briefing.scenario.landmarks[decision.signal])
            signal = replace(signal, landmark=decision.signal, x=x, y=y)
        path = (
            self._briefing.sorties.profile(np.array(decision.path)).tolist()
            if decision.path
            else []
        )
        if decision.state == DELIVERING and path:
            end = np.array(path[-1:])
            path.append(
                [
                    *path[-1][:2],
                    float(self._briefing.sorties.airspace.ground_at(end)[0])
                    + self._briefing.mission.delivery_height,
                ]
            )
        warnings = decision.plan.warnings if decision.plan else self._decided.warnings
        return Guidance(
            decision.state,
            decision.reason,
            signal,
            tuple(map(tuple, path)),
            decision.ground_team,
            decision.ground_route,
            warnings,
        )
