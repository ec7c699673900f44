"""Reads YAML and JSON without YAML's guesses.

Only whole numbers and null are recognised here. All else stays text until the setting that owns it
reads it, so `no` can name a landmark, `1e3` is a number, and `010` is not eight.
"""

import json
import re
from dataclasses import dataclass
from typing import Any

import yaml

from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import shown

MAX_DEPTH = 32
MAX_ALIASED_VALUES = 10_000_000

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")
_NULL = ("", "~", "null", "Null", "NULL")
_TOO_DEEP = f"lists and mappings nest more than {MAX_DEPTH} deep."


@dataclass
class _Open:
    """A list or mapping that is being read; a mapping's items alternate keys and values."""

    is_mapping: bool
    anchor: str | None
    items: list[Any]
    size: int = 1
    depth: int = 1


def _mapping(pairs: Any) -> dict[str, Any]:
    found: dict[str, Any] = {}
    inherited: dict[str, Any] = {}
    for key, value in pairs:
        if not isinstance(key, str):
            raise InvalidInput(f"a key must be plain text, not {shown(key)}.")
        if key == "<<":
            for parent in value if isinstance(value, list) else [value]:
                if not isinstance(parent, dict):
                    raise InvalidInput("'<<' can only merge mappings.")
                inherited = parent | inherited
        elif key in found:
            raise InvalidInput(f"the key '{key}' appears twice; keep one.")
        else:
            found[key] = value
    return inherited | found if inherited else found


def _scalar(event: Any, parent: _Open) -> Any:
    if event.style or (parent.is_mapping and len(parent.items) % 2 == 0):
        return event.value
    if _WHOLE.fullmatch(event.value):
        return int(event.value)
    return None if event.value in _NULL else event.value


def _from_yaml(text: str) -> Any:
    stack = [_Open(False, None, [])]
    anchors: dict[str, tuple[Any, int, int]] = {}
    aliased = 0
    for event in yaml.parse(text, _LOADER):
        if isinstance(event, yaml.ScalarEvent):
            value, size, depth, anchor = _scalar(event, stack[-1]), 1, 0, event.anchor
        elif isinstance(event, yaml.CollectionStartEvent):
            if len(stack) > MAX_DEPTH:
                raise InvalidInput(_TOO_DEEP)
            stack.append(_Open(isinstance(event, yaml.MappingStartEvent), event.anchor, []))
            continue
        elif isinstance(event, yaml.CollectionEndEvent):
            done = stack.pop()
            value, size, depth, anchor = done.items, done.size, done.depth, done.anchor
            if done.is_mapping:
                value = _mapping(zip(value[::2], value[1::2], strict=True))
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise InvalidInput(f"the alias *{event.anchor} refers to nothing before it.")
            (value, size, depth), anchor = anchors[event.anchor], None
            if (aliased := aliased + size) > MAX_ALIASED_VALUES:
                raise InvalidInput(f"aliases expand to over {MAX_ALIASED_VALUES:,} values.")
            if len(stack) + depth > MAX_DEPTH + 1:
                raise InvalidInput(_TOO_DEEP)
        else:
            continue
        if anchor:
            anchors[anchor] = value, size, depth
        parent = stack[-1]
        parent.items.append(value)
        parent.size, parent.depth = parent.size + size, max(parent.depth, depth + 1)
    documents = [document for document in stack[0].items if document is not None]
    if len(documents) != 1:
        raise InvalidInput("the file is empty." if not documents else "keep one document a file.")
    return documents[0]


def parse(text: str) -> Any:
    """Read one YAML or JSON document."""
    as_json = None
    # A comment or a code fence above it does not make it YAML.
    body = re.sub(r"\A(\s*(//|```).*)*", "", text).lstrip()
    if body[:1] in ("{", "["):
        try:
            return json.loads(text, object_pairs_hook=_mapping)
        except InvalidInput:
            raise
        except RecursionError:
            raise InvalidInput(_TOO_DEEP) from None
        except ValueError as error:  # it may still be YAML's flow style
            as_json = error if re.match(r'[\s{\[]*("|$)', body) else None
    try:
        return _from_yaml(text)
    except yaml.MarkedYAMLError as error:
        if isinstance(as_json, json.JSONDecodeError):
            raise InvalidInput(
                f"line {as_json.lineno}, column {as_json.colno}: not valid JSON ({as_json.msg}); "
                "check commas, brackets and quotes."
            ) from None
        number = error.problem_mark.line if error.problem_mark else 0
        line = "".join(text.split("\n")[number : number + 1])
        cure = (
            "indent with spaces, not tabs" if "\t" in line else "check indents, colons and quotes"
        )
        raise InvalidInput(
            f"line {number + 1}: not valid YAML ({error.problem}); {cure}."
        ) from None
    except yaml.YAMLError:
        raise InvalidInput("the text holds a control character; remove it.") from None
