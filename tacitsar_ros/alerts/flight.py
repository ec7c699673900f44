"""The rows that the flight bridge and the lights raise."""

from enum import unique

from tacitsar_ros.alerts.alert import Code, Row, Severity

_INFO, _WARNING, _ERROR = Severity


@unique
class Flight(Code):
    AWAITS_CLOCK = Row(_WARNING, "Waiting for /clock.")
    AWAITS_LINK = Row(_WARNING, "{}")
    LINK_REFUSED = Row(_ERROR, "{}")
    AWAITS_TERRAIN = Row(_WARNING, "Waiting for the terrain around home.")
    NO_TERRAIN = Row(_ERROR, "No terrain, so no flight: {}", "", True)
    NO_FLY_MAP_REFUSED = Row(_ERROR, "Refused: {}", "", True)
    PLACE_IN_DOUBT = Row(_ERROR, "{}", "", True)
    BEFORE_FLIGHT = Row(_WARNING, "Before flight: {}")
    FLIGHT_LOG_FAILED = Row(
        _WARNING, "Cannot write the bridge's log: {}.", "A restarted bridge may not know home."
    )

    FLYING = Row(_INFO, "In control: {}.")
    GROUNDED = Row(_INFO, "In control: on the ground.")
    TAKE_OFF_BY_HAND = Row(_INFO, "In control: on the ground; take off by hand.")
    HOLDS_FOR_PLANNER = Row(
        _WARNING, "In control: holding position: the planner is silent.", "", True
    )
    HOLDS_FOR_HEIGHTS = Row(_WARNING, "In control: holding position: its height is in doubt.")
    HOLDS_TO_LEAVE = Row(_WARNING, "In control: holding position: shutting down.")

    GOAL_REFUSED = Row(_ERROR, "Refused a goal: {}", "", True)
    NO_WAY_ROUND = Row(
        _WARNING, "There is no room to pass someone, so it stops short of the goal.", "", True
    )
    GESTURE_CUT_SHORT = Row(_WARNING, "The gesture was cut short, as she may be too near.")
    NO_ROOM_FOR_GESTURE = Row(_WARNING, "There is no room for the gesture; lights alone.")

    LOAD_WAITS = Row(_WARNING, "It will not come down until she is known to be clear.", "", True)
    GRIPPER_FAILED = Row(_WARNING, "The gripper did not release: {}.", "", True)

    HOME_AS_ORDERED = Row(_INFO, "It is going home, as the mission says so.", "", True)
    HOME_FOR_SILENCE = Row(_WARNING, "It is going home, as the planner is silent.", "", True)
    HOME_FOR_BATTERY = Row(_WARNING, "It is going home, as the flight time is up.", "", True)
    HOME_FOR_FAULT = Row(_WARNING, "It is going home, as PX4 has {}.", "", True)
    HOME_AS_BEFORE = Row(
        _WARNING, "It is going home, as it had turned back before the bridge restarted.", "", True
    )
    LANDS_BESIDE_HOME = Row(_WARNING, "Someone is at home, so it lands beside it.", "", True)
    PILOT_LANDS = Row(_WARNING, "It is home; the landing is the pilot's.", "", True)

    COLOUR_SHARED = Row(_WARNING, "'{}' shares its colour with another landmark.")
    NO_HEADING = Row(_WARNING, "No fresh UAV pose, so the ring shows no direction.")
    SIGNAL_WITHHELD = Row(_WARNING, "The signal is not shown, as the planner is not in control.")
