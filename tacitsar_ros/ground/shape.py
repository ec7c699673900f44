"""A point, a line or a polygon, with its tags."""

from typing import Any, NamedTuple

from tacitsar_ros.core.arrays import NO_FLOATS, Floats

POINT, LINE, POLYGON = "point", "linestring", "polygon"


class Shape(NamedTuple):
    kind: str
    rings: list[Floats]  # rows of longitude and latitude as read, or of x and y once placed
    properties: dict[str, Any]  # by keys in lower case
    times: Floats = NO_FLOATS  # of each point, in seconds, if all have one
    outside: bool = False  # a polygon that stands for all the ground around it
