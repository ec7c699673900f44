"""What would go wrong on this flight, and what to set. It only reads."""

from collections.abc import Sequence

from tacitsar_ros.flight.authority import STATUS_TIMEOUT_S
from tacitsar_ros.flight.findings import Finding, Job
from tacitsar_ros.flight.return_ground import ReturnGround
from tacitsar_ros.flight.sequence import FlightSequence

_LEAST_HZ = 5.0


def link_trouble(flight: FlightSequence, now: float) -> str:
    vehicle, link = flight.link.vehicle, flight.link
    if link.problem:
        return link.problem
    if now - vehicle.status_heard > STATUS_TIMEOUT_S:
        return f"Waiting for {link.source('status')}."
    if (
        now - vehicle.position_heard > flight.settings.stream_timeout
        and vehicle.position_gap_s < 1 / _LEAST_HZ
    ):
        return f"Waiting for {link.source('position')}."
    if vehicle.position_valid is False:
        return "PX4 calls its position invalid; it needs a GNSS fix, or another source."
    if vehicle.position_gap_s >= 1 / _LEAST_HZ:
        return (
            f"Positions come at {1 / vehicle.position_gap_s:.1f} Hz, and {_LEAST_HZ:g} are needed. "
            + link.faster_positions
        )
    if vehicle.position_valid is None:
        return f"Waiting for {link.source('validity')}."
    if not (flight.placement.known or flight.placement.problem):
        return "Waiting for PX4's global origin, which needs a GNSS fix."
    return ""


def _job(flight: FlightSequence, places: Sequence[tuple[float, float]]) -> Job:
    sorties, home, ground = flight.navigator.sorties, flight.placement.home, None
    if sorties.airspace.ground and home is not None:
        ground = ReturnGround(sorties.airspace.ground, home, flight.settings.max_range, places)
    return Job(flight.settings, flight.mission.reserve, sorties.motion.altitude, ground)


def preflight(
    flight: FlightSequence, now: float, places: Sequence[tuple[float, float]] = ()
) -> list[Finding]:
    """`places` are the rescue's, in the map frame, if there is one yet."""
    if trouble := link_trouble(flight, now):
        return [Finding("link", False, trouble)]
    placement, gap_s = flight.placement, flight.link.vehicle.position_gap_s
    found = [
        Finding(
            "link", True, f"PX4 is heard, with positions at {1 / max(gap_s, 0.01):.0f} Hz or more."
        )
    ]
    if placement.problem or placement.height_error_m is None:
        found.append(
            Finding("height", False, placement.problem or "The launch's height is not known.")
        )
    else:
        corrected = ", which is corrected" if placement.correction_m else ""
        found.append(
            Finding(
                "height",
                True,
                f"PX4 and the terrain differ by {placement.height_error_m:+.1f} m at the launch{corrected}.",
            )
        )
    job = _job(flight, places)
    if job.ground and places and (far_m := job.ground.farthest_m) > job.settings.max_range:
        found.append(
            Finding(
                "range",
                False,
                f"A place of this rescue is {far_m:.0f} m from home; raise max_range.",
            )
        )
    return [*found, *flight.link.check(job)]


def as_text(findings: list[Finding]) -> str:
    return "\n".join(
        f"{'ok  ' if each.good else 'MEND'}  {each.topic}: {each.text}" for each in findings
    )
