"""The last gate on the lights. A signal promises where the UAV will go, so stale input means stop."""

import math
from dataclasses import dataclass

from tacitsar_ros.mission.decision import FOLLOW, GO, NONE, STAY
from tacitsar_ros.mission.seam import Flyer

STATUS_STALE_S = 2.0
PLANNER_SILENT_S = 10.0
STAY_S = 10.0


@dataclass
class LightsGate:
    """The caller sets what it hears, and when. A planner that was never heard is never silent."""

    flyer: Flyer | None = None  # None while there has been no sign of a bridge
    status_heard: float = -math.inf
    state_heard: float | None = None
    heartbeat_heard: float | None = None
    _lit_at: float = -math.inf  # when it last let a signal through
    _in_control_at: float = -math.inf

    def _is_silent(self, kind: str, now: float) -> bool:
        if kind == GO and self.flyer is None:
            return False  # she is sent to a landmark, wherever the UAV goes
        heard = [each for each in (self.state_heard, self.heartbeat_heard) if each is not None]
        if kind == FOLLOW and self.state_heard is not None:
            heard = [self.state_heard]  # leading needs decisions, and not only life
        return now - max(heard, default=now) >= PLANNER_SILENT_S

    def shown(self, kind: str, now: float) -> str:
        """What to show while the planner asks for `kind`."""
        fresh = abs(now - self.status_heard) < STATUS_STALE_S
        in_control = self.flyer is None or (fresh and self.flyer is Flyer.PLANNER)
        if in_control and not self._is_silent(kind, now):
            self._in_control_at, self._lit_at = now, -math.inf if kind == NONE else now
            return kind
        if self.flyer is Flyer.NOBODY:
            self._in_control_at = self._lit_at = -math.inf
        since = self._in_control_at if kind == STAY else self._lit_at
        return STAY if 0 <= now - since < STAY_S else NONE
