"""The rescue is over, and the UAV flies home. The bridge lands it there."""

from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.guide.standoff import kept_away
from tacitsar_ros.mission.state import State


class GoingHome(State):
    running = False

    def enter(self, event: events.GoHome | events.Delivered) -> None:
        now = self.now
        if isinstance(event, events.Delivered):
            reason = "The load was released." if event.released else "The load was not released."
        else:
            reason = event.reason
        path = kept_away(now, now.chart.flight(now.uav, [now.home or now.uav]))
        rendezvous = self.board.decision.rendezvous if self.board.decision else now.her
        self.board.decide(
            d.GOING_HOME, f"{reason} Flying home.", path, kind=d.NONE, rendezvous=rendezvous
        )
