"""Gives the flight its orders: each `flight_order`, and those made of the released topics."""

import math
from dataclasses import replace

from std_msgs.msg import Empty

from tacitsar_ros.flight.sequence import FlightSequence
from tacitsar_ros.mission.seam import Order
from tacitsar_ros.msg import FlightOrder
from tacitsar_ros.nodes.bridge.released_inputs import ReleasedInputs
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.map_inputs import subscribe_to_any
from tacitsar_ros.nodes.common.running import ANY_STREAM, RescueNode
from tacitsar_ros.nodes.common.seam import order_of

_OVERTAKEN_S = 2.0  # each message comes by two readers; a longer step back is the clock's


class Orders:
    def __init__(self, node: RescueNode, flight: FlightSequence) -> None:
        self._node, self._flight = node, flight
        self._released = ReleasedInputs(node, flight)
        self._latest: FlightOrder | None = None
        self._is_fresh = False
        self._overruled: Order | None = None  # by a goal that was published by hand
        self._given: Order | None = None
        self._started = math.nan, math.nan  # on the node's clock, and on the flight's
        self._heartbeat: float | None = None
        subscribe_to_any(node, FlightOrder, "flight_order", self._on_order)
        node.create_subscription(Empty, "planner_heartbeat", self._on_heartbeat, ANY_STREAM)

    def _on_order(self, message: FlightOrder) -> None:
        if last := self._latest:
            back_s = convert.seconds_of(last.header.stamp) - convert.seconds_of(
                message.header.stamp
            )
            if 0 < back_s < _OVERTAKEN_S or (not back_s and message.number + 1 == last.number):
                return
        self._latest, self._is_fresh = message, True
        self._released.decided = convert.seconds_of(message.decided)

    def _on_heartbeat(self, _: Empty) -> None:
        self._heartbeat = self._node.steady_seconds()

    def step(self, now: float, ready: bool) -> None:
        if ready and self._latest and self._is_fresh:
            self._is_fresh = False
            self._give(self._latest, now)
        if self._released.step(now, ready):
            self._overruled = self._given
        if self._heartbeat is None and (self._latest or self._released.has_plan):
            self._heartbeat = now
        self._flight.planner_silent_s = 0.0 if self._heartbeat is None else now - self._heartbeat

    def _give(self, message: FlightOrder, now: float) -> None:
        order, clock = order_of(message), self._node.seconds()
        sent = convert.seconds_of(message.header.stamp) or clock
        people = tuple(each.aged(max(clock - sent, 0)) for each in order.people)
        if order.started != self._started[0]:
            self._started = order.started, order.started + now - clock
        self._given = replace(order, people=(), started=self._started[1])
        if self._overruled and self._overruled == replace(
            self._given, faces_her=self._overruled.faces_her
        ):
            self._flight.people.tell(people, now)
        else:
            self._overruled, frame = None, convert.frame_of(message.header)
            self._flight.take(replace(self._given, people=people), now, frame=frame)
