"""The rows that explain a mission's decisions, its refusals and the faults in its inputs."""

from enum import unique

from tacitsar_ros.alerts.alert import Code, Row, Severity

_INFO, _WARNING, _ERROR = Severity


@unique
class Why(Code):
    """Why a decision was made, and what the UAV now does."""

    RECORDED = Row(_INFO, "{}")  # the words of a log that has no codes
    ALL_IN = Row(_INFO, "All inputs are in.")
    STARTED = Row(_INFO, "Started.")
    MAP_CHANGED = Row(_INFO, "The map changed.")
    SETTINGS_CHANGED = Row(_INFO, "The settings changed.")
    REPLAN_ASKED = Row(_INFO, "An operator asked for a new plan.")
    PLAN_RETRIED = Row(_INFO, "The last plan failed.")
    REFINED = Row(_INFO, "More samples are in.")
    RESTARTED = Row(_INFO, "Carrying on after a restart.")
    NEW_FLIGHT = Row(_INFO, "A new flight takes the rescue up.")
    LAST_ORDER_UNSURE = Row(
        _ERROR,
        "The planner has restarted, and cannot be sure of the last order. Holding.",
        "Call start to go on, go_home to end the flight, or reset for someone else.",
        True,
    )

    PILOT_FLIES = Row(_WARNING, "The pilot is flying.")
    AUTOPILOT_FLIES = Row(_WARNING, "The autopilot is flying by itself.")
    BRIDGE_FLIES = Row(_WARNING, "The bridge is flying by itself.")
    ON_THE_GROUND = Row(_INFO, "The UAV is on the ground.")
    FLYER_UNKNOWN = Row(_WARNING, "There is no word of who is flying.")
    AWAITS_CONTROL = Row(_INFO, "Nothing is signalled until the planner is in control.")
    CONTROL_LOST = Row(
        _ERROR,
        "The rescue is interrupted.",
        "Hand control back, or send a ground team to her last place.",
        True,
    )
    IN_CONTROL = Row(_INFO, "The planner is in control.")
    INTO_HER_SIGHT = Row(_INFO, "Flying into her sight before it signals.")

    ON_HER_WAY = Row(_INFO, "She is on her way.")
    PASSED_RENDEZVOUS = Row(_INFO, "She has passed the rendezvous.")
    HEADS_FOR = Row(_INFO, "She is heading for '{}'.")
    HEADS_NOWHERE = Row(_INFO, "She is heading for no landmark.")
    MEETING_THAT_WAY = Row(_INFO, "Meeting her on that way.")
    SIGNALLING = Row(_INFO, "Signalling '{}'.")
    CHANCE_IN_TIME = Row(_INFO, "The chance of meeting there within the flight time is {}%.")
    STAYING_NEAR = Row(_INFO, "Staying near her.")
    SEEN_AGAIN = Row(_INFO, "She is in sight again.")
    OUT_OF_SIGHT = Row(_INFO, "She is out of sight.")
    KEPT_FROM_HER_SIGHT = Row(_INFO, "The UAV cannot get into her sight.")
    STOPS_SHORT = Row(_WARNING, "There is no room to fly round her, so it stops short.", "", True)
    CAN_MEET_HERE = Row(_INFO, "They can meet where she is.")
    DID_NOT_STAY = Row(_INFO, "She did not stay.")
    SEARCHING_ROUTE = Row(_WARNING, "She is overdue; flying back along her route.", "", True)
    SEARCHING_AT = Row(_WARNING, "She is overdue; looking at '{}'.", "", True)

    FLYING_AHEAD = Row(_INFO, "Flying ahead of her.")
    LEADING = Row(_INFO, "Leading her.")
    OUT_OF_POSITION = Row(_INFO, "It is not safe for her to walk towards the UAV.")
    NO_PLACE_AHEAD = Row(_INFO, "There is no safe place ahead of her.")
    BECKONING = Row(_INFO, "She is not following; beckoning again.")
    RECKONING = Row(_INFO, "She is out of sight; leading on by reckoning.")
    NOT_COME_OUT = Row(_INFO, "She has not come out; returning to the last sighting.")
    LOST_FROM_SIGHT = Row(
        _ERROR, "She is lost from sight.", "Send a ground team to the last sighting.", True
    )
    MAY_BE_HURT = Row(
        _ERROR, "She does not move, and may be hurt.", "Send a ground team to her.", True
    )
    NO_WAY = Row(
        _ERROR,
        "The UAV can neither lead her to a place where they can meet, nor send her.",
        "Send a ground team to her.",
        True,
    )
    HAS_MOVED = Row(_INFO, "She has moved.")
    OUTLASTS_STAY = Row(
        _WARNING, "Her walk will outlast the flight time; telling her to stay.", "", True
    )
    OUTLASTS_GO = Row(
        _WARNING, "Her walk will outlast the flight time; sending her to '{}'.", "", True
    )

    NO_MEETING_FITS = Row(_ERROR, "No meeting fits in the flight time.", "", True)
    TIME_UP = Row(_WARNING, "The flight time is up.", "", True)
    TURNED_BACK = Row(_WARNING, "The UAV has turned for home by itself.", "", True)
    CALLED_HOME = Row(_INFO, "It was called home.")
    FLYING_HOME = Row(_INFO, "Flying home.")
    LEFT_FOR_LANDMARK = Row(_ERROR, "She is bound for '{}'.", "Send a ground team there.", True)
    LEFT_TOLD_TO_STAY = Row(_ERROR, "She was told to stay.", "Send a ground team to her.", True)
    LEFT_TELLING = Row(
        _ERROR, "It tells her to stay as it leaves.", "Send a ground team to her.", True
    )
    LEFT_UNTOLD = Row(
        _ERROR, "She has not been told to stay.", "Send a ground team to her last place.", True
    )
    LEFT_UNSEEN = Row(
        _ERROR, "She is out of sight.", "Send a ground team to where she is reckoned to be.", True
    )

    HAVE_MET = Row(_INFO, "They have met.", "", True)
    DECLARED_MET = Row(_INFO, "An operator says that they have met.", "", True)
    DELIVERING = Row(_INFO, "Coming down beside her, to release the load.")
    LOAD_COMMANDED = Row(
        _INFO, "The load's release was commanded.", "Check on the camera that it fell.", True
    )
    LOAD_RELEASED = Row(_INFO, "The load was released.", "", True)
    LOAD_NOT_RELEASED = Row(_WARNING, "The load was not released.", "", True)
    LOAD_UNANSWERED = Row(_WARNING, "No word came that the load was released.", "", True)
    NO_PLACE_FOR_LOAD = Row(_WARNING, "There is no safe place for the load.", "", True)
    ABORTED = Row(_WARNING, "Aborted.", "", True)
    RESET = Row(_INFO, "Reset.")

    NEEDS_FLIGHTS = Row(_WARNING, "Her walk needs {} flights.", "Have batteries ready.", True)
    NO_PLACE_TO_WAIT = Row(
        _WARNING,
        "Part of her way is too long for one battery, and has no safe place to wait.",
        "Send a ground team.",
        True,
    )
    TOO_FAR_TO_LEAD = Row(
        _WARNING, "She is too far from home to be led all the way.", "Send a ground team.", True
    )
    TO_WAITING_PLACE = Row(_INFO, "Leading her to a place where she can wait.")
    AT_WAITING_PLACE = Row(_WARNING, "She is at a safe place; telling her to stay.", "", True)
    LEG_ENDED = Row(
        _WARNING, "This flight can lead her no farther.", "Swap the battery when it lands.", True
    )
    SEEKING = Row(_WARNING, "Searching the open ground that she can have reached.", "", True)


@unique
class Refusal(Code):
    """Why a command is not taken."""

    UNDER_WAY = Row(_INFO, "A mission is under way.")
    NOT_UNDER_WAY = Row(_INFO, "No mission is under way.")
    ALREADY_HOMEWARD = Row(_INFO, "The UAV has already been sent home.")
    ALREADY_ABORTED = Row(_INFO, "The rescue has already been aborted.")
    ALREADY_MET = Row(_INFO, "They have already met.")
    NOBODY_SEEN = Row(_INFO, "Nobody has been seen yet.")
    AWAITS_ORDER = Row(_INFO, "The planner waits for an order.", "Call start to go on.")


@unique
class Fault(Code):
    """What is wrong with a mission's inputs."""

    CLOCK_WENT_BACK = Row(
        _WARNING, "The clock jumped back; the mission counts on from where it was."
    )
    SIGHTING_DISORDERED = Row(_WARNING, "A sighting came out of order, and was not used.")
    SIGHTING_LATE = Row(
        _WARNING, "A sighting came too late to be used.", "Check its stamp and the clocks."
    )
    SIGHTING_WILD = Row(
        _WARNING, "A sighting lay farther off than she can have walked, and was not used."
    )
    POSITION_JUMPED = Row(
        _WARNING, "Her position jumped, and stayed there; the new one is believed."
    )
