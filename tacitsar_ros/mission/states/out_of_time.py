"""The UAV flies home unmet. She will wait at a landmark, so a ground team should go there."""

from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.state import State


class OutOfTime(State):
    def enter(self, event: events.NoTime) -> None:
        board, now = self.board, self.now
        assert now.home is not None
        place = now.chart.landmarks.get(event.expected, now.her)
        board.owed.settle()
        board.decide(
            d.OUT_OF_TIME,
            f"No meeting fits in the flight time. Flying home; send a ground team to '{event.expected}'.",
            now.chart.flight(now.uav, [now.home]),
            **(board.send(event.signal) if event.show else {"signal": event.signal}),
            expected=event.expected,
            rendezvous=place,
            probability=0.0,
            ground_team=place,
        )

    def guard(self) -> None:
        if self.now.must_go_home:
            self.board.owed.reason = ""
