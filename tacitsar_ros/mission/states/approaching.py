"""The UAV flies to its place ahead of her, showing nothing that she might follow too soon."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.terrain.lines import walk_costs
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events, lookout
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.guide.weighing import weigh
from tacitsar_ros.mission.state import State

_SOON_S = 12.0  # it will be there before she has made up her mind


class Approaching(State):
    def enter(self, event: events.Lead) -> Event | None:
        board = self.board
        board.pending.settle()
        self.now.belief.forget()
        self._why = event.why
        return self._approach()

    def guard(self) -> Event | None:
        return lookout.time_is_up(self.board)

    def step(self) -> Event | None:
        return self._approach()

    def _approach(self) -> Event | None:
        board, now, last = self.board, self.now, self.board.decision
        post = posts.ahead_of(now, board.lead, now.her, leader.present_post(board))
        if post is None:
            return weigh(board, (Why.NO_PLACE_AHEAD(),))
        grid = now.chart.grid
        safe = math.isfinite(
            walk_costs(grid, grid.walking.low, now.chart.on_foot(now.her), now.uav)[0]
        )
        soon = math.dist(now.uav, post) < _SOON_S * now.briefing.scenario.uav.speed[0]
        if (last and last.kind == d.FOLLOW) or now.is_at(post) or (safe and soon):
            return events.InPlace(post, self._why)
        board.go_dark()
        board.drop_landmark()
        leader.move(board, d.APPROACHING, (*self._why, Why.FLYING_AHEAD()), post)
        return None
