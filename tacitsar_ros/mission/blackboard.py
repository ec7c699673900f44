"""What the states of one mission share."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.belief import chances
from tacitsar_ros.mission.decision import GO, HOMEWARD, NONE, STAY, Decision, Point, Reasons
from tacitsar_ros.mission.guide.itinerary import Itinerary
from tacitsar_ros.mission.guide.lead import Lead
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.mission.standoff import kept_away
from tacitsar_ros.motion.gate import NEXT_STEPS_S

MOST_REPEATS = 3
_PASSING_S = 15.0  # that she walks on alone, while a UAV that leaves goes round her
_MOVED_M = 15.0


@dataclass
class PendingPlan:
    why: Reasons = (Why.ALL_IN(),)  # empty while none is needed
    error: str = ""  # why the last plan failed, until one succeeds
    retry_at: float = -math.inf
    afresh: bool = False  # the task in hand is to be chosen again, and not only laid out again

    def settle(self) -> None:
        self.why, self.error, self.afresh = (), "", False


@dataclass
class Signals:
    """What she has been shown, and what she may be shown next."""

    shown_at: float = -math.inf
    place: Point | None = None  # where the expected landmark was
    repeats: int = 0
    free: bool = True  # to change at no price
    unlit: bool = False  # she is still bound for a landmark, though "go" has gone dark
    told_to_stay: bool = False  # within her sight
    may_stay: bool = True  # until she has ignored "stay"
    may_send: bool = True  # in `guide`, until she has strayed from a landmark


class Outlook(NamedTuple):
    rendezvous: Point
    probability: float = 0.0  # of meeting there


class Blackboard:
    """A state sets the signal, the outlook and the ground team's goal, and then decides."""

    def __init__(self, briefing: Briefing, adviser: Adviser) -> None:
        self.now, self.adviser = Situation(briefing), adviser
        self.pending, self.signals = PendingPlan(), Signals()
        self.decision: Decision | None = None
        self.lead = Lead(self.now)
        self.itinerary = Itinerary(self.now, self.lead)
        self.kind, self.showing, self._has_shown = NONE, 0, False
        self.landmark = ""  # that she was shown
        self.expected = ""  # that she is taken to be heading for
        self.outlook: Outlook | None = None
        self.ground_team: Point | None = None
        self.started = -math.inf

    @property
    def last(self) -> Decision:
        """The standing decision, for states that cannot be entered without one."""
        assert self.decision is not None
        return self.decision

    @property
    def goal(self) -> Point:
        """Where the UAV is bound, or else where it is."""
        return self.decision.path[-1] if self.decision and self.decision.path else self.now.uav

    @property
    def is_sent(self) -> bool:
        """Whether "go" is the last signal that she saw."""
        return self.kind == GO or self.signals.unlit

    @property
    def reckoned(self) -> Point | None:
        return self.lead.reckoned if self.lead.whereabouts != self.now.her else None

    @property
    def kept(self) -> dict[str, int]:
        """The constraints that favour the present rendezvous, once she is on her way to it."""
        now, last = self.now, self.decision
        if not (last and now.set_off):
            return {}
        node = now.chart.node(last.rendezvous)
        return {"keep": node, "waiting_at": node if now.is_at(last.rendezvous) else -1}

    def forget_her(self) -> None:
        self.now.forget_her()
        self.signals, self.lead = Signals(), Lead(self.now)
        self.itinerary = Itinerary(self.now, self.lead)

    def take_up(self, last: Decision) -> None:
        """Make another planner's last decision this one's."""
        self.decision, self.kind, self.showing = last, last.kind, last.showing
        self._has_shown = True
        self.landmark, self.expected = last.signal, last.expected
        self.outlook, self.ground_team = (
            Outlook(last.rendezvous, last.probability),
            last.ground_team,
        )

    def expect(self, landmark: str) -> None:
        """Start the belief afresh, as if she had just been sent there."""
        now = self.now
        prior = chances(landmark, list(now.chart.landmarks), now.briefing.mission.confusion)
        now.belief.signalled(prior, now.her, now.time)

    def show(self, kind: str) -> None:
        """Show a signal anew."""
        self.kind, self.showing = kind, self.showing + self._has_shown
        self._has_shown, self.signals.unlit = True, False
        self.signals.told_to_stay = kind == STAY and self.now.within_her_sight

    def go_dark(self) -> None:
        self.kind = NONE

    def send(self, landmark: str) -> None:
        """Show "go to that landmark" anew."""
        now = self.now
        self.signals.shown_at = now.time
        now.gesturing_until = now.time + now.briefing.gesture_s * now.briefing.flown
        self.expect(landmark)
        self.show(GO)
        self.landmark = landmark

    def drop_landmark(self) -> None:
        self.landmark = self.expected = ""
        self.signals.unlit = False

    def point_ground_team_at_her(self) -> bool:
        """Returns whether that has moved their goal."""
        place, before = self.lead.whereabouts, self.ground_team
        if before is None or math.dist(before, place) > _MOVED_M:
            self.ground_team = place
        return self.ground_team != before

    def decide(
        self,
        state: str,
        why: Reasons,
        path: tuple[Point, ...],
        plan: Plan | None = None,
        task: str = "",
    ) -> None:
        """Every path passes the gate here."""
        now, homeward = self.now, state in HOMEWARD
        ahead_s = NEXT_STEPS_S + _PASSING_S * (homeward and bool(self.expected))
        end, path = path[-1:], kept_away(now, path, self.reckoned, ahead_s, homeward)
        if path[-1:] != end:
            why, plan = (*why, Why.STOPS_SHORT()), plan and replace(plan, guaranteed=False)
        her = now.her if now.has_seen_her else None
        rendezvous, probability = self.outlook or Outlook(her or now.uav)
        self.decision = Decision(
            time=now.time,
            state=state,
            task=task or state,
            why=why,
            kind=self.kind,
            signal=self.landmark,
            showing=self.showing,
            expected=self.expected,
            her=her,
            path=path,
            rendezvous=rendezvous,
            probability=probability,
            ground_team=self.ground_team,
            ground_route=now.chart.ground_route(self.ground_team) if self.ground_team else (),
            plan=plan or (self.decision.plan if self.decision else None),
        )
