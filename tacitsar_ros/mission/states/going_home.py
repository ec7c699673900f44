"""The rescue is over, and the UAV flies home. The bridge lands it there."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.guide.standoff import kept_away
from tacitsar_ros.mission.state import State


class GoingHome(State):
    running = False

    def enter(self, event: events.GoHome | events.Delivered) -> None:
        now = self.now
        if isinstance(event, events.Delivered):
            why: d.Reasons = (Why.LOAD_RELEASED() if event.released else Why.LOAD_NOT_RELEASED(),)
        else:
            why = event.why
        path = kept_away(now, now.chart.flight(now.uav, [now.home or now.uav]))
        self.board.go_dark()
        self.board.decide(d.GOING_HOME, (*why, Why.FLYING_HOME()), path)
