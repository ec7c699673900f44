"""Reads a scenario file. docs/scenarios.md describes the format."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from tacitsar_ros.core.game.scenario import MAX_LANDMARKS, Scenario, Uav
from tacitsar_ros.core.settings import Settings
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.core.walkers.rescuee import Rescuee
from tacitsar_ros.formats.documents import keyed, read_document, section_arguments
from tacitsar_ros.formats.files import existing, inside
from tacitsar_ros.formats.scenario.drawn_terrain import node_name
from tacitsar_ros.formats.scenario.terrain_section import TerrainSection
from tacitsar_ros.formats.shapes.places import read_places, read_position
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import shown, to_number

VERSION = 1
_REQUIRED = ("terrain", "uav", "rescuee")
_SECTIONS = ("version", *_REQUIRED, "landmarks", "planner", "gesture", "mission")


@dataclass(frozen=True)
class ScenarioFile:
    """A scenario, and what its file says beyond the game."""

    path: Path
    scenario: Scenario
    terrain: TerrainSettings
    motion: MotionSettings
    gesture: GestureSettings
    mission: MissionSettings

    def briefing(self) -> Briefing:
        return Briefing(
            self.scenario,
            self.mission,
            self.motion,
            self.gesture,
            origin_alt=self.terrain.origin_alt or 0.0,
        )

    def for_one_signal(self) -> Briefing | None:
        """None where the paper's game is all there is: with no real ground, and no battery."""
        grid = self.scenario.terrain
        if not (isinstance(grid, Grid) and (grid.survey or self.mission.flight_time)):
            return None
        return replace(self, mission=replace(self.mission, meeting_place=None)).briefing()


def load_scenario(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario file, and the terrain that it names. Raises `InvalidInput` for any fault."""
    return read_scenario(path).scenario


def _positions(
    top: dict[str, Any], on_graph: bool, folder: Path, warnings: list[str]
) -> dict[str, Any]:
    def read(value: Any, key: str) -> Any:
        return node_name(value, key) if on_graph else read_position(value, key, folder, warnings)

    found = {
        f"{who}.at": read(keyed(top[who], who + ".", None, ("at",))["at"], f"{who}.at")
        for who in ("uav", "rescuee")
    }
    given = {} if top.get("landmarks") in (None, []) else top["landmarks"]
    if isinstance(given, str) and not on_graph:
        with inside("landmarks"):
            places = read_places(existing(given.strip(), folder), warnings)
    elif not isinstance(given, dict) or len(given) > MAX_LANDMARKS:
        raise InvalidInput(
            f"landmarks must map up to {MAX_LANDMARKS} names to positions, or name a file."
        )
    elif any(at is None and name.lstrip("+-")[:1].isdecimal() for name, at in given.items()):
        raise InvalidInput("landmarks: inside braces, quote a place that has a comma.")
    else:
        places = {name.strip(): read(at, f"landmarks.{name}") for name, at in given.items()}
        if len(places) < len(given) or "" in places:
            raise InvalidInput("landmarks: a name is empty, or appears twice; give each its own.")
    return found | {f"landmarks.{name}": at for name, at in places.items()}


def read_scenario(path: str | os.PathLike[str]) -> ScenarioFile:
    file = existing(Path(path))
    warnings: list[str] = []
    with inside(file):
        return scenario_of(read_document(file, warnings), file, warnings)


def scenario_of(document: Any, file: Path, warnings: list[str]) -> ScenarioFile:
    """`file` is where the document lies, or will."""
    # First, as a later version's keys would only be reported as unknown.
    version = keyed(document, "", None).get("version", VERSION)
    if to_number(version, "version") != VERSION:
        raise InvalidInput(f"version is {shown(version)}, but this tacitsar reads only {VERSION}.")
    top = keyed(document, "", _SECTIONS, _REQUIRED)
    chosen = section_arguments(Settings, top.get("planner"))
    if {"samples", "accuracy"} <= chosen.keys():
        raise InvalidInput("planner.samples and planner.accuracy are alternatives; keep one.")
    uav = section_arguments(Uav, top["uav"], ("at", *MotionSettings.specs()))
    motion = MotionSettings(**section_arguments(MotionSettings, top["uav"], ("at", *Uav.specs())))
    rescuee = section_arguments(Rescuee, top["rescuee"], ("at",))
    gesture = GestureSettings(**section_arguments(GestureSettings, top.get("gesture")))
    mission = MissionSettings(**section_arguments(MissionSettings, top.get("mission")))
    section = TerrainSection(top["terrain"], file.parent, warnings)
    terrain, costs, at = section.place(
        _positions(top, section.kind == "graph", file.parent, warnings), mission.meeting_place
    )
    settings = Settings(**chosen)
    if isinstance(terrain, Grid) and section.kind != "cells":
        settings = Settings.for_rescue(terrain.frame.extent, terrain.frame.resolution, **chosen)
    scenario = Scenario(
        terrain,
        Uav(at.pop("uav.at"), **uav),
        Rescuee(at.pop("rescuee.at"), **rescuee),
        {key.removeprefix("landmarks."): each for key, each in at.items()},
        settings,
        warnings=tuple(dict.fromkeys(warnings)),
    )
    found = ScenarioFile(file, scenario, costs, motion, gesture, mission)
    if mission.meeting_place:
        found.briefing()  # refuses a place that cannot be one
    return found
