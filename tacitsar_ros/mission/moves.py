"""The moves that a mission can make: plan, signal, stay and go home. `Mission` says when."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from tacitsar_ros.core.game.constraints import Constraints, NoMeetingFits
from tacitsar_ros.core.game.plan import Option, Plan
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import watch
from tacitsar_ros.mission.adviser import Adviser, least_risk, place_of, walk_weight
from tacitsar_ros.mission.belief import chances
from tacitsar_ros.mission.decision import Decision, Point
from tacitsar_ros.mission.fallback import Fallback
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.situation import Situation
from tacitsar_ros.motion.timing import flight_line

_SIGNAL_SHARE = 0.2  # of the cost, that a new signal must save
MOST_REPEATS = 3


class Moves:
    def __init__(self, briefing: Briefing, adviser: Adviser | None = None) -> None:
        self.now, self._adviser = Situation(briefing), adviser or Adviser()
        self.decision: Decision | None = None
        self.error = ""  # why the last plan failed, until one succeeds
        self.running = briefing.mission.auto_start
        self.due = "All inputs are in."  # why a plan is owed, if one is
        self._free = True  # to change the signal at no price
        self._locked = False  # to the signal that she saw before a restart
        self._reacting = briefing.mission.mode == "closed_loop"
        self._options: Mapping[str, Option] = {}
        self._planned_from: Point = (0.0, 0.0)
        self._shown_place: Point | None = None
        self._overdue_at = self._retry_at = self._shown_at = -math.inf
        self._repeats = self._jumps = 0
        self._next_signal = ""
        self._may_stay = True
        self._fallback: Fallback | None = None

    def _stay(self) -> Decision | None:
        now, settings = self.now, self.now.briefing.mission
        if not (
            settings.stay and self._may_stay and math.dist(now.uav, now.her) <= settings.sight_range
        ):
            return None
        place = now.chart.nearest_meeting(now.her)
        near = max(now.reach_m - 2 * now.tracker.sigma, now.chart.cell_m / 2)
        if (
            not place
            or math.dist(place, now.her) > near
            or len(path := now.chart.flight(now.uav, [place])) < 2
        ):
            return None
        assert self.decision is not None
        self._overdue_at = watch.overdue_at(now, now.now, now.flight_s(place, now.uav))
        showing = self.decision.showing + 1
        return self._decide(
            d.STAYING,
            "They can meet where she is.",
            path,
            kind=d.STAY,
            showing=showing,
            rendezvous=place,
        )

    def _constraints(self, **more: Any) -> Constraints:
        now = self.now
        limited = math.isfinite(now.empty_at) and now.home and now.chart.node(now.home)
        waits = now.briefing.mission.mode == "landmark" and self._fallback is None
        return replace(
            Constraints(at_landmarks=waits, latest=now.spare_s if limited else None), **more
        )

    def _plan(
        self, only: str | None, constraints: Constraints, gesture: bool, samples: int | None = None
    ) -> Plan:
        now = self.now
        return self._adviser.plan(
            now.briefing, now.scenario(only, samples), constraints, now.uav_z, gesture
        )

    def _best(self, current: str | None, samples: int | None = None) -> Plan:
        """The plan for `current`, unless another signal is worth its price."""
        now, settings = self.now, self.now.briefing.mission

        def choose(options: Mapping[str, Option]) -> str:
            best = least_risk(now.briefing, options)
            if current not in options:
                return best
            assert current is not None
            back = (
                max(math.dist(now.uav, now.her) - settings.sight_range, 0)
                / now.briefing.scenario.uav.speed[0]
            )
            price = (
                now.set_off * (settings.signal_price + back) * walk_weight(now.briefing.scenario)
            )
            worth = options[best].cost + price < (1 - _SIGNAL_SHARE) * options[current].cost
            return best if worth and self._repeats < MOST_REPEATS else current

        constraints = self._constraints(choose=choose, keep=self._kept)
        return self._plan(
            None,
            replace(constraints, at_landmarks=True) if samples == 0 else constraints,
            current is None or not now.set_off,
            samples,
        )

    @property
    def _kept(self) -> int | None:
        return (
            self.now.chart.node(self.decision.rendezvous)
            if self.decision and self.now.set_off
            else None
        )

    def _signal_again(self, name: str, reason: str) -> Decision | None:
        """Show a signal if she can see it, and else fly back to where she can."""
        now, last, sight_m = self.now, self.decision, self.now.briefing.mission.sight_range
        assert last is not None
        gap = math.dist(now.uav, now.her)
        if gap <= sight_m:
            found = self._plan_for(name, f"{reason} Signalling '{name}'.", keep=False, show=True)
            self._repeats += 1
            return found
        self._next_signal, self.due, self._locked = name, "", False
        if last.state == d.RETURNING and math.dist(last.path[-1], now.her) < 0.9 * sight_m:
            return None
        x, y = (
            hers + (own - hers) * 0.5 * sight_m / gap
            for hers, own in zip(now.her, now.uav, strict=True)
        )
        path = now.chart.flight(now.uav, [(x, y)])
        if len(path) < 2:  # no-fly ground keeps it out of her sight
            self._repeats = MOST_REPEATS
            return self._plan_for(now.belief.ranked[0], "The UAV cannot get into her sight.")
        return self._decide(d.RETURNING, reason, path)

    def _plan_for(
        self,
        name: str,
        reason: str,
        samples: int | None = None,
        keep: bool = True,
        show: bool = False,
    ) -> Decision:
        assert self.decision is not None
        gesture = show or (samples is not None and not self.now.set_off)
        try:
            plan = self._plan(
                name, self._constraints(keep=self._kept if keep else None), gesture, samples
            )
        except NoMeetingFits:
            return self._give_up(self.decision.signal, name, False)
        return self._follow(plan, reason, show)

    def _show(self, name: str) -> dict[str, Any]:
        now = self.now
        self._shown_at = now.now
        now.belief.signalled(
            chances(name, list(now.chart.landmarks), now.briefing.mission.confusion),
            now.her,
            now.now,
        )
        return {
            "kind": d.GO,
            "signal": name,
            "showing": self.decision.showing + 1 if self.decision else 0,
        }

    def _follow(self, plan: Plan, reason: str, show: bool) -> Decision:
        now, last, place = self.now, self.decision, place_of(plan)
        self._options = {**self._options, **plan.options}
        options = {
            name: each for name, each in self._options.items() if name in now.chart.landmarks
        }
        changes = self._show(plan.signal) if show else {"kind": d.GO}
        if not now.belief.heading or self._locked:
            prior = chances(plan.signal, list(now.chart.landmarks), now.briefing.mission.confusion)
            now.belief.signalled(prior, now.her, now.now)
        self.due = self.error = ""
        self._free = self._locked = False
        self._planned_from, self._jumps = now.her, now.tracker.jumps
        self._shown_place = now.chart.landmarks[plan.signal]
        began = now.tracker.time if now.set_off and not show else now.now
        self._overdue_at = watch.overdue_at(now, began, max(plan.rescuee_latest, plan.uav_arrival))
        state, path = (
            d.MEETING,
            tuple((x, y) for x, y in flight_line(now.scenario(), plan).tolist()),
        )
        if self._reacting and now.in_sight and now.briefing.mission.sensor_range:
            present = last.path[-1] if last and last.state == d.WATCHING else None
            if len(near := now.chart.flight(now.uav, [watch.post(now, plan.signal, present)])) > 1:
                state, path = d.WATCHING, near
        return self._decide(
            state,
            reason,
            path,
            expected=plan.signal,
            rendezvous=place,
            probability=plan.meet_probability,
            ground_team=None,
            plan=replace(plan, options=options),
            **changes,
        )

    def _give_up(self, signal: str, expected: str, show: bool) -> Decision:
        """She will wait at a landmark, so that is where a ground team should go."""
        now = self.now
        assert now.home is not None
        place = now.chart.landmarks.get(expected, now.her)
        self.due, self.error, self._locked = "", "", False
        return self._decide(
            d.OUT_OF_TIME,
            f"No meeting fits in the flight time. Flying home; send a ground team to '{expected}'.",
            now.chart.flight(now.uav, [now.home]),
            **({"signal": signal} | (self._show(signal) if show else {})),
            expected=expected,
            rendezvous=place,
            probability=0.0,
            ground_team=place,
        )

    def _decide(self, state: str, reason: str, path: tuple[Point, ...], **changes: Any) -> Decision:
        before = self.decision.record() if self.decision else {}
        own: dict[str, Any] = {
            "time": self.now.now,
            "state": state,
            "reason": reason,
            "path": path,
            "her": self.now.her,
        }
        self.decision = Decision(**(before | own | changes))
        return self.decision
