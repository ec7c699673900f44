"""How a flight stands, as alerts: the same for /diagnostics, the log and the pilot."""

from tacitsar_ros.alerts.alert import Alert
from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.flight.authority import State
from tacitsar_ros.flight.preflight import link_trouble
from tacitsar_ros.flight.sequence import FlightSequence
from tacitsar_ros.mission.seam import Task


def _activity(flight: FlightSequence) -> Alert:
    authority = flight.authority
    if flight.link.vehicle.on_ground:
        launches = authority.may_launch or authority.launching
        return Flight.GROUNDED() if launches else Flight.TAKE_OFF_BY_HAND()
    return flight.hold or Flight.FLYING(flight.navigator.activity)


def conditions(flight: FlightSequence, now: float, ready: bool) -> dict[str, list[Alert | None]]:
    """By topic. `ready` says that the terrain is known, so that heights can be compared with it."""
    authority, placement, going_home = flight.authority, flight.placement, flight.going_home
    trouble = link_trouble(flight, now)
    link = Flight.LINK_REFUSED if flight.link.problem else Flight.AWAITS_LINK
    reason = None if authority.reason == authority.error else authority.reason
    in_control = authority.state == State.IN_CONTROL
    in_doubt = placement.problem and (ready or not placement.known)
    delivery = flight.delivery if flight.order.task is Task.DELIVER else None
    return {
        "link": [link(trouble) if trouble else None],
        "flight": [_activity(flight)] if in_control else [reason, authority.state.value()],
        "home": [going_home.cause if in_control else None],
        "request": [authority.error],
        "height": [Flight.PLACE_IN_DOUBT(placement.problem) if in_doubt else None],
        "goal": [None if going_home.turned_back else flight.refusal],
        "gesture": [flight.navigator.warning],
        "errand": [going_home.note, delivery.note if delivery and not going_home.cause else None],
    }
