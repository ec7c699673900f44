"""Who is flying. The pilot always wins; docs/flight.md states the rules.

PX4 re-enters Offboard by itself when a stream returns after a failsafe, so the stream is itself a
way of taking control. But the pilot can select Offboard only while there is one. It therefore
runs on after a pilot has changed mode, and stops for good on any sign of a failsafe.
"""

import math
from dataclasses import dataclass
from enum import Enum

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.autopilot import Control
from tacitsar_ros.flight.link import Mode, Vehicle, Verb
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.mission.seam import Flyer

STATUS_TIMEOUT_S = 3.0  # heartbeats come once a second
ARM_WITHIN_S = 10.0
_STREAM_FIRST_S = 1.2  # PX4 refuses Offboard until it has seen a stream
_ANSWER_WITHIN_S = 3.0
_LEAVING_S = 4.0


class State(Enum):
    """Each value is the state's row in the table of alerts."""

    UNKNOWN = Control.AWAITS_AUTOPILOT
    STANDBY = Control.AWAITS_OFFBOARD
    IN_CONTROL = Control.HAS_OFFBOARD
    YIELDED = Control.YIELDED
    SILENT = Control.STREAM_STOPPED


@dataclass
class _Request:
    """One call to `resume`. Offboard is asked for once: a second time might undo the pilot's choice."""

    since: float
    mode_number: int
    failsafe: bool
    send_at: float  # on the first report from then on; at once, if that is `since`
    sent: float | None = None


class Authority:
    """Decides, from reported state alone, whether to stream and which command to send."""

    def __init__(self, settings: FlightSettings) -> None:
        self._settings = settings
        self.state = State.UNKNOWN
        self.reason: Alert | None = None  # why it is in this state
        self.error: Alert | None = None  # why the last request or launch came to nothing
        self.may_launch = settings.auto_arm  # once, and only from the ground
        self.launching = False  # it has sent the command to arm, and has not yet left the ground
        self._launch_since: float | None = None
        self._request: _Request | None = None
        self._handing: tuple[Verb, Alert, float] | None = None
        self._was_armed = self._cause_unknown = False
        self._last = self._streaming_since = math.inf
        self._commanded = -math.inf
        self._leaving_since: float | None = None

    @property
    def streaming(self) -> bool:
        return self.state not in (State.UNKNOWN, State.SILENT)

    @property
    def asking(self) -> bool:
        """Whether a call to `resume` still awaits its outcome, which is then in `error`."""
        return self._request is not None

    def hears(self, now: float, vehicle: Vehicle) -> bool:
        return (
            now - vehicle.status_heard < STATUS_TIMEOUT_S
            and now - vehicle.position_heard < self._settings.stream_timeout
            and bool(vehicle.position_valid)
        )

    def flyer(self, now: float, vehicle: Vehicle) -> Flyer:
        """`PLANNER` says that our setpoints are flown. Whose they are, the caller knows."""
        if now - vehicle.status_heard >= STATUS_TIMEOUT_S:
            return Flyer.UNKNOWN
        if vehicle.on_ground:
            return Flyer.NOBODY
        if vehicle.mode == Mode.OFFBOARD:
            fresh = self.hears(now, vehicle) and now - self._last <= self._settings.stream_timeout
            ours = fresh and self.state == State.IN_CONTROL
            if ours and (self._handing or vehicle.failsafe):
                return Flyer.AUTOPILOT  # or it is about to be
            return Flyer.PLANNER if ours else Flyer.UNKNOWN
        chosen = vehicle.mode == Mode.HOLD and not vehicle.failsafe and self.state != State.SILENT
        return Flyer.PILOT if chosen or vehicle.mode == Mode.PILOTED else Flyer.AUTOPILOT

    def refuse_old_goal(self) -> None:
        """A goal that is older than this bridge launches nothing."""
        if self.may_launch:
            self.may_launch, self.error = False, Control.GOAL_TOO_OLD()

    def resume(self, now: float, vehicle: Vehicle) -> None:
        """An operator hands control back. Asking for Offboard would cancel a failsafe for good."""
        self.error = None
        if vehicle.armed and (vehicle.faults or (vehicle.failsafe and self._cause_unknown)):
            self.error = Control.RESUME_REFUSED(_cause(vehicle))
            return
        self.may_launch, self._launch_since = self._settings.auto_arm and not vehicle.armed, None
        if self.state != State.IN_CONTROL and self._request is None:
            self._enter(State.STANDBY, None, now)
            send_at = max(now, self._streaming_since + _STREAM_FIRST_S)
            self._request = _Request(now, vehicle.mode_number, vehicle.failsafe, send_at)
            self._was_armed = vehicle.armed

    def hand_over(self, verb: Verb, reason: Alert, now: float) -> None:
        """Hold, Return or Land. An old report might hide that the pilot has just taken over."""
        self._handing = self._handing or (verb, reason, now)

    def leave(self, now: float) -> None:
        """Begin shutting down."""
        self._leaving_since, self.may_launch, self._request = now, False, None
        self.hand_over(Verb.HOLD, Control.BRIDGE_LEAVES(), now)

    def has_left(self, now: float) -> bool:
        """Whether the stream may stop."""
        assert self._leaving_since is not None
        return self.state != State.IN_CONTROL or now - self._leaving_since > _LEAVING_S

    def _enter(self, state: State, reason: Alert | None, now: float) -> None:
        if not self.streaming:
            self._streaming_since = now
        if state in (State.YIELDED, State.SILENT):
            self.may_launch = self.launching = False
        if self._request and state != State.STANDBY:
            self._request, self.error = (
                None,
                None if state == State.IN_CONTROL else reason or Control.STALLED(),
            )
        if state == State.IN_CONTROL and self._was_armed:
            self.error = None
        self.state, self.reason, self._handing = state, reason, None

    def step(self, now: float, vehicle: Vehicle, located: bool, has_goal: bool) -> Verb | None:
        """Call before each setpoint. `located` says that the vehicle's place in the map is known."""
        stalled = now - self._last > self._settings.stream_timeout
        self._last = now
        lost = stalled or not (located and self.hears(now, vehicle))
        self._follow(now, vehicle, lost)
        self._cause_unknown &= vehicle.failsafe
        self.launching &= vehicle.on_ground and (vehicle.armed or not self._was_armed)
        self._was_armed = vehicle.armed
        if lost or not self.streaming:
            return None
        if self._request:
            return self._ask(now, vehicle, self._request)
        if self._handing:
            # It answers each fresh report that still says Offboard, and no other.
            due = self.state == State.IN_CONTROL and vehicle.status_heard == now > self._handing[2]
            command = self._handing[0] if due and now - self._commanded > 0.9 else None
        else:
            command = self._launch(now, vehicle, has_goal)
        self._commanded = now if command else self._commanded
        return command

    def _fall_silent(self, now: float, vehicle: Vehicle) -> None:
        """PX4 has taken over, and not because the stream stopped."""
        self._cause_unknown = vehicle.failsafe and not vehicle.faults
        self._enter(State.SILENT, Control.FAILSAFE(_cause(vehicle)), now)

    def _follow(self, now: float, vehicle: Vehicle, lost: bool) -> None:
        offboard, failsafe = vehicle.mode == Mode.OFFBOARD, vehicle.armed and vehicle.failsafe
        automatic = vehicle.armed and vehicle.mode == Mode.AUTOMATIC
        if self.state == State.UNKNOWN:
            if not lost and (failsafe or automatic) and not offboard:
                self._enter(State.SILENT, Control.MAYBE_FAILSAFE(), now)
            elif not lost:
                self._enter(State.STANDBY, None, now)
        elif self.state == State.SILENT:
            # After a landing PX4 goes back to Offboard by itself, so that mode proves nothing.
            if failsafe and vehicle.faults:
                self._fall_silent(now, vehicle)
        elif lost and self.state == State.STANDBY and not vehicle.armed:
            self._enter(State.UNKNOWN, None, now)
        elif lost:
            why = Control.POSITION_INVALID if vehicle.position_valid is False else Control.STALLED
            self._enter(State.SILENT, why(), now)
        elif self._was_armed and not vehicle.armed and (offboard or self.state == State.IN_CONTROL):
            self._enter(State.SILENT, Control.DISARMED(), now)
        elif self.state != State.IN_CONTROL:
            if offboard:
                self._enter(State.IN_CONTROL, None, now)
            elif failsafe and not (self._request and self._request.failsafe):
                self._fall_silent(now, vehicle)
            self.may_launch &= not vehicle.armed
        elif failsafe and not offboard:
            self._fall_silent(now, vehicle)
        elif not offboard:
            assert vehicle.mode is not None
            reason = (
                self._handing[1]
                if self._handing and automatic
                else Control.LEFT_OFFBOARD(vehicle.mode.value)
            )
            self._enter(State.SILENT if automatic else State.YIELDED, reason, now)

    def _ask(self, now: float, vehicle: Vehicle, request: _Request) -> Verb | None:
        changed = (vehicle.mode_number, vehicle.failsafe) != (request.mode_number, request.failsafe)
        late = request.sent is not None and now - request.sent > _ANSWER_WITHIN_S
        if changed or late or (vehicle.armed and vehicle.faults):
            reason = Control.OFFBOARD_REFUSED(vehicle.said_since(request.since, Verb.TAKE_CONTROL))
            in_charge = vehicle.armed and (vehicle.failsafe or vehicle.mode == Mode.AUTOMATIC)
            self._enter(
                State.SILENT if in_charge else State.YIELDED,
                Control.OTHER_MODE_CHOSEN() if changed else reason,
                now,
            )
        elif request.sent is None and (
            request.send_at == request.since or vehicle.status_heard >= request.send_at
        ):
            request.sent = now
            return Verb.TAKE_CONTROL
        return None

    def _launch(self, now: float, vehicle: Vehicle, has_goal: bool) -> Verb | None:
        self.may_launch &= not vehicle.armed
        if not (self.may_launch and has_goal) or now - self._streaming_since < _STREAM_FIRST_S:
            return None
        command = Verb.ARM if self.state == State.IN_CONTROL else Verb.TAKE_CONTROL
        self._launch_since = since = now if self._launch_since is None else self._launch_since
        if now - since > ARM_WITHIN_S:
            self.may_launch = self.launching = False
            what = "arm" if command == Verb.ARM else "enter Offboard"
            self.error = Control.LAUNCH_REFUSED(
                what, f"{ARM_WITHIN_S:g}", vehicle.said_since(since, command)
            )
        # The last try must have had its answer before it gives up.
        elif now - self._commanded >= 1 and now - since < ARM_WITHIN_S - 2:
            self.launching |= command == Verb.ARM
            return command
        return None


def _cause(vehicle: Vehicle) -> str:
    return vehicle.faults_in_words or "a failsafe that it has not named; see the ground station"
