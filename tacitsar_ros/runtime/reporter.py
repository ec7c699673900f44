"""Puts the UAV's status into a mission's ticks."""

from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.inputs import Tick
from tacitsar_ros.mission.seam import UavState


class Reporter:
    """Home and the wind are given only when they change, which keeps the log short."""

    def __init__(self) -> None:
        self._home: Point | None = None
        self._wind: Point | None = None

    def added_to(self, tick: Tick, uav: UavState) -> Tick:
        home = uav.home and (round(uav.home[0], 1), round(uav.home[1], 1))
        wind = uav.wind and (round(2 * uav.wind[0]) / 2, round(2 * uav.wind[1]) / 2)
        tick = tick._replace(
            flight_time=uav.flight_time,
            home=None if home == self._home else home,
            flyer=uav.flyer,
            turned_back=uav.turned_back,
            wind=None if wind == self._wind else wind,
            load=uav.load,
        )
        self._home, self._wind = home, wind
        return tick
