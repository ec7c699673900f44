"""The ground, for RViz."""

import array
from typing import Any

import numpy as np
from sensor_msgs.msg import PointCloud2, PointField
from std_msgs.msg import Header

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.mission.inputs import Briefing

_MOST_SIDE = 400
_OPEN, _MEET, _CLOSED = 0xA0A0A0, 0x009E73, 0x22303C


def on_ground(briefing: Briefing, points: Any) -> Floats:
    """Rows of x and y, with the ground's z added."""
    level = np.reshape(points, (-1, 2))
    return np.column_stack([level, briefing.sorties.airspace.ground_at(level)])


def terrain_cloud(header: Header, briefing: Briefing) -> PointCloud2:
    """Green where they can meet, and dark where she cannot walk."""
    grid = briefing.grid
    step = max(grid.frame.rows, grid.frame.columns) // _MOST_SIDE + 1
    nodes = grid.unflatten(np.arange(grid.size, dtype=np.int32))[::step, ::step].ravel()
    cloud = np.zeros(len(nodes), [("x", "<f4"), ("y", "<f4"), ("z", "<f4"), ("rgb", "<u4")])
    cloud["x"], cloud["y"] = grid.xy(nodes)
    cloud["z"] = grid.height[nodes] - briefing.origin_alt if len(grid.height) else 0
    closed = np.isinf(grid.walking.low[nodes])
    cloud["rgb"] = np.select([closed, grid.meet[nodes]], [_CLOSED, _MEET], _OPEN)
    fields = [
        PointField(name=name, offset=4 * index, datatype=PointField.FLOAT32, count=1)
        for index, name in enumerate(("x", "y", "z", "rgb"))
    ]
    sizes = {"height": 1, "width": len(cloud), "point_step": 16, "row_step": cloud.nbytes}
    return PointCloud2(
        header=header, fields=fields, data=array.array("B", cloud.tobytes()), **sizes
    )
