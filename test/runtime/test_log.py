import gc
import itertools
import json
import tracemalloc
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from tacitsar_ros import Cancelled, InvalidInput
from tacitsar_ros.formats.log.lines import Log
from tacitsar_ros.mission.decision import RULES
from tacitsar_ros.mission.inputs import Sighting
from tacitsar_ros.runtime.replay import replay
from tacitsar_ros.runtime.restart import Past
from tacitsar_ros.runtime.runner import Runner


def memory(rescue, briefing=None):
    (past := Past()).read(rescue.path)
    return past.memory(briefing or rescue.briefing, rescue.tick(), 0.0, False)


def restart(rescue):
    found, rescue.runner = memory(rescue), Runner(rescue.briefing, Log(rescue.path))
    rescue.runner.carry_on(found)


@pytest.fixture
def eventful(field):
    """A misread signal, a new map, and a kill in the middle of a line."""
    rescue = field(noise=5, flight_time=3000)
    rescue.walk("west")
    rescue.run(120)
    rescue.brief(terrain=rescue.ground(np.where(np.arange(100) == 40, 3.0, 1.0)))
    rescue.run(40)
    with rescue.path.open("ab") as file:
        file.write(b'{"record":"tick","ti')
    restart(rescue)
    rescue.until("met")
    return rescue


def test_a_replay_makes_the_same_decisions(eventful):
    found = replay(eventful.path)
    assert found.decisions == eventful.decisions and found.differences == []
    assert len(found.warnings) == 1 and "cut short" in found.warnings[0]


def test_a_restart_keeps_the_signal_the_home_and_the_flight_time(field):
    rescue = field(flight_time=3000)
    rescue.walk((700, 610))
    rescue.run(290, seen=False)  # from where she is then, a new mission would signal west
    restart(rescue)
    carried = rescue.step()
    assert (carried.signal, carried.showing, carried.expected) == ("east", 0, "east")
    assert rescue.now.home == (1010, 570) and rescue.now.empty_at == pytest.approx(3000, abs=3)


def test_a_different_rescue_is_not_taken_up_but_its_flight_is(field):
    rescue = field(flight_time=3000)
    assert memory(rescue).last
    moved = replace(rescue.briefing.scenario, landmarks={"east": (1700.0, 610.0)})
    found = memory(rescue, replace(rescue.briefing, scenario=moved))
    assert (found.last, found.home, found.flight_time) == (None, (1010, 570), 2998)
    edited = replace(rescue.briefing, mission=replace(rescue.briefing.mission, patience=5))
    assert not memory(rescue, edited).last
    rescue.walk("east")
    rescue.run(30)
    assert memory(rescue, edited).last
    rescue.her = rescue.her.standing((200, 1400))
    assert not memory(rescue).last, "it is someone else"


def test_a_field_of_any_wrong_type_is_named_with_its_line(field):
    rescue = field(flight_time=3000, planner={"samples": 8})
    rescue.step(home=(1000.0, 600.0), flight_time=2000.0, wind=(1.0, 0.0))
    restart(rescue)
    lines = [json.loads(line) for line in rescue.path.read_text().splitlines()]

    def spoilt(value):
        if isinstance(value, dict):
            for key, item in value.items():
                yield from (value | {key: wrong} for wrong in spoilt(item))
        yield [[None]]
        yield 7 if isinstance(value, dict | list | str) else {"x": 1}

    refused = 0
    for number, line in enumerate(lines[1:], 1):
        for wrong in spoilt(line) if line["record"] != "header" else ():
            text = "\n".join(map(json.dumps, [*lines[:number], wrong, *lines[number + 1 :]]))
            rescue.path.write_text(text + "\n")
            memory(rescue)
            try:
                replay(rescue.path)
            except InvalidInput as error:
                refused += 1
                assert f"line {number + 1}" in str(error)
            else:  # a setting may also be a number, where it was a range or a name
                assert wrong["settings"] != line["settings"]
    assert refused > 300


def test_the_command_draws_a_log_and_notices_an_altered_one(eventful, command, tmp_path):
    status, out, _ = command("replay", eventful.path, "--plot", tmp_path / "m.png")
    assert status == 0 and "heading for 'west'" in out and Image.open(tmp_path / "m.png").width
    text = eventful.path.read_text()
    eventful.path.write_text(text.replace('"signal":"east"', '"signal":"north"', 1))
    status, _, err = command("replay", eventful.path)
    assert status == 1 and "signal differ" in err
    eventful.path.write_text(text.replace('"version":1', '"version":2'))
    status, _, err = command("replay", eventful.path)
    assert status == 2 and "version is 2" in err


def test_a_stored_log_of_version_1_opens_whole():
    path = Path(__file__).with_name("version_1.jsonl")
    found = replay(path)
    assert len(found.decisions) == path.read_text().count('"record":"decision"') > 3
    assert found.decisions[-1].state == "met" and found.briefing.grid.frame.columns == 100


def test_a_log_that_cannot_be_written_does_not_end_the_rescue(field, tmp_path):
    rescue = field(begun=False)
    rescue.runner = Runner(rescue.briefing, Log(rescue.path / "under a file"))
    assert rescue.step().signal == "east" and "Cannot write" in rescue.runner.log.error


def test_an_hour_at_twenty_poses_a_second_leaves_the_memory_flat(field):
    rescue = field(noise=5, clear_m=1e4, landmarks={"a": (10.0, 1590.0), "b": (1990.0, 1590.0)})
    rescue.walk(rescue.last.signal, 0.36)
    held = []
    tracemalloc.start()
    try:
        for _ in range(6):
            for _ in range(300):
                times = rescue.time - np.arange(40)[::-1] / 20
                places = rescue.her.at(times).T + rescue.random.normal(size=(40, 2)) * 5
                rescue.step(sightings=tuple(map(Sighting, times.tolist(), *places.T.tolist())))
                del rescue.decisions[:-1]
            gc.collect()
            held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert rescue.time > 3600 and rescue.runner.mission.running
    assert held[-1] - held[1] < 200_000, "3 bytes a pose"


def refined(rescue, ticks_of_clock):
    """Each look at this clock takes a second, so that no test depends on the machine's speed."""
    rescue.runner = Runner(rescue.briefing, Log(rescue.path), itertools.count().__next__)
    return list(rescue.runner.advance(rescue.tick(), ticks_of_clock, lambda: False))


def test_under_a_deadline_a_safe_plan_comes_first_and_the_signal_stays(field):
    rescue = field(begun=False, planner={"samples": 200})
    safe, *better = decisions = refined(rescue, 10**6)
    assert safe.plan.at_landmark and safe.plan.guaranteed
    assert [each.plan.samples for each in better] == [32, 128, 200]
    assert {(each.signal, each.showing) for each in decisions} == {("east", 0)}
    assert better[-1].rendezvous == field(planner={"samples": 200}).last.rendezvous
    assert replay(rescue.path).differences == []


@pytest.mark.parametrize("deadline", [0.1, 30, 100])
def test_a_deadline_cuts_the_refinement_short(field, deadline):
    rescue = field(begun=False, planner={"samples": 2000})
    decisions = refined(rescue, deadline)
    assert decisions[0].plan.guaranteed and decisions[-1].plan.samples < 2000
    assert replay(rescue.path).differences == []


def test_a_newer_map_cancels_the_work_and_the_plan_stays_owed(field):
    rescue = field(begun=False)
    with pytest.raises(Cancelled):
        rescue.runner.step(rescue.tick(), lambda: True)
    assert json.loads(rescue.path.read_text().splitlines()[-1])["interrupted"]
    assert rescue.step().signal == "east" and replay(rescue.path).differences == []


def test_a_log_from_other_rules_is_shown_and_drawn_as_recorded(eventful, command, tmp_path):
    shown, lines = (
        command("replay", eventful.path)[1],
        command("replay", eventful.path, "--json")[1],
    )
    text = eventful.path.read_text().replace(f'"rules":{RULES}', '"rules":0')
    eventful.path.write_text(
        text.replace('"seed":0', '"seed":1').replace('patience":180', 'patience":1')
    )
    status, out, _ = command("replay", eventful.path, "--plot", tmp_path / "m.gif")
    assert status == 0 and out.splitlines()[:-1] == shown.splitlines()[:-1]
    assert "not made again" in out.splitlines()[-1] and Image.open(tmp_path / "m.gif").n_frames > 9
    status, out, err = command("replay", eventful.path, "--json")
    assert (status, out) == (0, lines) and "not made again" in err
