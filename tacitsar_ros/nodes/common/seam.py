"""An order and a status as messages, and back."""

import math

from builtin_interfaces.msg import Time as Stamp
from geometry_msgs.msg import Vector3
from rclpy.time import Time
from std_msgs.msg import Header

from tacitsar_ros import msg
from tacitsar_ros.mission.decision import GO, NONE
from tacitsar_ros.mission.seam import Flyer, Load, Order, Task, UavState
from tacitsar_ros.motion.gate import Person
from tacitsar_ros.nodes.common import convert, signals

_TASKS = {each: getattr(msg.FlightOrder, each.name) for each in Task}
_FLYERS = {each: getattr(msg.UavStatus, each.name) for each in Flyer}
_LOADS = {each: getattr(msg.UavStatus, f"LOAD_{each.name}") for each in Load}
_UNKNOWN = (math.nan,) * 3


def order_message(header: Header, decided: Stamp, order: Order) -> msg.FlightOrder:
    return msg.FlightOrder(
        header=header,
        number=order.number,
        decided=decided,
        started=Time(seconds=max(order.started, 0.0)).to_msg(),
        task=_TASKS[order.task],
        path=[convert.point(at) for at in order.path],
        speed=float(order.speed),
        signal=signals.NUMBERS[order.kind],
        showing=order.showing,
        landmark=convert.point(order.landmark or (0, 0)),
        people=[
            msg.Person(
                position=convert.point(each.at),
                age=float(each.age_s),
                error=float(each.error_m),
                speed=float(each.speed),
            )
            for each in order.people
        ],
        face_her=order.faces_her,
    )


def order_of(message: msg.FlightOrder) -> Order:
    """A task that is not understood is to hold, and a signal that is not is none."""
    landmark = message.landmark.x, message.landmark.y
    kind = next((word for word, n in signals.NUMBERS.items() if n == message.signal), NONE)
    if kind == GO and not math.isfinite(sum(landmark)):
        kind = NONE
    people = (
        Person((each.position.x, each.position.y), each.age, each.error, each.speed)
        for each in message.people
    )
    return Order(
        number=message.number,
        task=next((task for task, n in _TASKS.items() if n == message.task), Task.HOLD),
        path=tuple((at.x, at.y, at.z) for at in message.path),
        speed=message.speed if 0 < message.speed < math.inf else 0.0,
        kind=kind,
        showing=message.showing,
        landmark=landmark if kind == GO else None,
        people=tuple(
            each
            for each in people
            if math.isfinite(sum(each.at) + sum(each[1:])) and min(each[1:]) >= 0
        ),
        faces_her=message.face_her,
        started=convert.seconds_of(message.started) or -math.inf,
    )


def status_message(header: Header, state: UavState) -> msg.UavStatus:
    east, north = map(float, state.wind or _UNKNOWN[:2])
    return msg.UavStatus(
        header=header,
        in_control=state.flyer is Flyer.PLANNER,
        flown_by=_FLYERS[state.flyer],
        turned_back=state.turned_back,
        has_order=state.has_order,
        home=convert.point(state.home or _UNKNOWN),
        wind=Vector3(x=east, y=north),
        flight_time=math.nan if state.flight_time is None else float(state.flight_time),
        load=_LOADS[state.load],
    )


def state_of(message: msg.UavStatus) -> UavState:
    """`in_control` decides; `flown_by` only says who else it is."""
    other = next((who for who, n in _FLYERS.items() if n == message.flown_by), Flyer.UNKNOWN)
    other = Flyer.UNKNOWN if other is Flyer.PLANNER else other
    home, wind = (message.home.x, message.home.y, message.home.z), (message.wind.x, message.wind.y)
    return UavState(
        flyer=Flyer.PLANNER if message.in_control else other,
        turned_back=message.turned_back,
        has_order=message.has_order,
        home=home if math.isfinite(sum(home)) else None,
        wind=wind if math.isfinite(sum(wind)) else None,
        flight_time=min(message.flight_time, 1e9) if message.flight_time >= 0 else None,
        load=next((load for load, n in _LOADS.items() if n == message.load), Load.ABOARD),
    )
