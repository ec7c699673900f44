"""A briefing and its terrain as the plain values of a log, and back."""

import base64
import zlib
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import NO_BYTES, Array
from tacitsar_ros.core.game.scenario import Scenario, Uav
from tacitsar_ros.core.settings import Settings
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.terrain.survey import Survey
from tacitsar_ros.core.walkers.rescuee import Rescuee
from tacitsar_ros.formats.log import fields as f
from tacitsar_ros.formats.log.fields import Plain
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.section import Section

_TYPES = dict.fromkeys(("low", "high", "uav_low", "uav_high", "height", "slowness"), "<f8") | {
    "meet": "?",
    "canopy": "?",
    "closed_steps": "u1",
}
_SURVEYED = {"height": "<f4", "water": "?", "ways": "?"}
_UNCHANGED = "unchanged"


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
    if len(grid.closed_steps):
        layers["closed_steps"] = grid.closed_steps
    return {name: grid.unflatten(values) for name, values in layers.items()}


def _frame_of(record: Plain) -> Frame:
    given = f.field(record, "frame", f.mapping)
    return Frame(
        f.field(given, "rows", f.whole),
        f.field(given, "columns", f.whole),
        f.field(given, "resolution", f.number),
        f.field(given, "origin", f.point),
        f.field(given, "yaw", f.number),
    )


def _survey_record(survey: Survey | None, before: Grid | None) -> Plain | str | None:
    if survey is None:
        return None
    if before and before.survey is survey:
        return _UNCHANGED
    layers = {name: _pack(getattr(survey, name), kind) for name, kind in _SURVEYED.items()}
    return {"frame": vars(survey.frame), "pixel_m": survey.pixel_m, **layers}


def _survey_of(record: Plain, before: Grid | None) -> Survey | None:
    if record.get("survey") == _UNCHANGED:
        if before is None or before.survey is None:
            raise InvalidInput("it keeps a survey that the log does not hold.")
        return before.survey
    if (given := f.field(record, "survey", f.or_none(f.mapping), None)) is None:
        return None
    frame = _frame_of(given)
    height, water, ways = (
        _unpack(f.field(given, name, f.text), kind, frame.rows * frame.columns).reshape(
            frame.rows, frame.columns
        )
        for name, kind in _SURVEYED.items()
    )
    return Survey(frame, f.field(given, "pixel_m", f.number), height, water, ways)


def terrain_record(grid: Grid, before: Grid | None) -> Plain:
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
        "survey": _survey_record(grid.survey, before),
    }


def terrain_of(record: Plain, before: Grid | None) -> Grid:
    frame, layers = _frame_of(record), {}
    count = frame.rows * frame.columns
    for name, layer in f.field(record, "layers", f.mapping).items():
        values = _unpack(f.field(f.mapping(layer), "values", f.text), _TYPES[name], count)
        if "cells" in layer:
            if before is None:
                raise InvalidInput("it changes a terrain that the log does not hold.")
            changed, values = values, _layers(before)[name].flatten()
            values[_unpack(f.field(layer, "cells", f.text), "<i4", count)] = changed
        layers[name] = values.reshape(frame.rows, frame.columns)
    earth = None
    if origin := f.field(record, "earth", f.or_none(f.point)):
        from tacitsar_ros.ground.geography import LocalFrame  # PROJ is slow to load

        earth = LocalFrame(origin)
    grid = Grid(
        (layers["low"], layers["high"]) if "high" in layers else layers["low"],
        (layers["uav_low"], layers["uav_high"]) if "uav_low" in layers else None,
        meet=layers["meet"],
        canopy=layers["canopy"],
        slowness=layers.get("slowness"),
        elevation=layers.get("height"),
        georeference=earth,
        neighbours=f.field(record, "neighbours", f.whole),
        max_walking_slope=f.field(record, "max_walking_slope", f.number),
        uncertainty=f.field(record, "uncertainty", f.number),
        **{key: getattr(frame, key) for key in ("resolution", "origin", "yaw")},
    )
    grid.survey = _survey_of(record, before)
    grid.close_steps(layers.get("closed_steps", NO_BYTES))
    return grid


def briefing_record(briefing: Briefing) -> Plain:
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


def briefing_of(record: Plain, grid: Grid) -> Briefing:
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
        f.field(record, "flown", f.flag),
        f.field(record, "origin_alt", f.number),
        f.field(record, "map_in_doubt", f.flag, False),
    )
