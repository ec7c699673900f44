"""Which of PX4's parameters do not suit the job, and what to set them to."""

import math
from collections.abc import Iterator

from tacitsar_ros.flight.findings import Finding, Job
from tacitsar_ros.flight.link import Vehicle
from tacitsar_ros.flight.return_ground import MARGIN_M, ReturnGround

PARAMETERS = (
    *("COM_LOW_BAT_ACT", "BAT_CRIT_THR", "BAT_AVRG_CURRENT", "EKF2_DRAG_CTRL"),
    *("COM_OBL_RC_ACT", "COM_OF_LOSS_T", "RTL_RETURN_ALT"),
    *("GF_ACTION", "GF_MAX_HOR_DIST", "GF_MAX_VER_DIST"),
    *("COM_RC_OVERRIDE", "COM_RC_IN_MODE", "COM_RCL_EXCEPT", "NAV_RCL_ACT"),
    *("MAV_0_FORWARD", "MAV_1_FORWARD", "MAV_2_FORWARD", "MAV_2_MODE"),
)
_STICKS_IN_OFFBOARD, _EXCEPT_OFFBOARD = 2, 4  # bits of COM_RC_OVERRIDE and COM_RCL_EXCEPT
_NO_STICKS, _ONBOARD, _DEFAULT_CURRENT_A = 4, 2, 15
_RC_LOSS = {1: "Hold", 2: "Return"}
_UNREAD_REACH_M = 500.0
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
    if (
        vehicle.battery.seconds
        and given.get("BAT_AVRG_CURRENT", _DEFAULT_CURRENT_A) == _DEFAULT_CURRENT_A
    ):
        found = (
            "is PX4's default of 15 A"
            if "BAT_AVRG_CURRENT" in given
            else "cannot be read on this link"
        )
        yield Finding(
            "battery",
            False,
            f"BAT_AVRG_CURRENT {found}; make it what this aircraft draws in a hover, "
            "as the time left rests on it for the first minutes.",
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
    settings, reach_m = job.settings, vehicle.fence[0]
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


def _return(given: dict[str, float], vehicle: Vehicle, job: Job) -> Iterator[Finding]:
    if (ground := job.ground) is None:
        yield Finding(
            "return",
            False,
            "With no elevation model, or no home, check by hand that RTL_RETURN_ALT clears the ground.",
        )
        return
    height_m = given.get("RTL_RETURN_ALT")
    if ground.places:
        rise_m = ground.rise_over_rescue()
        area = f"within {MARGIN_M:g} m of the area between home and this rescue's places"
        area += f" (up to {ground.farthest_m:.0f} m from home)"
    else:  # what any flight needs; or, if the height is unknown, a figure to compare it with
        radius_m = min(MARGIN_M if height_m is not None else _UNREAD_REACH_M, ground.range_m)
        rise_m, area = ground.rise_within(radius_m), f"within {radius_m:g} m of home"
    wanted, rises = math.ceil(rise_m + job.altitude_m), f"the ground {area} rises {rise_m:.0f} m"
    if height_m is not None and height_m >= wanted - 1:
        checked = f"RTL_RETURN_ALT is {height_m:g}, and {rises}."
        yield Finding("return", True, f"{checked} {_reach(ground, height_m, job.altitude_m)}")
    else:
        yield _setting(
            given,
            "return",
            "RTL_RETURN_ALT",
            False,
            wanted,
            f"as PX4 returns straight, and {rises}",
        )
    if top_m := vehicle.fence[1]:
        wanted = max(wanted, math.ceil(height_m or 0))
        yield _setting(
            given, "geofence", "GF_MAX_VER_DIST", top_m > wanted, wanted + 20, "above that return"
        )


def _reach(ground: ReturnGround, height_m: float, clearance_m: float) -> str:
    clear_m, beyond_m = ground.reach_m(height_m - clearance_m + 1)
    words = [f"It serves in every direction up to {clear_m:g} m from home."] * bool(clear_m)
    if beyond_m:
        wanted = math.ceil(ground.rise_within(beyond_m) + clearance_m)
        words.append(f"To go {beyond_m:g} m in every direction, it would have to be {wanted}.")
    if beyond_m and not ground.places:
        words.append("`tacitsar preflight` checks the ground of one rescue.")
    return " ".join(words)


def _pilot(given: dict[str, float]) -> Iterator[Finding]:
    if given.get("COM_RC_IN_MODE") == _NO_STICKS:
        yield _setting(
            given, "sticks", "COM_RC_IN_MODE", False, 3, "so that PX4 takes sticks at all"
        )
    override = int(given.get("COM_RC_OVERRIDE", 1))
    yield _setting(
        given,
        "sticks",
        "COM_RC_OVERRIDE",
        bool(override & _STICKS_IN_OFFBOARD),
        override | _STICKS_IN_OFFBOARD,
        "so that moving a stick takes over from Offboard",
    )
    action = _RC_LOSS.get(int(given.get("NAV_RCL_ACT", 0)))
    if action is None:
        yield _setting(
            given,
            "RC loss",
            "NAV_RCL_ACT",
            False,
            2,
            "so that a lost RC link starts Return, and it does not come down near her",
        )
    elif int(given.get("COM_RCL_EXCEPT", 0)) & _EXCEPT_OFFBOARD:
        yield Finding(
            "RC loss",
            True,
            "COM_RCL_EXCEPT lets the rescue go on with no RC link; "
            "only the ground station can then take over.",
        )
    else:
        yield Finding(
            "RC loss",
            True,
            f"A lost RC link starts {action}, even while she is being led; keep the whole route in RC range.",
        )


def _texts(given: dict[str, float]) -> Iterator[Finding]:
    """A text passes between two ports only if both forward. MAVLink does not say which is ours."""
    for port in (0, 1, 2) if given.get("MAV_2_MODE") == _ONBOARD else (0, 1):
        name = f"MAV_{port}_FORWARD"
        yield _setting(
            given,
            "texts",
            name,
            bool(given.get(name)),
            1,
            "and reboot, so that the bridge's texts reach the pilot",
        )


def check_px4(
    given: dict[str, float], vehicle: Vehicle, job: Job, texts: bool
) -> Iterator[Finding]:
    """`texts` says that the link can carry them."""
    yield from _battery(given, vehicle, job)
    yield _setting(
        given,
        "wind",
        "EKF2_DRAG_CTRL",
        bool(given.get("EKF2_DRAG_CTRL")),
        1,
        "with this aircraft's EKF2_BCOEF_X, _Y and EKF2_MCOEF, or the way home is timed as in calm air",
    )
    yield from _failsafes(given, vehicle, job)
    yield from _return(given, vehicle, job)
    yield from _pilot(given)
    if texts:
        yield from _texts(given)
    else:
        yield Finding(
            "texts",
            False,
            "This link carries no texts to the pilot; have someone watch /diagnostics.",
        )
