"""A program that was written against a release keeps working. test/nodes/launching has the nodes."""

from pathlib import Path

import pytest
import yaml
from ament_index_python.packages import get_package_prefix
from support import surface
from support.surface import broken, released

from tacitsar_ros import InvalidInput, load_scenario

LISTERS = {
    "python": surface.python_api,
    "commands": surface.command_line,
    "launch": surface.launch_arguments,
    "messages": surface.messages,
}


@pytest.mark.parametrize("part", LISTERS)
def test_nothing_is_gone_or_changed(part):
    offered = LISTERS[part]()
    faults = {
        name: broken(lines, offered[name]) if name in offered else ["gone"]
        for name, lines in released(part).items()
    }
    assert not {name: found for name, found in faults.items() if found}


@pytest.mark.parametrize(
    ("changed", "breaks"),
    [
        ("(a, b=1, c=2, *, d=3)", False),
        ("(a=0, b=1)", False),
        ("(a)", True),
        ("(a, b)", True),
        ("(a, b=2)", True),
        ("(a, c=2, b=1)", True),
        ("(a, *, b=1)", True),
        ("(z, b=1)", True),
        ("(a, b=1, *, c)", True),
    ],
)
def test_a_signature_may_only_grow(changed, breaks):
    assert bool(broken(["(a, b=1)"], [changed])) == breaks


def test_the_files_are_installed():
    prefix = Path(get_package_prefix("tacitsar_ros"))
    files = [Path(folder, name) for folder, names in released("files").items() for name in names]
    assert not [each for each in files if not (prefix / each).is_file()]


def is_known(folder, kind, key):
    """Keys are checked before their values are, so a bad value tells without reading any terrain."""
    document = {"terrain": {kind: "absent"}, "uav": {"at": [0, 0]}, "rescuee": {"at": [0, 0]}}
    *sections, last = key.split(".")
    inner = document
    for section in sections:
        inner = inner.setdefault(section, {})
    inner[last] = [[[]]]
    (folder / "s.yaml").write_text(yaml.safe_dump(document))
    with pytest.raises(InvalidInput) as refusal:
        load_scenario(folder / "s.yaml")
    return not any(each in str(refusal.value) for each in ("unknown key", "does not apply"))


@pytest.mark.parametrize(("kind", "keys"), released("scenario").items(), ids=released("scenario"))
def test_scenario_keys_are_known(tmp_path, kind, keys):
    kind = "cells" if kind == "any" else kind
    assert not [key for key in keys if not is_known(tmp_path, kind, key)]
    invented = {"".join(key.rpartition(".")[:2]) + "invented" for key in keys}
    assert not [key for key in invented if is_known(tmp_path, kind, key)]


def test_a_key_of_another_kind_of_terrain_is_not_taken_for_known(tmp_path):
    assert not is_known(tmp_path, "cells", "terrain.trails")
