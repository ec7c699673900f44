"""Reads a Nav2 map as Jazzy's `map_server` does."""

import warnings as python_warnings
from pathlib import Path

import numpy as np
from PIL import Image

from tacitsar_ros.core.arrays import Array
from tacitsar_ros.core.terrain.frame import Frame, check_cells
from tacitsar_ros.formats.documents import keyed, read_document
from tacitsar_ros.formats.files import existing, inside
from tacitsar_ros.formats.memory import check_memory
from tacitsar_ros.ground.occupancy import BLOCKED, UNKNOWN, Occupancy
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Choice, Flag, Number, Text, to_number, to_numbers

_REQUIRED = ("image", "resolution", "origin", "negate", "free_thresh", "occupied_thresh")
_SAVED_UNKNOWN = 205


def _read_image(path: Path) -> tuple[Array, Array | None]:
    """The grey level of each pixel, from 0 to 255, and whether it is opaque."""
    try:
        with python_warnings.catch_warnings():
            python_warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            with Image.open(path) as image:
                check_cells(image.width, image.height, "The image")
                if image.mode.startswith("I"):
                    return ((np.asarray(image).astype(np.int32) + 128) // 257).astype(
                        np.uint8
                    ), None
                clear = "A" in image.getbands() or "transparency" in image.info
                if not clear:
                    return np.asarray(image.convert("L")), None
                colours = image.convert("RGBA")
                return np.asarray(colours.convert("L")), np.asarray(colours)[..., 3] == 255
    except InvalidInput:
        raise
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise InvalidInput(
            f"not a whole, readable image ({error}); save it as PGM or PNG."
        ) from None


def _table(mode: str, negate: bool, free: float, occupied: float) -> Array:
    """The occupancy of each grey level."""
    grey = np.arange(256)
    if mode == "raw":
        return np.where(grey <= BLOCKED, grey, UNKNOWN).astype(np.int8)
    # map_server works in single precision, which decides levels that lie on a threshold.
    shade = grey.astype(np.float32) / np.float32(255)
    dark = shade if negate else np.float32(1) - shade
    low, high = np.float32(free), np.float32(occupied)
    scaled = (dark - low) / np.float32(max(occupied - free, 1e-9)) * np.float32(100)
    between = np.floor(scaled.astype(float) + 0.5) if mode == "scale" else UNKNOWN
    return np.where(dark <= low, 0, np.where(dark >= high, BLOCKED, between)).astype(np.int8)


def read_map(path: Path, warnings: list[str]) -> Occupancy:
    """Read a map's YAML file and its image."""
    with inside(path):
        info = keyed(read_document(path, warnings), "", None, _REQUIRED)
        mode = str(Choice(("trinary", "scale", "raw")).read(info.get("mode") or "trinary", "mode"))
        negate = info["negate"]
        negate = bool(negate) if isinstance(negate, int) else Flag().read(negate, "negate")
        free, occupied = (Number(0, 1).read(info[key], key) for key in _REQUIRED[-2:])
        if free > occupied and mode != "raw":
            raise InvalidInput("free_thresh must be below occupied_thresh; swap them.")
        x, y, yaw = to_numbers(info["origin"], "origin", 3, "[x, y, yaw]")
        image = existing(Text().read(info["image"], "image"), path.parent)
        with inside(image):
            grey, opaque = _read_image(image)
        rows, columns = grey.shape
        frame = Frame(rows, columns, to_number(info["resolution"], "resolution"), (x, y), yaw)
        check_memory(columns, rows, frame.resolution)
    table = _table(mode, negate, free, occupied)
    values = table[grey[::-1]]
    if opaque is not None and mode != "raw":
        values[~opaque[::-1]] = UNKNOWN
    if mode == "trinary" and table[_SAVED_UNKNOWN] == 0 and np.any(grey == _SAVED_UNKNOWN):
        warnings.append(
            f"{path}: grey {_SAVED_UNKNOWN}, which map savers write for unknown, loads as free "
            f"under free_thresh {free:g}; set that to 0.196 to keep it unknown."
        )
    return Occupancy(frame, values)
