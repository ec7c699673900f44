"""The UAV flies home unmet. A ground team should go to where she will wait."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.state import State

_NEW_BATTERY_S = 300.0  # more than an estimate of the flight time drifts


class OutOfTime(State):
    def enter(self, cause: events.NoTime | events.CallHome) -> None:
        board, now, last = self.board, self.now, self.board.decision
        self._called = isinstance(cause, events.CallHome)
        event = (
            cause
            if isinstance(cause, events.NoTime)
            else events.NoTime(board.last.signal, board.last.expected)
        )
        why = Why.CALLED_HOME() if self._called else Why.NO_MEETING_FITS()
        assert now.home is not None
        board.landmark, board.expected = event.signal, event.expected
        if event.show:
            board.send(event.signal)
        if event.expected in now.chart.landmarks:
            place, where = (
                now.chart.landmarks[event.expected],
                Why.LEFT_FOR_LANDMARK(event.expected),
            )
        else:
            place = board.lead.whereabouts
            where = Why.LEFT_TOLD_TO_STAY() if now.in_sight else Why.LEFT_UNSEEN()
            if not (last and last.kind == d.STAY):  # it must not draw her after it
                board.show(d.STAY)
        board.pending.settle()
        self._empty_at = now.empty_at
        board.outlook, board.ground_team = Outlook(place), place
        board.decide(
            d.OUT_OF_TIME,
            (why, Why.FLYING_HOME(), where),
            now.chart.flight(now.uav, [now.home]),
        )

    def guard(self) -> None:
        now, pending = self.now, self.board.pending
        if now.home and now.is_at(now.home) and now.empty_at > self._empty_at + _NEW_BATTERY_S:
            pending.why = (Why.NEW_FLIGHT(),)
        elif self._called or now.must_go_home:
            pending.why = ()
