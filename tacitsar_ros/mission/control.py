"""A signal is a promise about where the UAV will go. So none is shown while someone else flies.

The task in hand waits. With control back, the UAV gets into her sight before the task goes on.
"""

import math

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.blackboard import Blackboard, Outlook
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.guide import posts
from tacitsar_ros.mission.seam import Flyer
from tacitsar_ros.mission.state import State

STAY_LIT_S = 10.0  # "stay" is lit this long when control is lost
_STALE_M = 20.0
WHO_FLIES = {
    Flyer.PILOT: Why.PILOT_FLIES,
    Flyer.AUTOPILOT: Why.AUTOPILOT_FLIES,
    Flyer.BRIDGE: Why.BRIDGE_FLIES,
    Flyer.NOBODY: Why.ON_THE_GROUND,
    Flyer.UNKNOWN: Why.FLYER_UNKNOWN,
}


class Control:
    def __init__(self, board: Blackboard) -> None:
        self._board, self._now = board, board.now
        self.interrupted = False  # from a loss of control until the task goes on
        self._held = True
        self._dark_at = -math.inf
        self._bound_for: tuple[object, Point] | None = None  # the chart, and where she was

    def notice(self, state: State) -> None:
        """Call at each tick, before any command."""
        board, now = self._board, self._now
        held, self._held = self._held, now.in_control
        if now.in_control or not held:
            return
        self.interrupted, self._bound_for, now.gesturing_until = True, None, -math.inf
        was_sent = board.is_sent
        if board.kind != d.NONE or (state.signals and state.name != d.STARTING):
            told = board.signals.told_to_stay
            board.show(d.STAY)
            board.signals.unlit, board.signals.told_to_stay = was_sent, told
            self._dark_at = now.time + STAY_LIT_S

    def stand_by(self, state: State) -> None:
        """Call at each tick at which someone else is flying."""
        board, now, last = self._board, self._now, self._board.decision
        if now.time >= self._dark_at or now.flyer is Flyer.NOBODY:
            board.go_dark()
        elif board.kind == d.STAY and now.within_her_sight:
            board.signals.told_to_stay = True
            board.drop_landmark()
        waits = state.running and state.name not in d.HOMEWARD and now.has_seen_her
        if last is None and not waits:
            return
        begun = state.name != d.STARTING or board.ground_team is not None
        if (waits and begun) or (state.name == d.OUT_OF_TIME and not board.expected):
            board.point_ground_team_at_her()
        why = (*state.cause, WHO_FLIES[now.flyer]())
        if waits:
            board.outlook = Outlook(board.outlook.rendezvous if board.outlook else now.her)
            why += (
                Why.CONTROL_LOST()
                if begun and now.flyer is not Flyer.BRIDGE
                else Why.AWAITS_CONTROL(),
            )
        name = d.STANDBY if waits else d.IDLE if state.name == d.STARTING else state.name
        wanted = name, state.name, why, board.kind, board.ground_team, ()
        if not last or wanted != (
            last.state,
            last.task,
            last.why,
            last.kind,
            last.ground_team,
            last.path,
        ):
            board.decide(name, why, (), task=state.name)

    def is_in_position(self, state: State) -> bool:
        """Call at each tick in control. Until it is, this flies the UAV into her sight."""
        board, now = self._board, self._now
        if not self.interrupted:
            return True
        if state.signals and now.has_seen_her and not board.signals.unlit and self._flies_in(state):
            return False
        self.interrupted, self._bound_for = False, None
        if state.name != d.OUT_OF_TIME:  # which lets its last signal fade
            board.go_dark()
        board.pending.why = board.pending.why or (Why.IN_CONTROL(),)
        board.pending.retry_at = -math.inf
        if board.decision and state.signals:  # this stands if the plan fails
            name = d.RETURNING if now.has_seen_her else d.IDLE
            board.decide(name, (*state.cause, Why.IN_CONTROL()), (), task=state.name)
        return True

    def _flies_in(self, state: State) -> bool:
        board, now, bound_for = self._board, self._now, self._bound_for
        if posts.can_signal_from(now, now.uav) or (bound_for and now.is_at(board.goal)):
            return False
        if bound_for and bound_for[0] is now.chart and math.dist(bound_for[1], now.her) < _STALE_M:
            return True
        if (place := posts.in_her_sight(now)) is None:
            return False
        self._bound_for = now.chart, now.her
        board.go_dark()
        why = (*state.cause, Why.IN_CONTROL(), Why.INTO_HER_SIGHT())
        board.decide(d.RETURNING, why, now.chart.flight(now.uav, [place]), task=state.name)
        return True
