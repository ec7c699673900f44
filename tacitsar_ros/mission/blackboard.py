"""What the states of one mission share."""

import math
from dataclasses import dataclass, replace
from typing import Any

from tacitsar_ros.mission.adviser import Adviser
from tacitsar_ros.mission.belief import chances
from tacitsar_ros.mission.decision import GO, OUT_OF_TIME, Decision, Point
from tacitsar_ros.mission.guide.lead import Lead
from tacitsar_ros.mission.guide.standoff import kept_away
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.situation import Situation

MOST_REPEATS = 3


@dataclass
class OwedPlan:
    reason: str = "All inputs are in."  # empty while none is owed
    error: str = ""  # why the last plan failed, until one succeeds
    retry_at: float = -math.inf

    def settle(self) -> None:
        self.reason = self.error = ""


@dataclass
class Signals:
    """What she has been shown, and what she may be shown next."""

    shown_at: float = -math.inf
    place: Point | None = None  # where the expected landmark was
    repeats: int = 0
    free: bool = True  # to change at no price
    may_stay: bool = True  # until she has ignored "stay"
    may_send: bool = True  # in `guide`, until she has strayed from a landmark


class Blackboard:
    def __init__(self, briefing: Briefing, adviser: Adviser) -> None:
        self.now, self.adviser = Situation(briefing), adviser
        self.owed, self.signals = OwedPlan(), Signals()
        self.decision: Decision | None = None
        self.lead = Lead(self.now)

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

    def expect(self, landmark: str) -> None:
        """Start the belief afresh, as if she had just been sent there."""
        now = self.now
        prior = chances(landmark, list(now.chart.landmarks), now.briefing.mission.confusion)
        now.belief.signalled(prior, now.her, now.now)

    def show(self, kind: str) -> dict[str, Any]:
        """What a decision changes to show a signal anew."""
        return {"kind": kind, "showing": self.decision.showing + 1 if self.decision else 0}

    def send(self, landmark: str) -> dict[str, Any]:
        """Likewise, for "go to that landmark"."""
        self.signals.shown_at = self.now.now
        self.now.gesturing_until = (
            self.now.now + self.now.briefing.gesture_s * self.now.briefing.flown
        )
        self.expect(landmark)
        return self.show(GO) | {"signal": landmark}

    def for_ground_team(self, place: Point | None) -> dict[str, Any]:
        """Likewise, to send a ground team somewhere, or nowhere."""
        return {
            "ground_team": place,
            "ground_route": self.now.chart.ground_route(place) if place else (),
        }

    def decide(self, state: str, reason: str, path: tuple[Point, ...], **changes: Any) -> None:
        """Whatever is not named stays as it was."""
        if self.now.guides:
            path = kept_away(self.now, path, state == OUT_OF_TIME and bool(changes["expected"]))
        own: dict[str, Any] = changes | {
            "time": self.now.now,
            "state": state,
            "reason": reason,
            "path": path,
            "her": self.now.her,
        }
        self.decision = replace(self.decision, **own) if self.decision else Decision(**own)
