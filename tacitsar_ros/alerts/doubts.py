"""The rows that say why a plan of one signal is not guaranteed, whatever the game found."""

from enum import unique

from tacitsar_ros.alerts.alert import Code, Row, Severity

_STAY = "Unless the way is known to be safe, tell her to stay and send a ground team."


@unique
class Doubt(Code):
    STARTS_AT_HAZARD = Row(
        Severity.WARNING, "Between her and the nearest open ground there is {}.", _STAY
    )
    ROUTE_AT_HAZARD = Row(Severity.WARNING, "Her likely route touches {}, at {}.", _STAY)
    SIGNAL_UNSEEN = Row(
        Severity.WARNING,
        "The UAV can reach no place within {} m of her from which she would see the signal.",
    )
    BATTERY_TOO_SHORT = Row(
        Severity.WARNING,
        "To meet her and get home with its reserve, the UAV may need {} s, and has {} s.",
        "Launch nearer, or with a larger battery.",
    )
