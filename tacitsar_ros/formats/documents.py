"""Reads a YAML or JSON file, and checks the keys of its sections."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from tacitsar_ros.formats.files import read_text
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.section import Section
from tacitsar_ros.settings.values import shown, suggestion
from tacitsar_ros.settings.yaml_text import parse


def read_document(path: Path, warnings: list[str]) -> Any:
    return parse(read_text(path, warnings))


def keyed(
    value: Any, where: str, known: Collection[str] | None, required: Collection[str] = ()
) -> dict[str, Any]:
    """Check a mapping's keys, whatever their letter case. `where` ends in a dot, or is empty."""
    if value is None:
        value = {}
    if not isinstance(value, dict):
        raise InvalidInput(
            f"{where[:-1] or 'the file'} must hold 'key: value' pairs, not {shown(value)}."
        )
    found = {key.strip().lower(): item for key, item in value.items()}
    if len(found) < len(value):
        raise InvalidInput(f"{where[:-1] or 'the file'} has a key twice, in two spellings.")
    for key in found:
        if known is not None and key not in known:
            if found[key] is None and key.lstrip("+-")[:1].isdecimal():
                raise InvalidInput(f"{where}{key}: inside braces, quote a value that has a comma.")
            raise InvalidInput(f"{where}{key}: unknown key; {suggestion(key, known)}")
    for key in required:
        if found.get(key) is None:
            raise InvalidInput(f"{where}{key} is missing; add it.")
    return found


def section_arguments(
    section: type[Section], value: Any, extra: tuple[str, ...] = ()
) -> dict[str, Any]:
    """Check a section's mapping, in which a key such as `weights.uav` may be nested."""
    specs = section.specs()
    groups = {key.split(".")[0] for key in specs if "." in key}
    flat: dict[str, Any] = {}
    for key, item in keyed(value, section.prefix, [*specs, *groups, *extra]).items():
        if key in groups:
            inner = [name.split(".")[1] for name in specs if name.startswith(key + ".")]
            nested = keyed(item, f"{section.prefix}{key}.", inner)
            flat |= {f"{key}.{name}": each for name, each in nested.items()}
        elif key not in extra:
            flat[key] = item
    return section.arguments(flat)
