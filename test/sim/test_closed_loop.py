import json

from PIL import Image
from support import EXAMPLES

from tacitsar_ros.runtime.replay import replay

EXAMPLE = EXAMPLES / "jacksboro.yaml"


def test_evaluate_compares_the_modes_whatever_the_number_of_jobs(command):
    arguments = "evaluate", EXAMPLE, "--closed-loop", "--runs", 6, "--misread", 0.5, "--json"
    status, out, _ = command(*arguments, "--jobs", 1)
    rows = {(row["figure"], row["mode"]): row for row in json.loads(out)}
    assert status == 0 and rows["met", "guide"]["value"] == 1
    assert rows["met, locals", "closed_loop"]["value"] == 1
    for baseline in ("one_signal", "landmark"):
        row = rows[f"time against {baseline}", "closed_loop"]
        assert row["low"] <= row["value"] <= row["high"] and row["value"] < 1
    assert command(*arguments, "--jobs", 2)[1] == out


def test_simulate_logs_and_animates_a_recovered_rescue(command, tmp_path):
    files = "--log", tmp_path / "m.jsonl", "--plot", tmp_path / "m.gif"
    status, out, _ = command("simulate", EXAMPLE, "--closed-loop", "--misread", 1, *files)
    assert status == 0 and "They met after" in out
    assert any("is heading for" in each.reason for each in replay(files[1]).decisions)
    assert Image.open(files[3]).n_frames > 30
