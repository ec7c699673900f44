"""What the planner's node does around a mission, without ROS. It can be killed, and started again."""

from contextlib import nullcontext

from support.disk import no_file_grows_beyond, spoil
from tacitsar_ros.alerts.rescue import Refusal
from tacitsar_ros.mission import commands
from tacitsar_ros.runtime.logbook import Logbook
from tacitsar_ros.runtime.reporter import Reporter


class FieldPlanner:
    def __init__(self, briefing, folder):
        self._briefing, self._folder, self._limit = briefing, folder, None
        self.runner, self.decision, self.has_bad_disk = None, None, False
        self.start()

    def _disk(self):
        return nullcontext() if self._limit is None else no_file_grows_beyond(self._limit)

    def start(self):
        with self._disk():
            self._book = Logbook(self._folder, "planner-", 3600)
            self._book.recall()
        self.waiting, self._reporter, self.runner = list(self._book.unheard), Reporter(), None

    def fill_disk(self, room):
        if self.runner and not self.runner.log.error:
            self._limit, self.has_bad_disk = self.runner.log.path.stat().st_size + room, True

    def spoil_log(self, how):
        if self.runner and self.runner.log.path.read_bytes().count(b"\n") > 4:
            spoil(self.runner.log.path, how)
            self.has_bad_disk = True

    def command(self, name):
        """Returns whether it was accepted. The crew gives one at a time."""
        if self.runner is None or self.waiting:
            return False
        mission = self.runner.mission
        if isinstance(commands.outcome(mission.row, name, mission.now.has_seen_her), Refusal):
            return False
        with self._disk():
            self._book.note(name)
        self.waiting.append(name)
        return True

    def step(self, tick, uav):
        """Returns the order, if there is one yet."""
        tick = tick._replace(command=self.waiting.pop(0) if self.waiting else "")
        tick = self._reporter.added_to(tick, uav)
        with self._disk():
            self.runner = self.runner or self._book.open(self._briefing, tick, uav.has_order)
            self.decision = self.runner.step(tick) or self.decision
        return self.runner.mission.order
