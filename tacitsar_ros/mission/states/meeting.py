"""The UAV flies to the rendezvous, and waits there."""

import math
from dataclasses import replace

from tacitsar_ros.mission import cues, events, watch
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.adviser import place_of
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import Rescuing
from tacitsar_ros.motion.timing import flight_line


class Meeting(Rescuing):
    def enter(self, event: events.Planned) -> Event | None:
        board, now, plan = self.board, self.now, event.plan
        post = cues.post_of(board.decision)
        changes = board.send(plan.signal) if event.show else {"kind": d.GO}
        if event.resumed or not now.belief.heading:
            board.expect(plan.signal)
        board.owed.settle()
        board.signals.free, board.signals.place = False, now.chart.landmarks[plan.signal]
        now.options = {**now.options, **plan.options}
        options = {name: each for name, each in now.options.items() if name in now.chart.landmarks}
        began = now.tracker.time if now.set_off and not event.show else now.now
        overdue_at = watch.overdue_at(now, began, max(plan.rescuee_latest, plan.uav_arrival))
        self._course = events.Course(now.her, now.tracker.jumps, overdue_at)
        reason = event.reason
        if plan.in_time is not None:
            percent = math.floor(plan.meet_probability * 100)
            reason += f" The chance of meeting there within the flight time is {percent}%."
        board.decide(
            d.MEETING,
            reason,
            tuple((x, y) for x, y in flight_line(now.scenario(), plan).tolist()),
            expected=plan.signal,
            rendezvous=place_of(plan),
            probability=plan.meet_probability,
            plan=replace(
                plan, options=options, guaranteed=plan.guaranteed and not now.briefing.map_in_doubt
            ),
            **changes | board.for_ground_team(None),
        )
        if event.or_stay and (here := cues.can_meet_here(board)):
            return here
        if now.watching and now.briefing.mission.sensor_range and not (now.guides and event.show):
            path = now.chart.flight(now.uav, [watch.post(now, plan.signal, post)])
            if len(path) > 1:
                return events.StayClose(self._course, path, reason)
        return None

    def step(self) -> Event | None:
        if self.now.watching:
            return cues.on_her_way(self.board, self._course)
        return cues.overdue(self.now, self._course.overdue_at)
