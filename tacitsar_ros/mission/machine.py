"""Runs a rescue's states, from the first signal to the meeting. docs/missions.md has the rules."""

import math
from dataclasses import replace

import numpy as np

from tacitsar_ros.alerts.rescue import Refusal, Why
from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.mission import choosing, commands, events, lookout
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.blackboard import Blackboard, Signals
from tacitsar_ros.mission.control import Control
from tacitsar_ros.mission.decision import Decision
from tacitsar_ros.mission.inputs import (
    COMMANDS,
    LOADS,
    REFINE,
    Briefing,
    Memory,
    Tick,
)
from tacitsar_ros.mission.meeting_plan import on_her_way_to
from tacitsar_ros.mission.ordering import order_of
from tacitsar_ros.mission.seam import Flyer, Order
from tacitsar_ros.mission.state import State
from tacitsar_ros.mission.states.asking import Asking
from tacitsar_ros.mission.states.idle import Idle
from tacitsar_ros.mission.states.out_of_time import OutOfTime
from tacitsar_ros.mission.states.resuming import Resuming
from tacitsar_ros.mission.states.starting import Starting
from tacitsar_ros.mission.transitions import TRANSITIONS, restored
from tacitsar_ros.settings.errors import TacitsarError

_RETRY_S = 10.0
_GROUND_TEAM_WITHIN_M = 30.0


def _choices(briefing: Briefing) -> object:
    """The operator's. Only a change in these puts the task in hand aside."""
    return briefing.mode, briefing.mission.landmark, briefing.mission.meeting_place


class StateMachine:
    """Feed it ticks, and act on the decisions that come back."""

    def __init__(self, briefing: Briefing, adviser: Adviser | None = None) -> None:
        self._board = board = Blackboard(briefing, adviser or Adviser())
        self.now, self.pending, self._control = board.now, board.pending, Control(board)
        self.state: State = Starting(board) if briefing.mission.auto_start else Idle(board)
        self._given: Decision | None = None  # the last that `step` has returned
        self._number = 0
        self._restarted = False

    @property
    def decision(self) -> Decision | None:
        return self._board.decision

    @property
    def order(self) -> Order | None:
        """For the UAV, as of the last step."""
        return order_of(self._board, self._given, self._number) if self._given else None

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
        return self.decision is None or not self.now.has_seen_her

    @property
    def row(self) -> str:
        """Of the table of commands."""
        called = isinstance(self.state, OutOfTime) and self.state.was_called
        return commands.CALLED_HOME if called else self.state.name

    def led_route(self) -> tuple[Floats, Floats]:
        """The way on which she would be led, and her cost up to each point of it."""
        if not self.now.has_seen_her:
            return np.empty((0, 2)), np.empty(0)
        return self._board.lead.way.route(self._board.lead.whereabouts)

    def resume(self, memory: Memory) -> None:
        """Carry on from a planner that has gone."""
        board, now, last = self._board, self.now, memory.last
        now.home, self._restarted = memory.home, bool(last or memory.unsure)
        now.time = memory.time
        if memory.flight_time is not None:
            now.empty_at = memory.time + memory.flight_time
        if memory.seen:
            now.tracker.restart(memory.seen)
        if last:
            board.take_up(last)
            unlit = last.kind != d.GO and last.task != d.STAYING and bool(last.expected)
            place = now.chart.landmarks.get(last.expected)
            board.signals = Signals(memory.time, place, free=False, unlit=unlit)
            # Only "go" holds while nobody watches; the lights have dropped any other signal.
            self._control.interrupted = last.kind != d.GO or last.state != last.task
            self.pending.why = (Why.RESTARTED(),)
            self.state = restored(last)(board)
            self.state.restore(last)
        if memory.unsure:
            self.state, self._control.interrupted = Asking(board), True

    def brief(self, briefing: Briefing) -> None:
        """Take a new map, landmarks or settings."""
        now, before, pending = self.now, self.now.briefing, self.pending
        now.brief(briefing)
        if briefing.mission.auto_start and not before.mission.auto_start and self.row == d.IDLE:
            self._fire(events.Start(afresh=False))
        edited = (
            briefing.scenario.landmarks != before.scenario.landmarks or briefing.grid is before.grid
        )
        self._board.signals.free |= not now.reacts or (edited and not now.set_off)
        pending.why = pending.why or (Why.SETTINGS_CHANGED() if edited else Why.MAP_CHANGED(),)
        pending.afresh |= _choices(briefing) != _choices(before)
        pending.retry_at = -math.inf

    def step(self, tick: Tick) -> Decision | None:
        """Raises `Cancelled` if the adviser's callback says so; the plan then stays pending."""
        board, now, pending = self._board, self.now, self.pending
        if self.decision is self._given and self.decision and self.decision.plan:
            self._given = board.decision = replace(self.decision, plan=None)  # it is no longer new
        begun = self.decision is not None
        now.update(tick, begun)
        now.load = LOADS.get(tick.command, now.load)
        self._control.notice(self.state)
        try:
            self._obey(tick.command)
            if now.in_control:
                self._fly(tick)
                self._keep_ground_team_on_her()
            else:
                self._stand_by()
        except TacitsarError as error:
            pending.why, pending.error = pending.why or (Why.PLAN_RETRIED(),), str(error)
            pending.retry_at = now.time + _RETRY_S * begun
        if self.decision is self._given:
            return None
        self._given, self._number = self.decision, self._number + 1
        return self.decision

    def _obey(self, command: str) -> None:
        now, board = self.now, self._board
        event = (
            commands.outcome(self.row, command, now.has_seen_her) if command in COMMANDS else None
        )
        if isinstance(event, events.Replan):
            self.pending.why, self.pending.afresh = (Why.REPLAN_ASKED(),), True
            self.pending.retry_at = -math.inf
        elif event and not isinstance(event, Refusal):
            now.home = now.home or now.uav
            if isinstance(event, events.Start) and now.flyer is Flyer.NOBODY:
                now.take_fresh_battery()
            self._fire(event)
        if self.running and math.isinf(board.started) and not self._restarted:
            board.started = now.time
        if self.running and now.flyer is not Flyer.NOBODY:
            now.begin_flight()

    def _time_is_up(self) -> events.Event | None:
        """The one thing that ends a task while it waits for control."""
        return lookout.time_is_up(self._board) if self.running else self.state.guard()

    def _stand_by(self) -> None:
        now, state = self.now, self.state
        if isinstance(state, OutOfTime):
            self._fire(state.new_flight())
        elif now.turned_back:
            self._fire(self._time_is_up())
        self._control.stand_by(self.state)

    def _fly(self, tick: Tick) -> None:
        board, now, pending, control = self._board, self.now, self.pending, self._control
        if control.interrupted and self.state.signals:
            self._fire(self._time_is_up())
        if not control.is_in_position(self.state):
            return
        if event := self.state.guard():
            self._fire(event)
        elif now.time < pending.retry_at or (self.state.signals and not now.has_seen_her):
            return
        elif pending.why:
            was_starting = isinstance(self.state, Starting | Resuming)
            afresh = pending.afresh and self.running and self.row != commands.CALLED_HOME
            self._fire(
                choosing.afresh(board, tick.samples)
                if afresh
                else self.state.carry_on(tick.samples)
            )
            # Maps may come with every tick, and must not keep it from watching her.
            if not (was_starting or afresh or pending.why) and tick.samples is None:
                self._fire(self.state.step())
        elif tick.command == REFINE and board.kind == d.GO and self.state.name in d.SENT:
            why = (Why.REFINED(),)
            self._fire(on_her_way_to(board, board.expected, why, samples=tick.samples, keep=False))
        else:
            self._fire(self.state.step())
            if isinstance(self.state, Starting) and pending.why:  # a new flight
                self._fly(tick)

    def _keep_ground_team_on_her(self) -> None:
        """Whatever the state, unless she is bound for a landmark."""
        board, now, last = self._board, self.now, self.decision
        if not (last and board.ground_team and now.in_sight) or board.expected:
            return
        if math.dist(board.ground_team, now.her) > _GROUND_TEAM_WITHIN_M:
            board.ground_team = now.her
            path = now.chart.flight(now.uav, [board.goal]) if last.path else ()
            board.decide(last.state, last.why, path, task=last.task)

    def _fire(self, event: events.Event | None) -> None:
        state = self.state
        while event:
            state = TRANSITIONS[type(event)](self._board)
            event = state.enter(event)
        self.state = state
