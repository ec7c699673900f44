"""The UAV stands off from her, comes down, and releases its load. The bridge does the releasing."""

import math

import numpy as np

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import posts
from tacitsar_ros.mission.seam import Load
from tacitsar_ros.mission.state import AtRest
from tacitsar_ros.motion.gate import Gate

_TRIES, _PATIENCE_S = 3, 60.0


class Delivering(AtRest):
    name = d.DELIVERING
    signals = True
    cause = (Why.HAVE_MET(),)
    _until = math.inf

    def enter(self, event: events.Deliver) -> Event | None:
        return self.carry_on(None)

    @property
    def _down_m(self) -> float:
        briefing = self.now.briefing
        return max(briefing.motion.altitude - briefing.mission.delivery_height, 0)

    def guard(self) -> Event | None:
        now = self.now
        if now.load is not Load.ABOARD:
            return events.Delivered(now.load)
        # It must climb again before it can leave.
        if now.turned_back or now.spare_here_s < self._down_m / now.briefing.motion.climb_rate:
            cause = Why.TURNED_BACK() if now.turned_back else Why.TIME_UP()
            return events.GoHome((cause, Why.LOAD_NOT_RELEASED()))
        return None

    def carry_on(self, samples: int | None) -> Event | None:
        board, now = self.board, self.now
        board.pending.settle()
        if board.kind == d.STAY and board.last.state == d.DELIVERING and board.last.path:
            return None if len(now.chart.flight(now.uav, [board.goal])) > 1 else self._stand_off()
        down_s = self._down_m / now.briefing.motion.descent_rate
        self._until = now.time + _TRIES * down_s + _PATIENCE_S
        board.show(d.STAY)
        return self._stand_off()

    def step(self) -> Event | None:
        now = self.now
        if now.time > self._until:
            return events.GoHome((Why.LOAD_UNANSWERED(),))
        fresh = Gate(now.briefing.gesture.min_distance, (now.person._replace(age_s=0.0),))
        return None if fresh.lets_release(np.array(self.board.goal)) else self._stand_off()

    def _stand_off(self) -> Event | None:
        now = self.now
        if (place := posts.for_delivery(now)) is None:
            return events.GoHome((Why.NO_PLACE_FOR_LOAD(), Why.LOAD_NOT_RELEASED()))
        self.board.decide(d.DELIVERING, (Why.DELIVERING(),), now.chart.flight(now.uav, [place]))
        return None
