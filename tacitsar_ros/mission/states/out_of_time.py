"""The UAV flies home unmet. A ground team should go to where she will wait."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.decision import Decision, Reasons
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide.legs import STAY_SHOWN_S
from tacitsar_ros.mission.seam import Flyer
from tacitsar_ros.mission.state import State

_NEW_BATTERY_S = 300.0  # more than an estimate of the flight time drifts
_NEW_SHARE = 0.4  # of a full battery, if that is less
_HOME_M = 50.0
_CAUSES = Why.NO_MEETING_FITS, Why.TIME_UP, Why.TURNED_BACK, Why.LEG_ENDED


class OutOfTime(State):
    name = d.OUT_OF_TIME
    signals = False
    _dark_at = -math.inf
    _least_left_s, _has_landed = math.inf, False

    def enter(self, event: events.NoTime | events.CallHome) -> None:
        board, now = self.board, self.now
        self._why, told = Why.CALLED_HOME(), board.signals.told_to_stay
        self._note_battery()
        board.itinerary.end_flight()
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
        self._dark_at = max(now.time + STAY_SHOWN_S, now.gesturing_until)
        self._fly_home()

    def restore(self, last: Decision) -> None:
        """If the log does not say why it was going home, the crew may have called it."""
        board = self.board
        parting = (Why.TIME_UP(),) * (last.task == d.PARTING)
        self._why = (*last.because(*_CAUSES), *parting, Why.CALLED_HOME())[0]
        self._telling, self._has_landed = False, bool(last.because(Why.ON_THE_GROUND))
        self._note_battery()
        told = last.because(
            Why.LEFT_TOLD_TO_STAY, Why.LEFT_TELLING, Why.OUTLASTS_STAY, Why.AT_WAITING_PLACE
        )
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

    def _note_battery(self) -> float:
        """Returns how much more flight time there is than there has been."""
        left_s = max(self.now.empty_at - self.now.time, 0)
        self._least_left_s = min(self._least_left_s, left_s)
        self._has_landed |= self.now.flyer is Flyer.NOBODY
        return left_s - self._least_left_s

    def new_flight(self) -> Event | None:
        """At home with a fresh battery, the rescue is taken up again."""
        now = self.now
        fresh = self._note_battery() > min(_NEW_BATTERY_S, _NEW_SHARE * now.full_s)
        is_home = self._has_landed or (now.home and math.dist(now.uav, now.home) < _HOME_M)
        if self.was_called or now.turned_back or not (fresh and is_home):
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
