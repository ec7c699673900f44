"""The UAV flies to the rendezvous, and waits there."""

import math
from dataclasses import replace

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events, lookout, watch
from tacitsar_ros.mission.adviser import place_of
from tacitsar_ros.mission.blackboard import Outlook
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.meeting_plan import can_meet_here
from tacitsar_ros.mission.state import Rescuing
from tacitsar_ros.mission.vetting import doubted, hazard_doubts
from tacitsar_ros.motion.timing import flight_line


class Meeting(Rescuing):
    name = d.MEETING

    def enter(self, event: events.Planned) -> Event | None:
        board, now, plan = self.board, self.now, event.plan
        plan = doubted(plan, hazard_doubts(now.scenario(), plan))
        now.is_bringing_signal = plan.approach is not None
        post = lookout.post_of(board.decision)
        if event.show:
            board.send(plan.signal)
        elif not board.signals.unlit:
            board.kind = d.GO
        if event.resumed or not now.belief.heading:
            board.expect(plan.signal)
        board.pending.settle()
        board.signals.free, board.signals.place = False, now.chart.landmarks[plan.signal]
        now.options = {**now.options, **plan.options}
        options = {name: each for name, each in now.options.items() if name in now.chart.landmarks}
        began = now.time if event.show else max(now.tracker.time, board.signals.shown_at)
        overdue_at = watch.overdue_at(now, began, max(plan.rescuee_latest, plan.uav_arrival))
        self._course = events.Course(now.her, now.tracker.jumps, overdue_at)
        why = event.why
        if plan.in_time is not None:
            percent = math.floor(plan.meet_probability * 100)
            why += (Why.CHANCE_IN_TIME(percent),)
        board.expected, board.ground_team = plan.signal, None
        board.outlook = Outlook(place_of(plan), plan.meet_probability)
        board.decide(
            d.MEETING,
            why,
            tuple((x, y) for x, y in flight_line(now.scenario(), plan).tolist()),
            plan=replace(
                plan, options=options, guaranteed=plan.guaranteed and not now.briefing.map_in_doubt
            ),
        )
        if event.or_stay and (here := can_meet_here(board)):
            return here
        if now.watching and now.briefing.mission.sensor_range and not (now.guides and event.show):
            path = now.chart.flight(now.uav, [watch.post(now, plan.signal, post)])
            if len(path) > 1:
                return events.StayClose(self._course, path, why)
        return None

    def step(self) -> Event | None:
        if math.dist(self.now.uav, self.now.her) <= self.now.briefing.mission.sight_range:
            self.now.is_bringing_signal = False
        if self.now.watching:
            return lookout.on_her_way(self.board, self._course)
        return lookout.overdue(self.now, self._course.overdue_at)
