"""The UAV flies back into her sight, to signal again. Passed through if it is there."""

import math

from tacitsar_ros.mission import cues, events
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.blackboard import MOST_REPEATS
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import State


class Returning(State):
    def enter(self, event: events.ShowAgain) -> Event | None:
        board, now, last = self.board, self.now, self.board.last
        self._landmark = name = event.landmark
        gap, sight_m = math.dist(now.uav, now.her), now.briefing.mission.sight_range
        if gap <= sight_m:
            return events.Replan(
                name, f"{event.reason} Signalling '{name}'.", keep=False, show=True
            )
        board.owed.reason = ""
        if last.state == d.RETURNING and math.dist(last.path[-1], now.her) < 0.9 * sight_m:
            return None
        x, y = (
            hers + (own - hers) * 0.5 * sight_m / gap
            for hers, own in zip(now.her, now.uav, strict=True)
        )
        path = now.chart.flight(now.uav, [(x, y)])
        if len(path) < 2:  # no-fly ground keeps it out of her sight
            board.signals.repeats = MOST_REPEATS
            return events.Replan(now.belief.ranked[0], "The UAV cannot get into her sight.")
        board.decide(d.RETURNING, event.reason, path)
        return None

    def guard(self) -> Event | None:
        return cues.time_is_up(self.board)

    def step(self) -> Event | None:
        board = self.board
        if not self.now.watching:
            return cues.out_of_sight(board)
        return cues.can_meet_here(board) or events.ShowAgain(self._landmark, board.last.reason)
