"""Which of PX4's parameters do not suit the job, and what to set them to."""

import math
from collections.abc import Iterator

from tacitsar_ros.flight.findings import Finding, Job
from tacitsar_ros.flight.link import Vehicle

_RETURN_THEN_LAND, _RETURN, _LAND, _HOLD = 3, 3, 4, 5
_ASSUMED_FLIGHT_S = 1500.0


def _setting(
    parameters: dict[str, float], topic: str, name: str, good: bool, value: float, why: str
) -> Finding:
    if name not in parameters:
        return Finding(
            topic, False, f"{name} cannot be read on this link; see that it is {value:g}, {why}."
        )
    if good:
        return Finding(topic, True, f"{name} is {parameters[name]:g}.")
    return Finding(topic, False, f"{name} is {parameters[name]:g}; set it to {value:g}, {why}.")


def _battery(given: dict[str, float], vehicle: Vehicle, job: Job) -> Iterator[Finding]:
    charge, action = vehicle.battery.charge, given.get("COM_LOW_BAT_ACT", 0)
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
        given,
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
    critical_s = given.get("BAT_CRIT_THR", 0.07) * whole_s
    if job.reserve_s < critical_s:
        wanted = math.ceil(critical_s / 10) * 10
        yield Finding(
            "battery",
            False,
            f"The charge would be critical before it is home; set mission.reserve to {wanted}.",
        )


def _failsafes(given: dict[str, float], vehicle: Vehicle, job: Job) -> Iterator[Finding]:
    settings, (reach_m, top_m) = job.settings, vehicle.fence
    action = given.get("COM_OBL_RC_ACT")
    yield _setting(
        given,
        "offboard loss",
        "COM_OBL_RC_ACT",
        action in (_RETURN, _LAND, _HOLD),
        _RETURN,
        "so that it returns if this computer fails",
    )
    wanted = math.ceil(settings.stream_timeout + 0.1)
    yield _setting(
        given,
        "offboard loss",
        "COM_OF_LOSS_T",
        given.get("COM_OF_LOSS_T", 0) > settings.stream_timeout,
        wanted,
        "which is above stream_timeout",
    )
    yield _setting(
        given,
        "geofence",
        "GF_ACTION",
        given.get("GF_ACTION") in (2, 3, 5),
        _RETURN,
        "so that it returns from the fence",
    )
    good = given.get("GF_MAX_HOR_DIST", 0) >= settings.max_range
    why = "just beyond max_range" + (", or goals will be refused" if reach_m else "")
    yield _setting(given, "geofence", "GF_MAX_HOR_DIST", good, settings.max_range + 50, why)

    if (rise := job.rise_m) is None:
        yield Finding(
            "return",
            False,
            "With no elevation model, check by hand that RTL_RETURN_ALT clears the ground.",
        )
        return
    reach_m = min(settings.max_range, reach_m or math.inf)
    wanted = math.ceil(max(rise, 0) + job.altitude_m)
    why = f"as PX4 returns straight, and the ground within {reach_m:g} m rises {rise:.0f} m"
    yield _setting(
        given,
        "return",
        "RTL_RETURN_ALT",
        given.get("RTL_RETURN_ALT", 0) >= wanted - 1,
        wanted,
        why,
    )
    if top_m:
        yield _setting(
            given, "geofence", "GF_MAX_VER_DIST", top_m > wanted, wanted + 20, "above that return"
        )


def check_px4(given: dict[str, float], vehicle: Vehicle, job: Job) -> Iterator[Finding]:
    yield from _battery(given, vehicle, job)
    yield from _failsafes(given, vehicle, job)
