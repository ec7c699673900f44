"""The UAV stands off from her, comes down, and releases its load. The bridge does the releasing."""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import posts
from tacitsar_ros.mission.guide.standoff import kept_away
from tacitsar_ros.mission.state import AtRest

_NEAREST = 1.5  # times `gesture.min_distance`, as the bridge requires
_TRIES, _PATIENCE_S = 3, 60.0


class Delivering(AtRest):
    def enter(self, event: events.Deliver) -> Event | None:
        now, motion = self.now, self.now.briefing.motion
        self._down_s = (
            max(motion.altitude - now.briefing.mission.delivery_height, 0) / motion.descent_rate
        )
        self._until = now.time + _TRIES * self._down_s + _PATIENCE_S
        return self._stand_off()

    def guard(self) -> Event | None:
        now = self.now
        # It must climb again before it can leave.
        if (
            now.spare_here_s
            < self._down_s * now.briefing.motion.descent_rate / now.briefing.motion.climb_rate
        ):
            return events.GoHome((Why.TIME_UP(), Why.LOAD_NOT_RELEASED()))
        if now.time > self._until:
            return events.GoHome((Why.LOAD_UNANSWERED(),))
        if (
            math.dist(now.her, self.board.last.path[-1])
            < _NEAREST * now.briefing.gesture.min_distance
        ):
            return self._stand_off()
        return None

    def _stand_off(self) -> Event | None:
        now = self.now
        if (place := posts.for_delivery(now)) is None:
            return events.GoHome((Why.NO_PLACE_FOR_LOAD(), Why.LOAD_NOT_RELEASED()))
        self.board.show(d.STAY)
        self.board.decide(
            d.DELIVERING,
            (Why.DELIVERING(),),
            kept_away(now, now.chart.flight(now.uav, [place])),
        )
        return None
