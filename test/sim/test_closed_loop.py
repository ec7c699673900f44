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


def test_both_commands_rehearse_battery_swaps(command, tmp_path):
    words = EXAMPLES / "guided.yaml", "--flight-time", 600, "--flights", 4, "--misread", 0
    status, out, _ = command("simulate", *words, "--plot", tmp_path / "m.png")
    assert status == 0 and "They met after" in out and "Flights used: 1 " not in out
    assert "of 4." in out
    status, out, _ = command("evaluate", *words, "--runs", 1, "--jobs", 1, "--json")
    rows = {row["figure"]: row["value"] for row in json.loads(out)}
    assert status == 0 and rows["met"] == 1 and rows["met on flight 1"] == 0


def test_swaps_need_a_battery_and_a_second_flight(command):
    for words in ("--flights", 2, "--flight-time", 0), ("--swap-time", 60):
        status, _, err = command("evaluate", EXAMPLE, "--closed-loop", *words)
        assert status != 0 and f"{words[0]} needs" in err
