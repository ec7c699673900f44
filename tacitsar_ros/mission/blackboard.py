"""What the states of one mission share."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.belief import chances
from tacitsar_ros.mission.decision import GO, NONE, OUT_OF_TIME, Decision, Point, Reasons
from tacitsar_ros.mission.guide.lead import Lead
from tacitsar_ros.mission.guide.standoff import kept_away
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.situation import Situation

MOST_REPEATS = 3


@dataclass
class PendingPlan:
    why: Reasons = (Why.ALL_IN(),)  # empty while none is needed
    error: str = ""  # why the last plan failed, until one succeeds
    retry_at: float = -math.inf

    def settle(self) -> None:
        self.why, self.error = (), ""


@dataclass
class Signals:
    """What she has been shown, and what she may be shown next."""

    shown_at: float = -math.inf
    place: Point | None = None  # where the expected landmark was
    repeats: int = 0
    free: bool = True  # to change at no price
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
        self.kind, self.showing = NONE, 0
        self.landmark = ""  # that she was shown
        self.expected = ""  # that she is taken to be heading for
        self.outlook: Outlook | None = None
        self.ground_team: Point | None = None

    @property
    def last(self) -> Decision:
        """The standing decision, for states that cannot be entered without one."""
        assert self.decision is not None
        return self.decision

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

    def take_up(self, last: Decision) -> None:
        """Make another planner's last decision this one's."""
        self.decision, self.kind, self.showing = last, last.kind, last.showing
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
        self.kind, self.showing = kind, self.decision.showing + 1 if self.decision else 0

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

    def decide(
        self, state: str, why: Reasons, path: tuple[Point, ...], plan: Plan | None = None
    ) -> None:
        now = self.now
        if now.guides:
            path = kept_away(now, path, state == OUT_OF_TIME and bool(self.expected))
        rendezvous, probability = self.outlook or Outlook(now.her)
        self.decision = Decision(
            time=now.time,
            state=state,
            why=why,
            kind=self.kind,
            signal=self.landmark,
            showing=self.showing,
            expected=self.expected,
            her=now.her,
            path=path,
            rendezvous=rendezvous,
            probability=probability,
            ground_team=self.ground_team,
            ground_route=now.chart.ground_route(self.ground_team) if self.ground_team else (),
            plan=plan or (self.decision.plan if self.decision else None),
        )
