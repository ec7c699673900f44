"""A new planner cannot be sure of the last order, so it shows nothing, holds, and asks."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import lookout
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import AtRest


class Asking(AtRest):
    name = d.ASKING
    cause = (Why.LAST_ORDER_UNSURE(),)

    def guard(self) -> Event | None:
        return lookout.time_is_up(self.board)

    def carry_on(self, samples: int | None) -> None:
        self.board.pending.settle()
        self.board.drop_landmark()

    def step(self) -> None:
        board, last = self.board, self.board.decision
        moved = self.now.has_seen_her and board.point_ground_team_at_her()
        if moved or not last or last.why != self.cause or last.path:
            board.outlook = None
            board.decide(d.ASKING, self.cause, ())
