"""A scenario as parameters for the nodes."""

import json
from pathlib import Path
from typing import Any

import yaml

from tacitsar_ros.formats.files import write_text
from tacitsar_ros.formats.scenario.scenario_file import ScenarioFile


def node_parameters(source: ScenarioFile) -> dict[str, Any]:
    """Flat names and values, for the planner, the bridge and the simulator alike."""
    scenario = source.scenario
    found: dict[str, Any] = {"scenario": str(source.path.resolve())}
    for section in (
        scenario.settings,
        scenario.uav,
        scenario.rescuee,
        source.terrain,
        source.motion,
        source.gesture,
        source.mission,
    ):
        for key, spec in section.specs().items():
            if (value := getattr(section, spec.attribute)) not in (None, "", ()):
                found[section.prefix + key] = (
                    list(value)
                    if isinstance(value, tuple)
                    else json.dumps(value)
                    if isinstance(value, dict)
                    else value
                )
    if scenario.landmarks:  # ROS has no empty list
        found["landmarks.names"] = list(scenario.landmarks)
    return found | {
        f"landmarks.{name}": list(map(float, at)) for name, at in scenario.landmarks.items()
    }


def write_parameters(path: Path, parameters: dict[str, Any]) -> None:
    """As a file that every node reads."""
    document = {"/**": {"ros__parameters": parameters}}
    write_text(path, yaml.safe_dump(document, allow_unicode=True, default_flow_style=None))
