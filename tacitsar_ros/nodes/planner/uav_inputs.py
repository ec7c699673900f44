"""Hears how the UAV stands: from `uav/status`, or from the topics of a bridge that has none."""

import math
from dataclasses import replace

from geometry_msgs.msg import PoseStamped
from std_msgs.msg import Float64, String

from tacitsar_ros.alerts.nodes import Node
from tacitsar_ros.mission.inputs import GO_HOME, LOADS
from tacitsar_ros.mission.seam import Flyer, UavState
from tacitsar_ros.msg import UavStatus
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.map_inputs import subscribe_to_any
from tacitsar_ros.nodes.common.running import ANY_STREAM, LATCHED, RescueNode
from tacitsar_ros.nodes.common.seam import state_of
from tacitsar_ros.nodes.common.status import Status

_STALE_S = 3.0


class UavInputs:
    def __init__(self, node: RescueNode, status: Status) -> None:
        self._node, self._status = node, status
        self._heard: tuple[UavState, str, float] | None = None  # with its frame and time
        self._apart = UavState(flyer=Flyer.PLANNER)  # from the separate topics
        self._apart_frame, self._has_publisher = "", False
        self._taken = Flyer.UNKNOWN
        self._lost: Flyer | None = None  # since the last `take`, however briefly
        self._is_new = False
        subscribe_to_any(node, UavStatus, "uav/status", self._on_status)
        node.create_subscription(Float64, "uav/flight_time", self._on_flight_time, ANY_STREAM)
        node.create_subscription(PoseStamped, "uav/home", self._on_home, LATCHED)
        node.create_subscription(String, "uav/errand", self._on_errand, LATCHED)

    def _on_status(self, message: UavStatus) -> None:
        state = state_of(message)
        self._heard = state, convert.frame_of(message.header), self._node.seconds()
        self._is_new = True
        if state.flyer is not Flyer.PLANNER and self._taken is Flyer.PLANNER:
            self._lost = state.flyer

    def _on_flight_time(self, message: Float64) -> None:
        good = message.data >= 0
        refusal = Node.MESSAGE_REFUSED("uav/flight_time", "it is negative or NaN.")
        self._status.alert("flight_time", None if good else refusal)
        if good:
            self._apart = replace(self._apart, flight_time=min(message.data, 1e9))

    def _on_home(self, message: PoseStamped) -> None:
        at = message.pose.position
        if math.isfinite(at.x + at.y):
            self._apart = replace(self._apart, home=(at.x, at.y, at.z))
            self._apart_frame = convert.frame_of(message.header)

    def _on_errand(self, message: String) -> None:
        self._apart = replace(
            self._apart,
            turned_back=self._apart.turned_back or message.data == GO_HOME,
            load=LOADS.get(message.data, self._apart.load),
        )

    def is_awaited(self, bridged: bool | None) -> bool:
        """Whether there is a bridge that has not yet said how the UAV stands."""
        self._has_publisher = self._has_publisher or self._node.count_publishers("uav/status") > 0
        return self._heard is None and (self._has_publisher if bridged is None else bridged)

    @property
    def has_status(self) -> bool:
        return self._heard is not None

    @property
    def has_lost_control(self) -> bool:
        return self._lost is not None

    def take(self, frame: str, bridged: bool | None) -> UavState:
        """The flight time, and what `uav/errand` said, are given once."""
        apart, self._apart = self._apart, UavState(flyer=Flyer.PLANNER, home=self._apart.home)
        state = apart if self._apart_frame in ("", frame) else replace(apart, home=None)
        if self._heard and bridged is not False:
            heard, its_frame, time = self._heard
            fresh = abs(self._node.seconds() - time) < _STALE_S
            left = heard.flight_time if self._is_new else None
            state = replace(
                heard,
                flyer=(self._lost or heard.flyer) if fresh else Flyer.UNKNOWN,
                home=heard.home if its_frame in ("", frame) else None,
                flight_time=apart.flight_time if heard.flight_time is None else left,
            )
        elif self.is_awaited(bridged):
            state = replace(state, flyer=Flyer.UNKNOWN)
        self._taken, self._lost, self._is_new = state.flyer, None, False
        return state
