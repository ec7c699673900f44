"""The rescue is over, and the UAV flies home. The bridge lands it there."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.control import WHO_FLIES
from tacitsar_ros.mission.decision import Decision
from tacitsar_ros.mission.seam import Load
from tacitsar_ros.mission.state import State

# Reasons that say who is flying, and where to, and not why.
_PASSING = Why.FLYING_HOME, *WHO_FLIES.values()
_OUTCOMES = {
    Load.COMMANDED: Why.LOAD_COMMANDED,
    Load.RELEASED: Why.LOAD_RELEASED,
    Load.NOT_RELEASED: Why.LOAD_NOT_RELEASED,
}


class GoingHome(State):
    name = d.GOING_HOME
    running = signals = False

    def enter(self, event: events.GoHome | events.Delivered) -> None:
        self.cause = (
            (_OUTCOMES[event.load](),) if isinstance(event, events.Delivered) else event.why
        )
        self.board.go_dark()
        self.carry_on(None)

    def restore(self, last: Decision) -> None:
        self.cause = tuple(each for each in last.why if each.code not in _PASSING)

    def guard(self) -> None:
        return None

    def carry_on(self, samples: int | None) -> None:
        now = self.now
        self.board.pending.settle()
        path = now.chart.flight(now.uav, [now.home or now.uav])
        self.board.decide(d.GOING_HOME, (*self.cause, Why.FLYING_HOME()), path)
