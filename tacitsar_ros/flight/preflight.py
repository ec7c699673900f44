"""What would go wrong on this flight, and what to set. It only reads."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from tacitsar_ros.flight.authority import STATUS_TIMEOUT_S
from tacitsar_ros.flight.sequence import FlightSequence

_LEAST_HZ = 5.0
_RETURN_THEN_LAND, _RETURN, _LAND, _HOLD = 3, 3, 4, 5
_ASSUMED_FLIGHT_S = 1500.0


class Finding(NamedTuple):
    topic: str
    good: bool
    text: str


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
    if vehicle.position_gap_s >= 1 / _LEAST_HZ:
        return (
            f"Positions come at {1 / vehicle.position_gap_s:.1f} Hz, and {_LEAST_HZ:g} are needed. The "
            "bridge asks for more; to be sure, set this port's MAV_n_MODE to 2 (Onboard)."
        )
    if not (flight.placement.known or flight.placement.problem):
        return "Waiting for PX4's global origin, which needs a GNSS fix."
    return ""


def _setting(
    flight: FlightSequence, topic: str, name: str, good: bool, value: float, why: str
) -> Finding:
    parameters = flight.link.vehicle.parameters
    if name not in parameters:
        return Finding(
            topic, False, f"{name} cannot be read on this link; see that it is {value:g}, {why}."
        )
    if good:
        return Finding(topic, True, f"{name} is {parameters[name]:g}.")
    return Finding(topic, False, f"{name} is {parameters[name]:g}; set it to {value:g}, {why}.")


def _battery(flight: FlightSequence) -> Iterator[Finding]:
    vehicle, reserve = flight.link.vehicle, flight.mission.reserve
    charge, action = vehicle.battery.charge, vehicle.parameters.get("COM_LOW_BAT_ACT", 0)
    if charge is None:
        yield Finding("battery", False, "PX4 reports no battery; set mission.flight_time.")
    elif vehicle.battery.seconds is None:
        yield Finding(
            "battery",
            False,
            f"It is at {charge:.0%}, and its time is known only in flight; set BAT1_CAPACITY.",
        )
    else:
        yield Finding(
            "battery",
            True,
            f"It is at {charge:.0%}, for {vehicle.battery.seconds / 60:.0f} minutes.",
        )
    yield _setting(
        flight,
        "battery",
        "COM_LOW_BAT_ACT",
        action > 0,
        _RETURN_THEN_LAND,
        "so that PX4 acts if this software does not",
    )
    whole_s = (
        vehicle.battery.seconds / charge
        if vehicle.battery.seconds and charge
        else _ASSUMED_FLIGHT_S
    )
    critical_s = vehicle.parameters.get("BAT_CRIT_THR", 0.07) * whole_s
    if reserve < critical_s:
        wanted = math.ceil(critical_s / 10) * 10
        yield Finding(
            "battery",
            False,
            f"The charge would be critical before it is home; set mission.reserve to {wanted}.",
        )


def _failsafes(flight: FlightSequence) -> Iterator[Finding]:
    vehicle, settings = flight.link.vehicle, flight.settings
    given, (reach_m, top_m) = vehicle.parameters, vehicle.fence
    action = given.get("COM_OBL_RC_ACT")
    yield _setting(
        flight,
        "offboard loss",
        "COM_OBL_RC_ACT",
        action in (_RETURN, _LAND, _HOLD),
        _RETURN,
        "so that it returns if this computer fails",
    )
    wanted = math.ceil(settings.stream_timeout + 0.1)
    yield _setting(
        flight,
        "offboard loss",
        "COM_OF_LOSS_T",
        given.get("COM_OF_LOSS_T", 0) > settings.stream_timeout,
        wanted,
        "which is above stream_timeout",
    )
    yield _setting(
        flight,
        "geofence",
        "GF_ACTION",
        given.get("GF_ACTION") in (2, 3, 5),
        _RETURN,
        "so that it returns from the fence",
    )
    good = given.get("GF_MAX_HOR_DIST", 0) >= settings.max_range
    why = "just beyond max_range" + (", or goals will be refused" if reach_m else "")
    yield _setting(flight, "geofence", "GF_MAX_HOR_DIST", good, settings.max_range + 50, why)

    sorties, home = flight.navigator.sorties, flight.placement.home
    if sorties.airspace.ground is None or home is None:
        yield Finding(
            "return",
            False,
            "With no elevation model, check by hand that RTL_RETURN_ALT clears the ground.",
        )
        return
    reach_m = min(settings.max_range, reach_m or math.inf)
    rise = sorties.airspace.ground.highest_within(home, reach_m) - home[2]
    wanted = math.ceil(max(rise, 0) + sorties.motion.altitude)
    why = f"as PX4 returns straight, and the ground within {reach_m:g} m rises {rise:.0f} m"
    yield _setting(
        flight,
        "return",
        "RTL_RETURN_ALT",
        given.get("RTL_RETURN_ALT", 0) >= wanted - 1,
        wanted,
        why,
    )
    if top_m:
        yield _setting(
            flight, "geofence", "GF_MAX_VER_DIST", top_m > wanted, wanted + 20, "above that return"
        )


def preflight(flight: FlightSequence, now: float) -> list[Finding]:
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
    return [*found, *_battery(flight), *_failsafes(flight)]


def as_text(findings: list[Finding]) -> str:
    return "\n".join(
        f"{'ok  ' if each.good else 'MEND'}  {each.topic}: {each.text}" for each in findings
    )
