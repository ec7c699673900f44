"""Declares settings as ROS parameters, and refuses bad values with the reason."""

from collections.abc import Callable, Sequence
from difflib import get_close_matches
from typing import Any, TypeVar

from rcl_interfaces.msg import (
    FloatingPointRange,
    IntegerRange,
    ParameterDescriptor,
    SetParametersResult,
)
from rclpy.node import Node

from tacitsar_ros.core.game.scenario import MAX_LANDMARKS
from tacitsar_ros.core.settings import RESCUE_HUMAN_THRESHOLD
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.formats.files import inside
from tacitsar_ros.formats.scenario.examples import find_file
from tacitsar_ros.formats.scenario.parameter_file import node_parameters
from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile, read_scenario
from tacitsar_ros.ground.settings import FILES, TerrainSettings
from tacitsar_ros.nodes.settings import ScenarioSettings
from tacitsar_ros.settings.coordinates import lat_lon, to_place
from tacitsar_ros.settings.errors import InvalidInput, TacitsarError
from tacitsar_ros.settings.section import AUTO, Section, Spec
from tacitsar_ros.settings.values import Number, Text, is_sequence, suggestion, to_numbers

Some = TypeVar("Some", bound=Section)
NAMES = "landmarks.names"
_FILES = {"landmarks_file", *(TerrainSettings.prefix + key for key in FILES)}


def _descriptor(spec: Spec, read_only: bool) -> ParameterDescriptor:
    descriptor = ParameterDescriptor(
        description=spec.meaning + (f" [{spec.unit}]" if spec.unit else ""),
        additional_constraints=str(spec.kind),
        dynamic_typing=True,  # so that 5 passes for 5.0, and a number for a pair
        read_only=read_only,
    )
    if isinstance(kind := spec.kind, Number) and kind.whole:
        descriptor.integer_range = [
            IntegerRange(from_value=int(kind.least), to_value=int(kind.most))
        ]
    elif isinstance(kind, Number):
        ends = {"from_value": float(kind.least), "to_value": float(kind.most)}
        descriptor.floating_point_range = [FloatingPointRange(**ends)]
    return descriptor


def _plain(value: Any) -> Any:
    return list(value) if is_sequence(value) else value


def _scenario(name: str) -> ScenarioFile | None:
    if not name:
        return None
    with inside("scenario"):
        source = read_scenario(find_file(str(name)))
        if not isinstance(source.scenario.terrain, Grid):
            raise InvalidInput("the nodes need a grid, not a graph.")
    return source


class Parameters:
    """The parameters of some sections, over those of any `scenario`.

    Those named in `automatic` default to `auto`.
    """

    def __init__(
        self,
        node: Node,
        sections: Sequence[type[Section]],
        *,
        automatic: Sequence[str] = (),
        changed: Callable[[], None] | None = None,
    ) -> None:
        self._node, self._changed = node, changed
        kinds: list[type[Section]] = [*sections, ScenarioSettings]
        self._sections = {kind.prefix + key: kind for kind in kinds for key in kind.specs()}
        # rclpy has no public way to see parameters that were given but are not yet declared.
        self.given = given = {
            name: _plain(each.value) for name, each in node._parameter_overrides.items()
        }
        self._values: dict[str, Any] = {}
        for name, value in given.items():
            self._check(name, value)
        self.source = _scenario(given.get("scenario", ""))
        self._defaults = node_parameters(self.source) if self.source else {}
        if "planner.threshold" in given:
            self._defaults.pop("planner.human_threshold", None)
        elif not self.source:
            self._defaults["planner.human_threshold"] = RESCUE_HUMAN_THRESHOLD
        for name, kind in self._sections.items():
            spec = kind.specs()[name.removeprefix(kind.prefix)]
            default = AUTO if spec.default is None or name in automatic else _plain(spec.default)
            descriptor = _descriptor(spec, changed is None or kind is ScenarioSettings)
            declared = node.declare_parameter(name, self._defaults.get(name, default), descriptor)
            self._values[name] = _plain(declared.value)
        node.add_on_set_parameters_callback(self._on_set)

    def _check(self, name: str, value: Any) -> None:
        if kind := self._sections.get(name):
            kind.arguments({name.removeprefix(kind.prefix): value})
            if self._changed and name in _FILES and value and not str(value).startswith("{"):
                with inside(name):
                    for each in value if is_sequence(value) else [value]:
                        find_file(str(each))
        elif self._changed and name.startswith(
            tuple({kind.prefix for kind in self._sections.values()} - {""})
        ):
            raise InvalidInput(f"{name}: unknown parameter; {suggestion(name, self._sections)}")
        elif get_close_matches(name, self._sections, cutoff=0.92):
            # One file serves several nodes, so only a near miss can be told from another's setting.
            raise InvalidInput(f"{name}: unknown parameter; {suggestion(name, self._sections)}")

    def _on_set(self, parameters: Sequence[Any]) -> SetParametersResult:
        values = {each.name: _plain(each.value) for each in parameters}
        try:
            for name, value in values.items():
                self._check(name, value)
        except TacitsarError as error:
            self._node.get_logger().error(f"Refused: {error}")
            return SetParametersResult(successful=False, reason=str(error))
        differs = any(self._values.get(name) != value for name, value in values.items())
        self._values |= values
        if differs and self._changed:
            self._changed()
        return SetParametersResult(successful=True)

    @property
    def drawn_ground(self) -> Grid | None:
        """The scenario's terrain, unless the node reads an elevation model itself."""
        ground = self.source.scenario.terrain if self.source else None
        return (
            ground if isinstance(ground, Grid) and not self._values["terrain.elevation"] else None
        )

    def chosen(self, section: type[Section]) -> dict[str, Any]:
        """A section's constructor arguments, without those left at `auto`."""
        return section.arguments(
            {key: self._values[section.prefix + key] for key in section.specs()}
        )

    def section(self, section: type[Some]) -> Some:
        return section(**self.chosen(section))


class LandmarkParameters(Parameters):
    """Also `landmarks.names`, and `landmarks.NAME` for each; they may be set in any order.

    The node must allow undeclared parameters.
    """

    def __init__(self, node: Node, sections: Sequence[type[Section]], **options: Any) -> None:
        super().__init__(node, sections, **options)
        # A scenario's x and y would hide the degrees that are given for the same landmark.
        defaults = {
            name: value for name, value in self._defaults.items() if f"{name}.lat" not in self.given
        }
        for name in {NAMES, *(n for n in self.given | defaults if n.startswith("landmarks."))}:
            meaning = (
                "The landmarks' names."
                if name == NAMES
                else "A landmark's [x, y], its place as text, or its lat or lon."
            )
            descriptor = ParameterDescriptor(description=meaning, dynamic_typing=True)
            # A dump of a parameter that is not set would not load again.
            node.declare_parameter(
                name, defaults.get(name, "" if name == NAMES else None), descriptor
            )
            self._values[name] = _plain(node.get_parameter_or(name).value)

    def _check(self, name: str, value: Any) -> None:
        if name == NAMES:
            _names(value)
        elif name.startswith("landmarks."):
            if value is not None and name.count(".") > 1 and name.endswith((".lat", ".lon")):
                lat, lon = (value, 0) if name.endswith("lat") else (0, value)
                lat_lon(lat, lon, name[:-4])
            elif value is not None:
                _place(value, name)
        else:
            super()._check(name, value)

    def landmarks(self) -> dict[str, Any]:
        """Each name's position, or None while it has none."""
        return {name: self._position(f"landmarks.{name}") for name in _names(self._values[NAMES])}

    def _position(self, key: str) -> Any:
        lat, lon, at = (self._values.get(key + part) for part in (".lat", ".lon", ""))
        if lat is not None and lon is not None:
            return lat_lon(lat, lon, key)
        return None if at is None else _place(at, key)


def _place(value: Any, key: str) -> tuple[float, ...]:
    return to_place(value, key) if isinstance(value, str) else to_numbers(value, key, 2, "[x, y]")


def _names(value: Any) -> list[str]:
    items = [] if value in (None, "") else value if is_sequence(value) else [value]
    names = [Text().read(item, NAMES) for item in items]
    if len(set(names)) < len(names) or {"", "names"} & set(names) or len(names) > MAX_LANDMARKS:
        raise InvalidInput(
            f"{NAMES}: give up to {MAX_LANDMARKS} different names, none of them empty or 'names'."
        )
    return names
