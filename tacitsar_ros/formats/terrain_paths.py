"""Finds the files that the terrain's settings name."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from tacitsar_ros.formats.files import inside
from tacitsar_ros.ground.settings import FILES, TerrainSettings
from tacitsar_ros.settings.errors import InvalidInput


def paths_of(tiles: str | tuple[str, ...]) -> list[Path]:
    return [Path(tiles)] if isinstance(tiles, str) else list(map(Path, tiles))


def with_files(settings: TerrainSettings, find: Callable[[str], Path]) -> TerrainSettings:
    """The same, with the full path of each file."""
    found: dict[str, Any] = {}
    for key in FILES:
        if (name := getattr(settings, key)) and not settings.elevation:
            raise InvalidInput(f"terrain.{key} needs terrain.elevation; add that, or remove it.")
        if name and not str(name).startswith("{"):
            with inside(f"terrain.{key}"):
                if isinstance(name, str):
                    found[key] = os.path.abspath(find(name))
                else:
                    found[key] = [os.path.abspath(find(each)) for each in name]
    return replace(settings, **found)
