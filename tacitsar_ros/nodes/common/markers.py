"""A plan as RViz markers."""

from collections.abc import Callable
from typing import Any

from geometry_msgs.msg import Vector3
from std_msgs.msg import ColorRGBA, Header
from visualization_msgs.msg import Marker, MarkerArray

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.nodes.common import convert


def marker(
    header: Header, name: str, kind: int, at: Any, size: Any, rgba: Any, **more: Any
) -> Marker:
    x, y, z = map(float, size)
    r, g, b, a = map(float, rgba)
    return Marker(
        header=header,
        ns=name,
        type=kind,
        pose=convert.pose(at),
        scale=Vector3(x=x, y=y, z=z),
        color=ColorRGBA(r=r, g=g, b=b, a=a),
        **more,
    )


def meeting_markers(header: Header, at: Floats, radius_m: float, unit_m: float) -> MarkerArray:
    """The meeting alone, in place of all that was drawn before."""
    disc = (max(2 * radius_m, unit_m),) * 2 + (unit_m / 10,)
    meeting = marker(header, "rendezvous", Marker.CYLINDER, at, disc, (0, 0.62, 0.45, 0.8))
    return MarkerArray(markers=[Marker(header=header, action=Marker.DELETEALL), meeting])


def plan_markers(
    header: Header, plan: Plan, radius_m: float, unit_m: float, lift: Callable[[Any], Floats]
) -> MarkerArray:
    """The landmarks, the signal, her start and the meeting, drawn `unit_m` large.

    `lift` puts rows of x and y on the ground.
    """
    places = plan.rescuee_route[0], plan.landmark, plan.rendezvous
    her, goal, meeting = lift([(at.x, at.y) for at in places])
    found, cube = meeting_markers(header, meeting, radius_m, unit_m), (unit_m,) * 3
    for index, (name, option) in enumerate(plan.options.items()):
        x, y, z = lift((option.landmark.x, option.landmark.y))[0]
        colour = (0.94, 0.89, 0.26, 1) if name == plan.signal else (1, 1, 1, 1)
        label = (x, y, z + 2 * unit_m)
        found.markers += [
            marker(header, "landmarks", Marker.CYLINDER, (x, y, z), cube, colour, id=index),
            marker(
                header, "names", Marker.TEXT_VIEW_FACING, label, cube, colour, id=index, text=name
            ),
        ]
    arrow = {"points": [convert.point(her), convert.point(goal)]}
    shaft = (unit_m / 6, unit_m / 2, unit_m)
    found.markers += [
        marker(header, "rescuee", Marker.SPHERE, her, cube, (0.84, 0.37, 0, 1)),
        marker(header, "signal", Marker.ARROW, (0, 0), shaft, (0.94, 0.89, 0.26, 0.5), **arrow),
    ]
    return found
