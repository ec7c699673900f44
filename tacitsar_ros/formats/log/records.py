"""Briefings and ticks as the plain values of a log, and back. docs/missions.md has the format."""

import base64
import zlib
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.game.scenario import Scenario, Uav
from tacitsar_ros.core.settings import Settings
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.walkers.rescuee import Rescuee
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.section import Section

Record = dict[str, Any]
_TYPES = dict.fromkeys(("low", "high", "uav_low", "uav_high", "height", "slowness"), "<f8") | {
    "meet": "?",
    "canopy": "?",
}


def _pack(values: Array, kind: str) -> str:
    return base64.b64encode(zlib.compress(values.astype(kind, copy=False).tobytes(), 1)).decode()


def _unpack(text: str, kind: str, most: int) -> Array:
    unpacker = zlib.decompressobj()
    data = unpacker.decompress(base64.b64decode(text), most * np.dtype(kind).itemsize + 1)
    if not unpacker.eof:
        raise InvalidInput("a terrain layer does not fit its grid.")
    return np.frombuffer(data, kind)


def _layers(grid: Grid) -> dict[str, Array]:
    layers: dict[str, Array] = {"low": grid.walking.low, "meet": grid.meet, "canopy": grid.canopy}
    if not isinstance(grid.walking.upper, float):
        layers["high"] = grid.walking.upper
    if grid.flying is not None:
        layers |= {"uav_low": grid.flying.low, "uav_high": grid.flying.high}
    if grid.timing:
        layers["slowness"] = grid.slowness
    if len(grid.height):
        layers["height"] = grid.height
    return {name: grid.unflatten(values) for name, values in layers.items()}


def terrain_record(grid: Grid, before: Grid | None) -> Record:
    """A layer that differs little from the one before holds only the cells that changed."""
    old = _layers(before) if before and before.frame == grid.frame else {}
    layers = {}
    for name, values in _layers(grid).items():
        differs = name not in old or (values != old[name]) & (
            (values == values) | (old[name] == old[name])
        )
        if np.mean(differs) > 0.2:
            layers[name] = {"values": _pack(values, _TYPES[name])}
        else:
            layers[name] = {
                "cells": _pack(np.flatnonzero(differs), "<i4"),
                "values": _pack(values[differs], _TYPES[name]),
            }
    upper = grid.walking.upper
    return {
        "frame": vars(grid.frame),
        "neighbours": grid.neighbours,
        "max_walking_slope": grid.max_walking_slope,
        "uncertainty": upper - 1 if isinstance(upper, float) else 0.0,
        "earth": getattr(grid.georeference, "origin", None),
        "layers": layers,
    }


def terrain_of(record: Record, before: Grid | None) -> Grid:
    frame, layers = Frame(**record["frame"]), {}
    count = frame.rows * frame.columns
    for name, layer in record["layers"].items():
        values = _unpack(layer["values"], _TYPES[name], count)
        if "cells" in layer:
            if before is None:
                raise InvalidInput("it changes a terrain that the log does not hold.")
            changed, values = values, _layers(before)[name].flatten()
            values[_unpack(layer["cells"], "<i4", count)] = changed
        layers[name] = values.reshape(frame.rows, frame.columns)
    earth = None
    if record["earth"]:
        from tacitsar_ros.ground.geography import LocalFrame  # PROJ is slow to load

        earth = LocalFrame(tuple(record["earth"]))
    return Grid(
        (layers["low"], layers["high"]) if "high" in layers else layers["low"],
        (layers["uav_low"], layers["uav_high"]) if "uav_low" in layers else None,
        meet=layers["meet"],
        canopy=layers["canopy"],
        slowness=layers.get("slowness"),
        elevation=layers.get("height"),
        georeference=earth,
        **{key: record[key] for key in ("neighbours", "max_walking_slope", "uncertainty")},
        **{key: getattr(frame, key) for key in ("resolution", "origin", "yaw")},
    )


def briefing_record(briefing: Briefing) -> Record:
    scenario = briefing.scenario
    sections = (
        scenario.settings,
        scenario.uav,
        scenario.rescuee,
        briefing.mission,
        briefing.motion,
        briefing.gesture,
    )
    return {
        "settings": {
            section.prefix + key: getattr(section, spec.attribute)
            for section in sections
            for key, spec in section.specs().items()
        },
        "landmarks": [[name, *map(float, at)] for name, at in scenario.landmarks.items()],
        "flown": briefing.flown,
        "origin_alt": briefing.origin_alt,
        "map_in_doubt": briefing.map_in_doubt,
    }


def briefing_of(record: Record, grid: Grid) -> Briefing:
    def section(kind: type[Section]) -> Any:
        given = {key: record["settings"].get(kind.prefix + key) for key in kind.specs()}
        return kind(
            **kind.arguments({key: value for key, value in given.items() if value is not None})
        )

    landmarks = {name: (x, y) for name, x, y in record["landmarks"]}
    scenario = Scenario(grid, section(Uav), section(Rescuee), landmarks, section(Settings))
    mission, motion, gesture = map(section, (MissionSettings, MotionSettings, GestureSettings))
    return Briefing(
        scenario,
        mission,
        motion,
        gesture,
        record["flown"],
        record["origin_alt"],
        record.get("map_in_doubt", False),
    )


def tick_record(tick: Tick) -> Record:
    record = {key: value for key, value in tick._asdict().items() if value not in (None, "", ())}
    if tick.sightings:
        record["sightings"] = [
            [*each[:3], *(each.covariance if any(each.covariance) else ())]
            for each in tick.sightings
        ]
    return record


def tick_of(record: Record) -> Tick:
    sightings = tuple(
        Sighting(time, x, y, tuple(covariance) or (0.0, 0.0, 0.0))
        for time, x, y, *covariance in record.get("sightings", ())
    )
    optional = "command", "flight_time", "samples"
    given: Record = {key: record[key] for key in optional if key in record}
    if "home" in record:
        given["home"] = tuple(record["home"])
    return Tick(record["time"], tuple(record["uav"]), sightings, **given)
