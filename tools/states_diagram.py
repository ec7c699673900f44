"""Draws the mission's transitions into docs/missions.md: python3 -m tools.states_diagram."""

import re
from pathlib import Path

from tacitsar_ros.mission import transitions
from tacitsar_ros.mission.state import State

PAGE = Path(__file__).resolve().parents[1] / "docs" / "missions.md"


GROUPS = {"Sent": transitions.SENT, "Led": transitions.LED, "AtRest": transitions.AT_REST}


def _names(states: tuple[type[State], ...]) -> list[str]:
    """One arrow leaves a group's box, if it holds for all the states in it."""
    whole = [name for name, group in GROUPS.items() if set(group) <= set(states)]
    return whole + [
        each.__name__ for each in states if not any(each in GROUPS[name] for name in whole)
    ]


def page() -> str:
    lines = ["stateDiagram-v2"]
    for name, group in GROUPS.items():
        lines += [f"  state {name} {{", *(f"    {each.__name__}" for each in group), "  }"]
    arrows: dict[tuple[str, str], list[str]] = {}
    for event, (sources, target) in transitions.TRANSITIONS.items():
        for source in _names(sources):
            arrows.setdefault((source, target.__name__), []).append(event.__name__)
    lines += [f"  {a} --> {b}: {', '.join(events)}" for (a, b), events in arrows.items() if a != b]
    block = "\n".join(["```mermaid", *lines, "```"])
    return re.sub(r"```mermaid.*?```", block, PAGE.read_text(), flags=re.DOTALL)


if __name__ == "__main__":
    PAGE.write_text(page())
