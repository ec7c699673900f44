"""The UAV flies home unmet. A ground team should go to where she will wait."""

from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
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
        why = "It was called home." if self._called else "No meeting fits in the flight time."
        assert now.home is not None
        changes = board.send(event.signal) if event.show else {"signal": event.signal}
        if event.expected in now.chart.landmarks:
            place, where = now.chart.landmarks[event.expected], f"'{event.expected}'"
        else:
            place = board.lead.whereabouts
            where = "where she was told to stay" if now.in_sight else "where she is reckoned to be"
            if not (last and last.kind == d.STAY):  # it must not draw her after it
                changes |= board.show(d.STAY)
        board.owed.settle()
        self._empty_at = now.empty_at
        board.decide(
            d.OUT_OF_TIME,
            f"{why} Flying home; send a ground team to {where}.",
            now.chart.flight(now.uav, [now.home]),
            expected=event.expected,
            rendezvous=place,
            probability=0.0,
            **changes | board.for_ground_team(place),
        )

    def guard(self) -> None:
        now, owed = self.now, self.board.owed
        if now.home and now.is_at(now.home) and now.empty_at > self._empty_at + _NEW_BATTERY_S:
            owed.reason = "A new flight takes the rescue up."
        elif self._called or now.must_go_home:
            owed.reason = ""
