"""Passed through: chooses the signal, over all landmarks."""

import math
from collections.abc import Mapping
from dataclasses import replace

from tacitsar_ros.core.game.constraints import Constraints, NoMeetingFits
from tacitsar_ros.core.game.plan import Option, Plan
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.adviser import constraints_of, least_risk, walk_weight
from tacitsar_ros.mission.blackboard import MOST_REPEATS
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import State
from tacitsar_ros.settings.errors import LandmarkUnreachable

_SIGNAL_SHARE = 0.2  # of the cost, that a new signal must save


class Choosing(State):
    def enter(self, event: events.PlanOwed | events.HeadsElsewhere) -> Event:
        if isinstance(event, events.HeadsElsewhere):
            return self._reconsider(event.landmark)
        return self._afresh(event)

    def _afresh(self, event: events.PlanOwed) -> Event:
        board, now, last = self.board, self.now, self.board.decision
        now.home = now.home or now.uav
        if last is None and math.isinf(now.empty_at) and now.briefing.mission.flight_time:
            now.empty_at = now.now + now.briefing.mission.flight_time
        if now.guides:
            return events.Weigh(board.owed.reason)
        seen = (
            last if last and last.kind != d.NONE and last.expected in now.chart.landmarks else None
        )
        current = seen.expected if seen and (event.resumed or not board.signals.free) else None
        try:
            plan = None
            if event.resumed and current:
                try:
                    limits = constraints_of(now, at_landmarks=event.samples is not None)
                    plan = board.adviser.plan_for(now, [current], limits)
                except LandmarkUnreachable:
                    current = None
            plan = plan or self._best(current, event.samples)
        except NoMeetingFits:
            if seen:
                return events.NoTime(seen.signal, seen.expected)
            nearest = board.adviser.plan_for(
                now, (), Constraints(_soonest, at_landmarks=True)
            ).signal
            return events.NoTime(nearest, nearest, show=True)
        now.options = plan.options
        if event.samples is not None and not plan.at_landmark:
            plan = board.adviser.plan_for(
                now, [plan.signal], Constraints(at_landmarks=True), gesture=current is None
            )
        moved = not event.resumed and board.signals.place != now.chart.landmarks[plan.signal]
        anew = seen is None or plan.signal != seen.expected or moved
        if anew and seen and now.set_off and now.watching:
            return events.ShowAgain(plan.signal, board.owed.reason)
        return events.Planned(plan, board.owed.reason, anew, event.resumed, or_stay=now.watching)

    def _reconsider(self, destination: str) -> Event:
        reason = f"She is heading for '{destination}'."
        if self.now.guides:
            return events.Weigh(reason, strayed=True)
        if self.now.briefing.mode != "closed_loop":
            return events.Replan(destination, reason, keep=False)
        try:
            plan = self._best(destination)
        except NoMeetingFits:
            return events.NoTime(self.board.last.signal, destination)
        self.now.options = plan.options
        if plan.signal == destination:
            return events.Planned(plan, f"{reason} Meeting her on that way.", show=False)
        return events.ShowAgain(plan.signal, reason)

    def _best(self, current: str | None, samples: int | None = None) -> Plan:
        """The plan for `current`, unless another signal is worth its price."""
        board, now = self.board, self.now
        scenario, settings = now.briefing.scenario, now.briefing.mission

        def choose(options: Mapping[str, Option]) -> str:
            # She may have her own mind, but a choice that is new is always shown.
            insists = board.signals.repeats < MOST_REPEATS or current is None
            if settings.landmark in options and (insists or board.last.signal != settings.landmark):
                return settings.landmark
            best = least_risk(now.briefing, options)
            if current is None or current not in options:
                return best
            back = (
                max(math.dist(now.uav, now.her) - settings.sight_range, 0) / scenario.uav.speed[0]
            )
            price = now.set_off * (settings.signal_price + back) * walk_weight(scenario)
            worth = options[best].cost + price < (1 - _SIGNAL_SHARE) * options[current].cost
            return best if worth and board.signals.repeats < MOST_REPEATS else current

        limits = constraints_of(now, choose=choose, **board.kept)
        if samples == 0:
            limits = replace(limits, at_landmarks=True)
        return board.adviser.plan_for(now, (), limits, current is None or not now.set_off, samples)


def _soonest(options: Mapping[str, Option]) -> str:
    return min(options, key=lambda name: options[name].rescuee_latest)
