"""Passed through: plans the meeting on her way to one landmark."""

from tacitsar_ros.core.game.constraints import NoMeetingFits
from tacitsar_ros.mission import events
from tacitsar_ros.mission.adviser import constraints_of
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.state import State


class Planning(State):
    def enter(self, event: events.Replan) -> Event:
        board, now = self.board, self.now
        gesture = event.show or (event.samples is not None and not now.set_off)
        limits = constraints_of(now, **(board.kept if event.keep else {}))
        found: Event
        try:
            plan = board.adviser.plan_for(now, [event.landmark], limits, gesture, event.samples)
            found = events.Planned(plan, event.reason, event.show)
        except NoMeetingFits:
            found = events.NoTime(board.last.signal, event.landmark)
        board.signals.repeats += event.show
        return found
