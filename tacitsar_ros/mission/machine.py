"""Runs a rescue's states, from the first signal to the meeting. docs/missions.md has the rules."""

import math
from dataclasses import replace

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.mission import choosing, events
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.blackboard import Blackboard
from tacitsar_ros.mission.decision import GO, Decision, Point
from tacitsar_ros.mission.inputs import (
    ABORT,
    DECLARE_MET,
    GO_HOME,
    NOT_RELEASED,
    REFINE,
    RELEASED,
    REPLAN,
    RESET,
    START,
    Briefing,
    Tick,
)
from tacitsar_ros.mission.meeting_plan import on_her_way_to
from tacitsar_ros.mission.state import State
from tacitsar_ros.mission.states.idle import Idle
from tacitsar_ros.mission.states.resuming import Resuming
from tacitsar_ros.mission.states.starting import Starting
from tacitsar_ros.mission.transitions import SENT, TAKEN_IN, TRANSITIONS
from tacitsar_ros.settings.errors import TacitsarError

_RETRY_S = 10.0
_COMMANDS: dict[str, tuple[events.Command, ...]] = {
    START: (events.Start(),),
    ABORT: (events.Abort(),),
    RESET: (events.Reset(),),
    DECLARE_MET: (events.DeclareMet(),),
    GO_HOME: (events.CallHome(), events.GoHome((Why.CALLED_HOME(),))),
    RELEASED: (events.Delivered(True),),
    NOT_RELEASED: (events.Delivered(False),),
}


class StateMachine:
    """Feed it ticks, and act on the decisions that come back."""

    def __init__(self, briefing: Briefing, adviser: Adviser | None = None) -> None:
        self._board = board = Blackboard(briefing, adviser or Adviser())
        self.now, self.pending = board.now, board.pending
        self.state: State = Starting(board) if briefing.mission.auto_start else Idle(board)

    @property
    def decision(self) -> Decision | None:
        return self._board.decision

    @property
    def running(self) -> bool:
        return self.state.running

    @property
    def error(self) -> str:
        """Why the last plan failed, until one succeeds."""
        return self.pending.error

    @property
    def awaits_sighting(self) -> bool:
        """Whether any sighting will do, however old, as there is none to plan from yet."""
        return self.decision is None or math.isinf(self.now.tracker.time)

    def led_route(self) -> tuple[Floats, Floats]:
        """The way on which she would be led, and her cost up to each point of it."""
        return self._board.lead.way.route(self._board.lead.whereabouts)

    def resume(
        self, last: Decision, home: Point | None, flight_time: float | None, time: float
    ) -> None:
        """Carry on from the last decision of a planner that has gone."""
        self.now.home = home
        self.now.empty_at = math.inf if flight_time is None else time + flight_time
        self._fire(events.Restart(last, time))

    def brief(self, briefing: Briefing) -> None:
        """Take a new map, landmarks or settings."""
        now, before = self.now, self.now.briefing
        now.brief(briefing)
        if briefing.mission.auto_start and not (before.mission.auto_start or self.running):
            self._fire(events.Start(afresh=False))
        edited = (
            briefing.scenario.landmarks != before.scenario.landmarks or briefing.grid is before.grid
        )
        self._board.signals.free |= not now.reacts or (edited and not now.set_off)
        self.pending.why = self.pending.why or (
            Why.SETTINGS_CHANGED() if edited else Why.MAP_CHANGED(),
        )
        self.pending.retry_at = -math.inf

    def step(self, tick: Tick) -> Decision | None:
        """Raises `Cancelled` if the adviser's callback says so; the plan then stays owed."""
        board = self._board
        if self.decision and self.decision.plan:  # it is no longer new
            board.decision = replace(self.decision, plan=None)
        before = self.decision
        self.now.update(tick, before is not None)
        if tick.command == REPLAN:
            self.pending.why, self.pending.retry_at = (Why.REPLAN_ASKED(),), -math.inf
        try:
            self._fire(self._event_for(tick.command))
            if math.isfinite(self.now.tracker.time):
                self._fire(self.state.guard() or (self._next_event(tick) if self.running else None))
        except TacitsarError as error:
            self.pending.why, self.pending.error = (
                self.pending.why or (Why.PLAN_RETRIED(),),
                str(error),
            )
            self.pending.retry_at = self.now.time + _RETRY_S * (before is not None)
        return None if self.decision is before else self.decision

    def accepts(self, command: str) -> bool:
        return self.running if command == REPLAN else self._event_for(command) is not None

    def _event_for(self, command: str) -> events.Event | None:
        """The one that a command stands for in this state, if any."""
        needs_her = command in (GO_HOME, DECLARE_MET) and math.isinf(self.now.tracker.time)
        options = () if needs_her else _COMMANDS.get(command, ())
        return next((each for each in options if type(self.state) in TAKEN_IN[type(each)]), None)

    def _next_event(self, tick: Tick) -> events.Event | None:
        board = self._board
        if self.now.time < self.pending.retry_at:
            return None
        if self.pending.why:
            return choosing.afresh(board, tick.samples, isinstance(self.state, Resuming))
        if tick.command == REFINE and board.kind == GO and isinstance(self.state, SENT):
            return on_her_way_to(
                board, board.expected, (Why.REFINED(),), samples=tick.samples, keep=False
            )
        return self.state.step()

    def _fire(self, event: events.Event | None) -> None:
        state = self.state
        while event:
            state = TRANSITIONS[type(event)](self._board)
            event = state.enter(event)
        self.state = state
