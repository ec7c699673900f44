"""The rows that say how the planner's node, and any node's inputs, are doing."""

from enum import unique

from tacitsar_ros.alerts.alert import Code, Row, Severity

_INFO, _WARNING, _ERROR = Severity


@unique
class Node(Code):
    WAITING = Row(_WARNING, "Waiting for {}.")
    STALE = Row(_WARNING, "Stale: nothing new on {}.")
    CLOCK_PAUSED = Row(_WARNING, "The clock is paused, and so are all time limits.")
    MESSAGE_REFUSED = Row(_ERROR, "Refused {}: {}")
    POSE_UNUSED = Row(_ERROR, "Not used: {}")
    MAP_IN_DOUBT = Row(_WARNING, "{}", "Until then, nothing is guaranteed.")
    COMPILING = Row(
        _WARNING,
        "Compiling the kernels, which takes a while.",
        "Run `tacitsar compile` beforehand.",
    )
    NO_PLAN = Row(_ERROR, "No plan: {}", "", True)
    PLAN = Row(_INFO, "{}")
    PLAN_WARNING = Row(_WARNING, "{}")
    PROPOSAL = Row(_WARNING, "Proposed: {}", "", True)
    AWAITS_START = Row(_WARNING, "Waiting for a call to start.")
    RESCUE_ENDED = Row(
        _WARNING, "The last rescue has ended.", "Call start to go on, or reset for someone else."
    )
    PLANNING_HANGS = Row(
        _ERROR,
        "Planning has made no progress for {} s, so the heartbeat has stopped.",
        "Take over, or let the bridge fly home.",
        True,
    )
    LOG_FAILED = Row(
        _ERROR, "{}", "Free some space; until then, a restart will hold and ask.", True
    )
    ORDER_NOT_STORED = Row(_WARNING, "It could not be stored, so a restart would not know of it.")
    LOG_DAMAGED = Row(_WARNING, "The last log is damaged: {}")
