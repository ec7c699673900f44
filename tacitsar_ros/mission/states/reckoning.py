"""She is led unseen. Under canopy she can only hear the UAV, so it keeps near and reckons.

If she does not come out, it returns to the last sighting, and goes through again more slowly.
Then it searches.
"""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.decision import Decision, Point
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader, posts
from tacitsar_ros.mission.state import Rescuing

_HEARD_M, _ASIDE_M = 30.0, 30.0
_AGAIN = 0.8  # of its pace, in a later round
_LATE_S, _LATE_SHARE = 30.0, 0.1


class Reckoning(Rescuing):
    name = d.RECKONING

    _returned: bool  # to the last sighting, in this round

    def enter(self, event: events.Hidden) -> None:
        self._rounds, self._time = 0, self.now.tracker.time
        self._set_out()
        if self.board.ground_team:  # it has been through before, and is back
            self.cause, self._rounds, self._returned = (Why.LOST_FROM_SIGHT(),), 1, True
            self._time = self.now.time
        self._reckon()

    def restore(self, last: Decision) -> None:
        self.cause = last.because(Why.LOST_FROM_SIGHT)

    def carry_on(self, samples: int | None) -> Event | None:
        board, now = self.board, self.now
        if board.kind == d.NONE:
            return events.Lead(board.pending.why)
        board.pending.settle()
        board.decide(d.RECKONING, board.last.why, now.chart.flight(now.uav, [board.goal]))
        return None

    def step(self) -> Event | None:
        board, now = self.board, self.now
        if now.tracker.time > self._seen_at:
            return events.Lead((Why.SEEN_AGAIN(),))
        if self._rounds and not self._returned:
            self._returned, self._time = now.is_at(board.goal), now.time
            if self._returned:
                if not posts.draws_her_on(now, board.goal, leader.STILL_AHEAD_RAD):
                    return events.Lost()
                self._walked_until = now.time
                board.show(d.FOLLOW)
                self._reckon()
        elif now.time > self._walked_until + _LATE_S + _LATE_SHARE * self._walked_s:
            post = posts.ahead_of(now, board.lead, now.her, None, _HEARD_M)
            if self._rounds or not post:
                return events.Lost()
            self._return(post)
        else:
            self._reckon()
        return None

    def _set_out(self) -> None:
        self._seen_at, self.board.lead.reckoned = self.now.tracker.time, self.now.her
        self._walked_s, self._walked_until, self._returned = 0.0, self.now.time, False

    def _reckon(self) -> None:
        """She is taken to walk on for as long as trees would hide her."""
        board, now, lead = self.board, self.now, self.board.lead
        at, post = lead.reckoned or now.her, board.goal
        elapsed, self._time = now.time - self._time, now.time
        gap = math.dist(at, post)
        stops_m = 0.7 * now.reach_m if now.chart.can_meet(post) else 0.0
        if leader.near_canopy(now, at) and gap > max(stops_m, now.briefing.gesture.min_distance):
            pace = lead.sure_share * (
                _AGAIN if self._rounds else 1
            )  # better caught up with than lost
            share = min(pace * elapsed / lead.seconds(at, post), 0.5)
            at = lead.reckoned = (
                at[0] + share * (post[0] - at[0]),
                at[1] + share * (post[1] - at[1]),
            )
            self._walked_s, self._walked_until = self._walked_s + elapsed, now.time
        post = posts.ahead_of(now, lead, at, post, _HEARD_M) or post
        leader.move(board, d.RECKONING, (Why.RECKONING(), *self.cause), post)

    def _return(self, post: Point) -> None:
        """It must not draw her after it on the way."""
        board, now = self.board, self.now
        self._rounds += 1
        self._set_out()
        # She is somewhere on the way that it came, so it flies back beside that.
        start, end = complex(*now.uav), complex(*post)
        aside = 1j * (end - start) * min(_ASIDE_M / max(abs(end - start), 1e-9), 1)
        corners = [(at.real, at.imag) for at in (start + aside, end + aside)]
        path = now.chart.flight(now.uav, [*filter(now.chart.node, corners), post])
        board.show(d.STAY)
        board.decide(d.RECKONING, (Why.NOT_COME_OUT(), *self.cause), path)
