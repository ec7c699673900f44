"""The UAV flies home unmet. A ground team should go to where she will wait."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.decision import Decision, Reasons
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader
from tacitsar_ros.mission.state import State

_NEW_BATTERY_S = 300.0  # more than an estimate of the flight time drifts
_CAUSES = Why.NO_MEETING_FITS, Why.TIME_UP, Why.TURNED_BACK


class OutOfTime(State):
    name = d.OUT_OF_TIME
    signals = False
    _dark_at = -math.inf

    def enter(self, event: events.NoTime | events.CallHome) -> None:
        board, now = self.board, self.now
        self._why, self._empty_at, told = (
            Why.CALLED_HOME(),
            now.empty_at,
            board.signals.told_to_stay,
        )
        if isinstance(event, events.NoTime):
            self._why, board.landmark, board.expected = event.cause, event.signal, event.expected
            if event.show:
                board.send(event.signal)
        if board.expected in now.chart.landmarks and board.is_sent:
            board.ground_team = now.chart.landmarks[board.expected]
        else:
            board.drop_landmark()
            board.ground_team = board.lead.whereabouts
            # It must not draw her after it.
            if (
                board.kind != d.STAY
                and now.in_control
                and (board.kind != d.NONE or now.within_her_sight)
            ):
                board.show(d.STAY)
        self._telling = board.signals.told_to_stay and not told
        self._dark_at = max(now.time + leader.STAY_SHOWN_S, now.gesturing_until)
        self._fly_home()

    def restore(self, last: Decision) -> None:
        """If the log does not say why it was going home, the crew may have called it."""
        board = self.board
        parting = (Why.TIME_UP(),) * (last.task == d.PARTING)
        self._why = (*last.because(*_CAUSES), *parting, Why.CALLED_HOME())[0]
        self._empty_at, self._telling = self.now.empty_at, False
        told = last.because(Why.LEFT_TOLD_TO_STAY, Why.LEFT_TELLING, Why.OUTLASTS_STAY)
        board.signals.told_to_stay = bool(told)
        if last.kind == d.GO:  # its gesture will not be flown again
            board.signals.unlit = True
            board.go_dark()

    @property
    def was_called(self) -> bool:
        """The crew's order stands until they give another, whatever the battery or the map."""
        return self._why.code is Why.CALLED_HOME

    @property
    def cause(self) -> Reasons:  # type: ignore[override]
        board = self.board
        if board.expected:
            return self._why, Why.LEFT_FOR_LANDMARK(board.expected)
        if board.signals.told_to_stay:
            return self._why, Why.LEFT_TELLING() if self._telling else Why.LEFT_TOLD_TO_STAY()
        return self._why, Why.LEFT_UNSEEN() if board.reckoned else Why.LEFT_UNTOLD()

    def new_flight(self) -> Event | None:
        """At home with a fresh battery, the rescue is taken up again."""
        now = self.now
        self._empty_at = min(self._empty_at, now.empty_at)
        fresh = now.empty_at > self._empty_at + _NEW_BATTERY_S and not now.turned_back
        if self.was_called or not (fresh and now.home and now.is_at(now.home)):
            return None
        self.board.pending.why = (Why.NEW_FLIGHT(),)
        return events.NewFlight()

    def guard(self) -> None:
        if self.now.must_go_home or self.now.turned_back:
            self.board.pending.afresh = False

    def carry_on(self, samples: int | None) -> Event | None:
        now = self.now
        may_fit = self._why.code is Why.NO_MEETING_FITS and self.board.is_sent
        if may_fit and not (now.must_go_home or now.turned_back):
            return super().carry_on(samples)
        self._fly_home()
        return None

    def step(self) -> Event | None:
        board, now = self.board, self.now
        if event := self.new_flight():
            return event
        moved = not board.expected and board.point_ground_team_at_her()
        if fades := board.kind != d.NONE and now.time > self._dark_at:
            board.signals.unlit, self._telling = board.is_sent, False
            board.go_dark()
        if moved or fades:
            self._fly_home()
        return None

    def _fly_home(self) -> None:
        now = self.now
        self.board.pending.settle()
        path = now.chart.flight(now.uav, [now.home or now.uav])
        board, (why, where) = self.board, self.cause
        board.outlook = Outlook(board.ground_team or self.now.her)
        board.decide(d.OUT_OF_TIME, (why, Why.FLYING_HOME(), where), path)
