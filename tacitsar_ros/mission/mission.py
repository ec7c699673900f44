"""The rules of a rescue, from the first signal to the meeting. docs/missions.md states them."""

import math
from collections.abc import Mapping
from dataclasses import replace

from tacitsar_ros.core.game.constraints import Constraints, NoMeetingFits
from tacitsar_ros.core.game.plan import Option
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import watch
from tacitsar_ros.mission.decision import Decision, Point
from tacitsar_ros.mission.fallback import Fallback
from tacitsar_ros.mission.inputs import ABORT, REFINE, REPLAN, START, Briefing, Tick
from tacitsar_ros.mission.moves import MOST_REPEATS, Moves
from tacitsar_ros.settings.errors import LandmarkUnreachable, TacitsarError

_SURE = 0.95
_RETRY_S = 10.0
_AT_GOAL_M = 2.0


class Mission(Moves):
    """Feed it ticks, and act on the decisions that come back."""

    def resume(
        self, last: Decision, home: Point | None, flight_time: float | None, time: float
    ) -> None:
        """Carry on from the last decision of a planner that has gone."""
        self.decision, self.running = last, last.state not in d.ENDED
        self._locked, self._shown_place = self.running, self.now.chart.landmarks.get(last.expected)
        self.due, self._free = "Carrying on after a restart.", False
        self.now.home, self._shown_at = home, time
        self.now.empty_at = math.inf if flight_time is None else time + flight_time

    @property
    def awaits_sighting(self) -> bool:
        """Whether any sighting will do, however old, as there is none to plan from yet."""
        return self.decision is None or math.isinf(self.now.tracker.time)

    def brief(self, briefing: Briefing) -> None:
        """Take a new map, landmarks or settings."""
        before, self._retry_at = self.now.briefing, -math.inf
        self.now.brief(briefing)
        self._reacting = briefing.mission.mode == "closed_loop" or self._fallback is not None
        self.running |= briefing.mission.auto_start and not before.mission.auto_start
        if briefing.mission.flight_time != before.mission.flight_time:
            self.now.empty_at = self.now.now + (briefing.mission.flight_time or math.inf)
        edited = (
            briefing.scenario.landmarks != before.scenario.landmarks or briefing.grid is before.grid
        )
        self._free |= not self._reacting or (edited and not self.now.set_off)
        self.due = self.due or ("The settings changed." if edited else "The map changed.")

    def step(self, tick: Tick) -> Decision | None:
        """Raises `Cancelled` if the adviser's callback says so; the plan then stays owed."""
        now = self.now
        now.update(tick, self.decision is not None)
        if tick.command == ABORT and self.running:
            self.running = False
            return self.decision and self._decide(d.ABORTED, "Aborted.", (), kind=d.NONE)
        if tick.command == START and not self.running:
            self.running, self._free, self._repeats, self._may_stay = True, True, 0, True
            self.due, now.set_off = "Started.", False
        if tick.command == REPLAN:
            self.due, self._retry_at = "An operator asked for a new plan.", -math.inf
        if not self.running or math.isinf(now.tracker.time):
            return None
        try:
            return self._think(tick)
        except TacitsarError as error:
            self.error, self._retry_at = (
                str(error),
                now.now + _RETRY_S * (self.decision is not None),
            )
            self.due = self.due or "The last plan failed."
            return None

    def _think(self, tick: Tick) -> Decision | None:
        now, last = self.now, self.decision
        if last and last.state not in d.ENDED and not self._locked:
            if self._have_met(last):
                self.running = False
                return self._decide(
                    d.MET, "They have met.", last.path[-1:], kind=d.NONE, rendezvous=last.path[-1]
                )
            if last.state == d.OUT_OF_TIME and now.must_go_home:
                self.due = ""
            elif now.must_go_home:
                return self._give_up(last.signal, last.expected, False)
        if now.now < self._retry_at:
            return None
        if last is None or self.due:
            return self._plan_afresh(tick.samples)
        if last.state == d.OUT_OF_TIME:
            return None
        if tick.command == REFINE:
            return self._plan_for(last.expected, "More samples are in.", tick.samples, keep=False)
        if self._reacting and now.in_sight:
            return self._in_sight(last)
        return self._out_of_sight(last)

    def _have_met(self, last: Decision) -> bool:
        now = self.now
        if not last.path or last.state in (d.RETURNING, d.OUT_OF_TIME) or now.unseen_s > 2:
            return False
        goal = last.path[-1]
        gap = math.dist(now.her, goal) + min(2 * now.tracker.sigma, now.reach_m / 2)
        there = math.dist(now.uav, goal) <= _AT_GOAL_M and gap <= now.reach_m * 1.001
        return there and bool(now.chart.meeting_places[now.chart.node(goal)])

    def _in_sight(self, last: Decision) -> Decision | None:
        now, belief, settings = self.now, self.now.belief, self.now.briefing.mission
        if last.state == d.STAYING:
            if (
                math.dist(now.her, last.path[-1])
                < now.reach_m + 4 * now.tracker.sigma + now.chart.cell_m
            ):
                return None
            self._may_stay = False
            return self._signal_again(last.expected, "She did not stay.")
        if stay := self._stay():
            return stay
        if last.state == d.RETURNING:
            return self._signal_again(self._next_signal, last.reason)
        likeliest = self._destination()
        if likeliest and likeliest != last.expected:
            return self._reconsider(likeliest)
        if last.state == d.SEARCHING or now.tracker.jumps != self._jumps:
            return self._plan_for(belief.ranked[0], "She is in sight again.")
        idle = max(self._shown_at, belief.purposeful_at) + settings.patience < now.tracker.time
        lost = belief.standing > _SURE or belief.wandering > _SURE
        waits = math.dist(now.her, now.chart.landmarks[last.expected]) < self._vicinity_m
        if idle and lost and not waits and self._repeats < MOST_REPEATS:
            return self._signal_again(last.signal, "She is heading for no landmark.")
        moved = math.dist(now.her, self._planned_from) if now.set_off else 0.0
        if moved > 2 * now.chart.cell_m + 4 * now.tracker.sigma:
            passed = watch.cost_between(now, last.expected, last.rendezvous) < 0
            if passed and math.dist(now.her, last.rendezvous) > now.reach_m:
                return self._plan_for(last.expected, "She has passed the rendezvous.", keep=False)
            if not settings.sensor_range and moved > 0.2 * math.dist(
                self._planned_from, last.rendezvous
            ):
                return self._plan_for(last.expected, "She is on her way.")
        return self._keep_watch(last) if settings.sensor_range else None

    def _out_of_sight(self, last: Decision) -> Decision | None:
        now, settings = self.now, self.now.briefing.mission
        if last.state == d.WATCHING and not watch.time_to_leave(
            now, last.expected, last.rendezvous
        ):
            return self._keep_watch(last)
        if last.state in (d.WATCHING, d.RETURNING):
            return self._plan_for(last.expected, "She is out of sight.")
        searches = self._reacting if settings.fallback is None else settings.fallback
        if last.state != d.SEARCHING:
            overdue_at = self._overdue_at
            if self._reacting:
                overdue_at = max(overdue_at, watch.overdue_at(now, now.tracker.time, 0))
            if not searches or now.now < overdue_at:
                return None
            self._fallback, self._reacting = Fallback(now, last.expected), True
        assert self._fallback is not None
        leg = self._fallback.next_leg()
        return leg and self._decide(d.SEARCHING, *leg)

    def _keep_watch(self, last: Decision) -> Decision | None:
        present = last.path[-1] if last.state == d.WATCHING else None
        place = watch.post(self.now, last.expected, present)
        if place == present or len(path := self.now.chart.flight(self.now.uav, [place])) < 2:
            return None
        return self._decide(d.WATCHING, "Staying near her.", path)

    @property
    def _vicinity_m(self) -> float:
        return self.now.reach_m + self.now.chart.cell_m + 3 * self.now.tracker.sigma

    def _destination(self) -> str | None:
        """The landmark that she has stopped at, or is surely heading for."""
        now, belief = self.now, self.now.belief
        if belief.standing > _SURE and now.set_off:
            nearest = min(
                now.chart.goals, key=lambda name: math.dist(now.her, now.chart.landmarks[name])
            )
            if math.dist(now.her, now.chart.landmarks[nearest]) < self._vicinity_m:
                return nearest
        likeliest = max(belief.heading, key=belief.heading.__getitem__)
        return likeliest if belief.stretches and belief.heading[likeliest] > _SURE else None

    def _plan_afresh(self, samples: int | None) -> Decision | None:
        now, last, reason = self.now, self.decision, self.due
        if now.home is None or last is None:
            now.home = now.uav
            if math.isinf(now.empty_at) and now.briefing.mission.flight_time:
                now.empty_at = now.now + now.briefing.mission.flight_time
        seen = (
            last if last and last.kind != d.NONE and last.expected in now.chart.landmarks else None
        )
        current = seen.expected if seen and (self._locked or not self._free) else None
        try:
            plan = None
            if self._locked and current:
                try:
                    plan = self._plan(
                        current, self._constraints(at_landmarks=samples is not None), False
                    )
                except LandmarkUnreachable:
                    current = None
            plan = plan or self._best(current, samples)
        except NoMeetingFits:
            if seen:
                return self._give_up(seen.signal, seen.expected, False)
            nearest = self._plan(None, Constraints(_soonest, at_landmarks=True), False).signal
            return self._give_up(nearest, nearest, True)
        self._options = plan.options
        if samples is not None and not plan.at_landmark:
            plan = self._plan(plan.signal, Constraints(at_landmarks=True), current is None)
        moved = (
            bool(seen)
            and self._shown_place != now.chart.landmarks[plan.signal]
            and not self._locked
        )
        anew = seen is None or plan.signal != seen.expected or moved
        if anew and seen and now.set_off and self._reacting and now.in_sight:
            return self._signal_again(plan.signal, reason)
        decision = self._follow(plan, reason, anew)
        return (now.in_sight and self._reacting and self._stay_instead(decision)) or decision

    def _stay_instead(self, first: Decision) -> Decision | None:
        stay = self._stay()
        return stay and replace(stay, plan=first.plan)

    def _reconsider(self, destination: str) -> Decision | None:
        """She is heading for another landmark than was expected."""
        reason = f"She is heading for '{destination}'."
        if self.now.briefing.mission.mode != "closed_loop":
            return self._plan_for(destination, reason, keep=False)
        try:
            plan = self._best(destination)
        except NoMeetingFits:
            assert self.decision is not None
            return self._give_up(self.decision.signal, destination, False)
        self._options = plan.options
        if plan.signal == destination:
            return self._follow(plan, f"{reason} Meeting her on that way.", False)
        return self._signal_again(plan.signal, reason)


def _soonest(options: Mapping[str, Option]) -> str:
    return min(options, key=lambda name: options[name].rescuee_latest)
