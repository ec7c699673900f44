"""This flight can lead her no farther. She is told to stay, or sent to a landmark if that is safe."""

import cmath
import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.guide.legs import STAY_SHOWN_S
from tacitsar_ros.mission.state import State

_ASIDE_M = 60.0
_STALE_M = 20.0


class Parting(State):
    """She is told to stay first in either case: she must not chase it while it flies round her."""

    name = d.PARTING
    signals = False

    def enter(self, event: events.Part) -> None:
        board, now = self.board, self.now
        self._landmark, self._side = event.landmark, 0.0
        self._until, self._holds = now.time + STAY_SHOWN_S, event.waits_at is not None
        self._has_followed, self._goes_on = board.kind == d.FOLLOW, board.itinerary.goes_on
        board.show(d.STAY)
        place = event.waits_at or now.her
        board.expected, board.outlook, board.ground_team = "", Outlook(place), place
        why = Why.AT_WAITING_PLACE() if self._holds else Why.OUTLASTS_STAY()
        post = board.goal if self._has_followed else posts.in_her_sight(now) or now.uav
        board.pending.settle()
        board.decide(d.PARTING, (why, *board.itinerary.warning), now.chart.flight(now.uav, [post]))

    def guard(self) -> Event | None:
        """With no use for another flight, it keeps her company for as long as it can."""
        board, now = self.board, self.now
        board.pending.afresh &= not self._goes_on and not board.expected
        shown = now.time > max(self._until, now.gesturing_until) and not self._landmark
        if (shown and (self._goes_on or board.expected)) or board.kind == d.NONE:
            cause = Why.LEG_ENDED() if self._goes_on and not board.expected else Why.TIME_UP()
            return events.NoTime(board.landmark, board.expected, cause)
        return super().guard()

    def carry_on(self, samples: int | None) -> None:
        board, now = self.board, self.now
        board.pending.settle()
        board.decide(d.PARTING, board.last.why, now.chart.flight(now.uav, [board.goal]))

    def step(self) -> None:
        board, now, last = self.board, self.now, self.board.last
        if self._landmark and now.time > self._until:
            name, self._landmark = self._landmark, None
            has_time = now.in_sight and now.spare_here_s > now.briefing.gesture_s
            if has_time and name == leader.safe_landmark(board, now.her):
                self._send(name)
        elif last.kind == d.STAY:  # she walks on while she makes up her mind
            if self._holds or not self._has_followed or now.time > self._until:
                return
            post = posts.ahead_of(now, board.lead, now.her, board.goal)
            if post and math.dist(post, board.goal) > _STALE_M / 2:
                board.decide(d.PARTING, last.why, now.chart.flight(now.uav, [post]))
        elif math.dist(place := self._aside(), board.goal) > _STALE_M:
            board.decide(d.PARTING, last.why, now.chart.flight(now.uav, [place]))

    def _send(self, name: str) -> None:
        board, place = self.board, self.now.chart.landmarks[name]
        board.send(name)
        board.expected, board.outlook, board.ground_team = name, Outlook(place), place
        board.decide(
            d.PARTING,
            (Why.OUTLASTS_GO(name),),
            self.now.chart.flight(self.now.uav, [board.goal]),
        )

    def _aside(self) -> Point:
        """The gesture ends in her way, so it leaves sideways, and towards home."""
        now = self.now
        her, uav, home = (complex(*at) for at in (now.her, now.uav, now.home or now.uav))
        along = cmath.rect(1, cmath.phase(complex(*self.board.last.rendezvous) - her))
        self._side = self._side or math.copysign(_ASIDE_M, ((home - her) / along).imag)
        place = her + along * complex(((uav - her) / along).real, self._side)
        return place.real, place.imag
