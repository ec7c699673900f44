"""The rows that say who has the autopilot, and why."""

from enum import unique

from tacitsar_ros.alerts.alert import Code, Row, Severity

_INFO, _WARNING, _ERROR = Severity


@unique
class Control(Code):
    # One for each state of `Authority`.
    AWAITS_AUTOPILOT = Row(_WARNING, "Not in control: waiting for the autopilot.", "", True)
    AWAITS_OFFBOARD = Row(_WARNING, "Not in control: waiting for Offboard.", "", True)
    HAS_OFFBOARD = Row(_INFO, "In control.", "", True)
    YIELDED = Row(
        _WARNING,
        "Not in control: the pilot has control.",
        "Select Offboard or call resume to hand it back.",
        True,
    )
    # The pilot is not urged to cancel a landing.
    STREAM_STOPPED = Row(_WARNING, "Not in control: stream stopped.", "Call resume to start it.")

    # Why control was lost, or given away.
    STALLED = Row(_ERROR, "The link or this process stalled.", "", True)
    POSITION_INVALID = Row(_ERROR, "PX4 does not know where it is.", "The pilot must fly.", True)
    MAYBE_FAILSAFE = Row(_WARNING, "The vehicle may be in a failsafe.", "", True)
    FAILSAFE = Row(_ERROR, "PX4 has taken over, for {}.", "", True)
    DISARMED = Row(_INFO, "The vehicle disarmed.", "", True)
    LEFT_OFFBOARD = Row(_WARNING, "The vehicle left Offboard for {}.", "", True)
    BRIDGE_LEAVES = Row(_WARNING, "The bridge is leaving.", "", True)
    AUTOPILOT_LANDS = Row(_INFO, "PX4 lands it at home.", "", True)
    RETURN_NO_WAY = Row(_WARNING, "No way home is clear of no-fly cells, so PX4 returns.", "", True)
    RETURN_NO_HEIGHTS = Row(
        _WARNING, "The terrain's heights cannot be trusted, so PX4 returns.", "", True
    )
    RETURN_NO_HOME = Row(
        _WARNING, "The bridge does not know where home is, so PX4 returns.", "", True
    )

    # Why a request or a launch came to nothing.
    RESUME_REFUSED = Row(_ERROR, "Refused while PX4 has {}.", "The pilot must fly.", True)
    OTHER_MODE_CHOSEN = Row(_WARNING, "The pilot chose another mode.", "", True)
    OFFBOARD_REFUSED = Row(_ERROR, "PX4 did not enter Offboard: {}.", "", True)
    LAUNCH_REFUSED = Row(
        _ERROR,
        "PX4 would not {} within {} s: {}. The launch is given up.",
        "Call resume to try again.",
        True,
    )
    GOAL_TOO_OLD = Row(
        _ERROR, "The goal is older than this bridge.", "Call resume to launch for it.", True
    )
