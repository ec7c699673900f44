"""Her walk will outlast the battery, so she is sent to a landmark that she can find, or told to stay."""

import cmath

from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.guide import leader
from tacitsar_ros.mission.state import State

_ASIDE_M = 110.0


class Parting(State):
    def enter(self, event: events.Part) -> None:
        board, now, name = self.board, self.now, event.landmark
        self._until = now.now + leader.STAY_SHOWN_S
        changes = board.send(name) if name else board.show(d.STAY)
        place = now.chart.landmarks[name] if name else now.her
        wait_at = board.last.path[-1]
        if name:  # after the gesture, it must not be in her way
            turn = cmath.phase(complex(*place) - complex(*now.her))
            sides = (complex(*now.her) + cmath.rect(_ASIDE_M, turn + side) for side in (0.6, -0.6))
            wait_at = next(
                (at for each in sides if now.chart.node(at := (each.real, each.imag))), wait_at
            )
        what = f"sending her to '{name}'" if name else "telling her to stay"
        board.decide(
            d.PARTING,
            f"Her walk will outlast the flight time; {what}.",
            now.chart.flight(now.uav, [wait_at]),
            expected=name or "",
            rendezvous=place,
            probability=0.0,
            **changes | board.for_ground_team(place),
        )

    def guard(self) -> Event | None:
        last, now = self.board.last, self.now
        self.board.owed.reason = ""  # no new plan could fit
        shown = now.now > max(self._until, now.gesturing_until)
        return events.NoTime(last.signal, last.expected) if shown or now.must_go_home else None
