"""Settings defined once. The scenario reader, ROS parameters and reference page follow from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, ClassVar

from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import Kind, suggestion

AUTO = "auto"


@dataclass(frozen=True)
class Spec:
    """What one setting holds and means."""

    attribute: str
    default: Any
    kind: Kind
    meaning: str
    unit: str


def setting(default: Any, kind: Kind, meaning: str, unit: str = "", key: str = "") -> Any:
    """Declare a field of a `Section`. A default of None means that it is worked out."""
    return field(default=default, metadata={"spec": (kind, meaning, unit), "key": key})


@dataclass(frozen=True)
class Section:
    """A group of settings that checks and normalises its values when it is made."""

    prefix: ClassVar[str] = ""

    def __post_init__(self) -> None:
        for key, spec in self.specs().items():
            value = getattr(self, spec.attribute)
            if value is not None or spec.default is not None:
                object.__setattr__(self, spec.attribute, spec.kind.read(value, self.prefix + key))

    @classmethod
    @cache
    def specs(cls) -> dict[str, Spec]:
        """Each setting, by its key within the section."""
        return {
            item.metadata["key"] or item.name: Spec(item.name, item.default, *item.metadata["spec"])
            for item in fields(cls)
            if "spec" in item.metadata
        }

    @classmethod
    def arguments(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """Turn keys and values into checked constructor arguments, leaving out each `auto`."""
        specs = cls.specs()
        found = {}
        for key, value in values.items():
            if key not in specs:
                raise InvalidInput(f"{cls.prefix}{key}: unknown key; {suggestion(key, specs)}")
            if not (isinstance(value, str) and value.strip().lower() == AUTO):
                found[specs[key].attribute] = specs[key].kind.read(value, cls.prefix + key)
        return found
