"""The rows that give a briefing's verdict its reasons. An error means "do not lead"."""

from enum import unique

from tacitsar_ros.alerts.alert import Code, Row, Severity

_INFO, _WARNING, _ERROR = Severity
_FETCH = "Send a ground team to her."
_FETCH_OR_FLY = "Send a ground team to her, or launch nearer or with a larger battery."


@unique
class Finding(Code):
    NO_SAFE_WAY = Row(_ERROR, "No safe way leads from her to a meeting place.", _FETCH)
    ON_A_LEDGE = Row(
        _ERROR,
        "She is on or beside a cliff, and no safe way leads from there.",
        "Send a ground team with ropes.",
    )
    NO_POST = Row(
        _ERROR,
        "The UAV has no place to hover where she could see it and safely walk at it.",
        _FETCH,
    )
    NOWHERE_TO_WAIT = Row(
        _ERROR, "Her walk outlasts a battery, with no safe place to wait in reach.", _FETCH_OR_FLY
    )
    OUT_OF_RANGE = Row(
        _ERROR, "She is too far from the launch for a flight to help.", _FETCH_OR_FLY
    )
    TOO_MANY_LEGS = Row(_ERROR, "Her walk would take more than {} flights.", _FETCH_OR_FLY)
    NO_TIME_LEFT = Row(
        _ERROR, "The flight time left is too short to begin.", "Change the battery, and plan again."
    )
    STEEP_WOULD_OPEN = Row(
        _INFO,
        "mission.allow_steep would open a way of {} m, with about {} m on steep ground.",
        "Set it only if waiting is the greater danger, and plan again.",
    )
    STEEP_OPENS_NONE = Row(_INFO, "mission.allow_steep would not open a way.")

    CROSSES_STEEP = Row(
        _WARNING,
        "{} m of her route are on steep ground, first at {} m.",
        "Do not lead her there if it is wet, icy or dark, or if she is hurt.",
    )
    PASSES_DROP = Row(
        _WARNING,
        "She passes {} m from a cliff, at {} m.",
        "Watch her there, and take over if she strays towards it.",
    )
    CROSSES_FALL_LINE = Row(
        _WARNING,
        "{} m of her route are on a slope above a cliff or water, first at {} m.",
        "Do not lead her there if it is slippery.",
    )
    PASSES_WATER = Row(
        _WARNING, "She passes {} m from water, at {} m.", "Check that it is not in flood."
    )
    UNDER_CANOPY = Row(
        _WARNING,
        "{} m of her route are under canopy, first at {} m.",
        "Expect to lose sight of her there.",
    )
    UNDER_NO_FLY = Row(
        _WARNING,
        "{} m of her route are under no-fly ground, first at {} m.",
        "The UAV cannot stay over her there; keep her on the camera.",
    )
    COARSE_MAP = Row(
        _WARNING,
        "The map has {} m pixels, which can hide cliffs in country as steep as this.",
        "Get finer heights, or ask someone who knows the ground.",
    )
    NO_HEIGHTS = Row(
        _WARNING,
        "The map lacks heights along her route, so cliffs and slopes there are unknown.",
        "Give terrain.elevation, or check the route on another map.",
    )
    WALKS_ALONE = Row(
        _WARNING,
        "Sent to '{}', she picks her own way, which may not be this one.",
        "Check the ground on both sides, or set mission.meeting_place to have her led.",
    )
    NO_FLIGHT_TIME = Row(
        _WARNING,
        "No flight time is given, so nothing is checked against the battery.",
        "Set mission.flight_time.",
    )
    SEVERAL_FLIGHTS = Row(
        _WARNING,
        "It takes {} flights, and she waits alone between them.",
        "Have the batteries charged, and start a ground team towards the first waiting place.",
    )
    MORE_FLIGHTS_IF_SLOW = Row(
        _WARNING, "If she is slow, it takes {} flights.", "Have that many batteries charged."
    )
    MAY_NOT_ARRIVE = Row(
        _WARNING,
        "If she is slow, the battery runs out before they meet.",
        "Have a ground team ready to go to her.",
    )
