"""Chooses the fence and the rally points of an exported `.plan`.

QGroundControl uploads both lists with the mission, even empty ones, and PX4 then forgets its own.
No file can say "leave them be", so the export carries all that it knows of, and says so.
"""

from contextlib import suppress
from pathlib import Path
from typing import Any

from tacitsar_ros.formats.files import inside
from tacitsar_ros.formats.shapes.fence import Fence, fence_of, plan_sections, read_fence
from tacitsar_ros.formats.shapes.reading import read_shapes
from tacitsar_ros.ground.features import wanted
from tacitsar_ros.settings.errors import InvalidInput

_MOST_POINTS = 64  # PX4's DM_KEY_FENCE_POINTS_MAX


def _kept(target: Path, warnings: list[str]) -> Fence:
    """What the crew had in the file. An earlier export's zones may be out of date, so they go."""
    if not (target.is_file() and target.stat().st_size):
        return Fence()
    try:
        with inside(target):
            whole, derived = read_fence(target)
    except InvalidInput as error:
        warnings.append(f"{error} No fence or rally point is kept from it.")
        return Fence()
    return whole.without(derived)


def _of_no_fly(path: Path, kept: Fence, warnings: list[str]) -> Fence:
    """A plan's own lists, or else the zones, if a fence can hold exactly them."""
    with suppress(InvalidInput):
        return read_fence(path)[0]
    with inside(path):
        zones = wanted(read_shapes(path, []), "no_fly", str(path), [])
    fence = fence_of(zones)
    if any(len(each.rings) > 1 for each in zones):
        reason = "one has a hole"
    elif kept.joined(fence).points > _MOST_POINTS:
        reason = f"PX4 holds {_MOST_POINTS} fence points at most"
    else:
        return fence
    warnings.append(
        f"The zones of {path.name} are not written as a fence, as {reason}. The route avoids them; "
        "to have PX4 enforce them, draw them in QGroundControl."
    )
    return Fence()


def _counted(count: int, thing: str) -> str:
    return f"{count or 'no'} {thing}{'' if count == 1 else 's'}"


def fence_sections(target: Path, no_fly: str, warnings: list[str]) -> dict[str, Any]:
    """From the file that is about to be replaced, and from the one that `terrain.no_fly` names."""
    kept = _kept(target, warnings)
    planned = _of_no_fly(Path(no_fly), kept, warnings) if no_fly else Fence()
    if kept.without(planned).points:
        warnings.append(
            f"{target} keeps its fence, but the route was not planned round it; for that, name a "
            "plan with this fence as terrain.no_fly."
        )
    fence = kept.joined(planned)
    warnings.append(
        f"Uploading {target} REPLACES the vehicle's geofence and rally points with its own: "
        f"{_counted(len(fence.polygons) + len(fence.circles), 'fence shape')} and "
        f"{_counted(len(fence.rally_points), 'rally point')}. To keep the vehicle's, download its "
        "plan in QGroundControl, save it, and export over that file."
    )
    return plan_sections(fence, planned.without(kept))
