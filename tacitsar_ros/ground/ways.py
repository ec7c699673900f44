"""Tells ways that people walk from the other lines of a map's export, by OpenStreetMap's tags."""

import re
from typing import Any

_ALLOWED = {"yes", "designated", "permissive", "official"}
_NO_WAY = {"proposed", "planned", "construction", "razed", "no", "motorway", "motorway_link"}
_CLIMBS = {"via_ferrata", "demanding_alpine_hiking", "difficult_alpine_hiking"}
_OTHER_THINGS = {
    *("waterway", "railway", "aerialway", "power", "barrier", "boundary", "natural", "building"),
    *("landuse", "water", "contour", "admin_level", "seamark:type"),
}
# What other sources call the same things, in a column of kinds.
_KIND_KEYS = ("route", "fclass", "type", "class", "kind", "ftype", "man_made")
_OTHER_KINDS = {
    *("ferry", "canoe", "stream", "river", "streamriver", "canal", "drain", "ditch", "rail"),
    *("railway", "pipeline", "power", "contour"),
}


def _tags(properties: dict[str, Any]) -> dict[str, str]:
    nested = properties.get("tags")
    packed = re.findall(r'"([^"]+)"=>"([^"]*)"', str(properties.get("other_tags") or ""))
    given = properties | (nested if isinstance(nested, dict) else {}) | dict(packed)
    return {
        key: str(value).strip().lower() for key, value in given.items() if value not in (None, "")
    }


def is_walkable(properties: dict[str, Any]) -> bool:
    """A line with no tags is.

    >>> is_walkable({"route": "ferry", "foot": "yes"}), is_walkable({"access": "no", "foot": "yes"})
    (False, True)
    """
    tags = _tags(properties)
    if _OTHER_KINDS & {tags.get(key) for key in _KIND_KEYS}:
        return False
    if tags.get("foot") not in _ALLOWED and {"no", "false"} & {
        tags.get("foot"),
        tags.get("access"),
    }:
        return False
    if "highway" not in tags:
        return not _OTHER_THINGS & tags.keys()
    return not (_NO_WAY | _CLIMBS) & {tags["highway"], tags.get("sac_scale")}
