"""The geofence and the rally points of a QGroundControl `.plan`, kept as they were written."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from tacitsar_ros.formats.files import read_text
from tacitsar_ros.ground.shape import Shape
from tacitsar_ros.settings.errors import InvalidInput

_VERSION = 2  # QGroundControl drops older lists when it opens a file
_DERIVED = "fromNoFly"  # our own key, which QGroundControl passes over and does not save


class Fence(NamedTuple):
    """Each item is QGroundControl's own JSON."""

    polygons: tuple[Any, ...] = ()
    circles: tuple[Any, ...] = ()
    rally_points: tuple[Any, ...] = ()
    breach_return: tuple[Any, ...] = ()  # one point at most

    @property
    def points(self) -> int:
        """As an autopilot counts them."""
        return len(self.circles) + sum(len(each["polygon"]) for each in self.polygons)

    def without(self, other: "Fence") -> "Fence":
        pairs = zip(self, other, strict=True)
        return Fence(*(tuple(each for each in own if each not in its) for own, its in pairs))

    def joined(self, other: "Fence") -> "Fence":
        return Fence(*(own + its for own, its in zip(self, other.without(self), strict=True)))


def fence_of(polygons: list[Shape]) -> Fence:
    """A fence lists latitude first, leaves its ring open, and has no holes."""
    items = []
    for shape in polygons:
        ring = shape.rings[0][:, ::-1].round(8).tolist()
        ring = ring[:-1] if ring[0] == ring[-1] else ring
        items.append({"version": 1, "inclusion": shape.outside, "polygon": ring})
    return Fence(tuple(items))


def _items(section: Any, key: str) -> tuple[Any, ...]:
    if not isinstance(section, dict) or not isinstance(items := section.get(key, []), list):
        raise InvalidInput(f"its {key} are no list.")
    return tuple(items)


def read_fence(path: Path) -> tuple[Fence, Fence]:
    """All that a `.plan` holds, and the part of it that an export took from `terrain.no_fly`."""
    try:
        document = json.loads(read_text(path, []))
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.get("fileType") != "Plan":
        raise InvalidInput("it is no plan of QGroundControl's.")
    fence, rally = document.get("geoFence", {}), document.get("rallyPoints", {})
    back = _items(fence, "breachReturn")
    found = Fence(
        _items(fence, "polygons"),
        _items(fence, "circles"),
        _items(rally, "points"),
        (list(back),) if back else (),
    )
    for section, held in ((fence, found.polygons + found.circles), (rally, found.rally_points)):
        if section.get("version") != _VERSION and (held or section.get("polygon")):
            raise InvalidInput("its fence or rally points are in an old form.")
    if not all(_items(each, "polygon") for each in found.polygons):
        raise InvalidInput("a polygon of its fence has no points.")
    return found, Fence(*(_items(document.get(_DERIVED, {}), key) for key in Fence._fields))


def plan_sections(fence: Fence, derived: Fence) -> dict[str, Any]:
    """What `read_fence` reads back."""
    back = {"breachReturn": fence.breach_return[0]} if fence.breach_return else {}
    shapes = {"circles": fence.circles, "polygons": fence.polygons}
    return {
        "geoFence": {"version": _VERSION, **shapes, **back},
        "rallyPoints": {"version": _VERSION, "points": fence.rally_points},
    } | ({_DERIVED: derived._asdict()} if any(derived) else {})
