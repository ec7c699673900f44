"""Nothing that the crew ordered is forgotten, whatever becomes of the planner or its disk."""

import math
import os

import pytest
from support.disk import DAMAGES, no_file_grows_beyond, spoil
from support.field import HER

from tacitsar_ros.mission.seam import Flyer
from tacitsar_ros.runtime.logbook import Logbook
from tacitsar_ros.runtime.replay import replay

HOME = 1010, 570
STATES = {"abort": "aborted", "go_home": "out_of_time", "met": "met"}


@pytest.fixture
def planner(field, tmp_path):
    """A rescue whose planner can be started again."""

    def make(**options):
        rescue = field(begun=False, **{"flight_time": 3000} | options)

        def restart(flies_an_order=False, **given):
            rescue.book = book = Logbook(tmp_path / "logs", "planner-", 300)
            book.recall()
            rescue.runner = book.open(rescue.briefing, rescue.tick(**given), flies_an_order)
            rescue.path = rescue.runner.log.path
            for command in book.unheard or [""]:
                rescue.step(command=command, **given)
            return rescue.last

        def order(command):
            assert rescue.book.note(command)
            return rescue.step(command=command)

        rescue.restart, rescue.order = restart, order
        restart()
        rescue.run(60)
        return rescue

    return make


@pytest.mark.parametrize("landmarks", [{}, {"east": (1610.0, 610.0)}])
@pytest.mark.parametrize("command", STATES)
def test_an_order_home_and_the_battery_outlast_two_restarts(planner, command, landmarks):
    rescue = planner(landmarks=landmarks)
    rescue.order(command)
    for _ in range(2):
        rescue.restart()
        rescue.run(30)
        assert (rescue.last.state, rescue.last.kind) == (STATES[command], "none")
        assert rescue.now.home == HOME and rescue.now.empty_at == pytest.approx(3000, abs=3)
    assert (math.dist(rescue.now.uav, HOME) < 1) == (command == "go_home")
    assert replay(rescue.path).differences == []
    assert rescue.order("start").state in ("meeting", "approaching", "leading")


@pytest.mark.parametrize("command", STATES)
def test_so_does_one_that_the_mission_had_not_yet_heard(planner, command):
    rescue = planner()
    rescue.book.note(command)
    assert rescue.restart().state == STATES[command]
    rescue.order("start")
    assert rescue.restart().state == "meeting", "and it is not given twice"


@pytest.mark.parametrize("command", STATES)
def test_and_one_that_is_given_on_a_full_disk(planner, command):
    rescue = planner()
    with no_file_grows_beyond(rescue.path.stat().st_size + 20):
        rescue.run(10)
        assert rescue.runner.log.error and rescue.order(command).state == STATES[command]
        for _ in range(2):
            assert rescue.restart().state == STATES[command]


def test_an_order_stands_for_someone_else_and_with_a_clock_that_went_back(planner):
    rescue = planner()
    rescue.order("abort")
    rescue.her = rescue.her.standing((200, 1400))
    assert rescue.restart().state == "aborted"
    assert rescue.restart(clock=-1000).state == "aborted"


@pytest.mark.parametrize("how", DAMAGES)
@pytest.mark.parametrize("has_book", [True, False])
def test_a_damaged_log_never_flies_an_aborted_rescue(planner, how, has_book):
    rescue = planner()
    rescue.order("abort")
    rescue.run(10)
    spoil(rescue.path, how)
    if not has_book:
        rescue.path.with_name("planner-orders").unlink()
    rescue.restart()
    rescue.run(30)
    assert (rescue.last.kind, rescue.last.path) == ("none", ())
    assert rescue.last.state == "aborted" or (not has_book and rescue.last.state == "asking")


def test_when_it_cannot_be_sure_it_holds_and_asks_until_it_is_answered(planner):
    rescue = planner()
    with no_file_grows_beyond(rescue.path.stat().st_size):
        rescue.run(10)
    for _ in range(2):
        last = rescue.restart()
        assert (last.state, last.kind, last.path) == ("asking", "none", ())
        assert "cannot be sure" in last.reason and "Call start" in last.reason
        assert last.ground_team == HER and rescue.now.home == HOME
    assert rescue.order("start").kind == "go" and rescue.restart().state == "meeting"


def test_while_it_asks_the_flight_time_still_rules(planner):
    rescue = planner(flight_time=900)
    spoil(rescue.path, "garbled")
    assert rescue.restart().state == "asking"
    assert rescue.until("out_of_time").time < 900 - 60


def test_an_old_log_is_left_alone_unless_the_uav_is_flying_an_order(planner):
    def age():
        for path in rescue.path.parent.iterdir():
            os.utime(path, (1e9, 1e9))

    rescue = planner()
    rescue.order("abort")
    age()
    assert rescue.restart(flies_an_order=True).state == "asking"
    age()
    assert rescue.restart().state == "meeting"


def test_after_they_have_met_it_keeps_home_and_the_battery(planner):
    rescue = planner()
    rescue.walk("east")
    rescue.until("met")
    assert rescue.restart().state == "met"
    assert rescue.until("going_home").path[-1] == HOME and rescue.time < 3000 - 60


@pytest.mark.parametrize(
    ("state", "landmarks", "seen"),
    [
        ("stranded", {}, True),
        ("searching", {"a": (1610.0, 610.0)}, False),
    ],
)
def test_the_task_in_hand_is_taken_up_even_if_she_is_out_of_sight(planner, state, landmarks, seen):
    rescue = planner(landmarks=landmarks)
    goal = rescue.until(state, seen=seen).ground_team
    rescue.restart(seen=seen)
    rescue.run(30, seen=seen)
    assert (rescue.last.state, rescue.last.ground_team, rescue.last.her) == (state, goal, HER)


def test_a_restart_under_the_pilot_shows_only_stay(planner):
    rescue = planner(landmarks={})
    assert rescue.last.kind == "follow"
    last = rescue.restart(flyer=Flyer.PILOT)
    assert (last.state, last.kind, last.ground_team) == ("standby", "stay", HER)


@pytest.mark.parametrize("state", ["reckoning", "searching"])
def test_someone_who_was_lost_from_sight_in_the_open_is_searched_for(planner, state):
    rescue = planner(landmarks={})
    rescue.until(state, seen=False)
    last = rescue.restart(seen=False)
    assert (last.state, last.kind, last.ground_team) == ("searching", "stay", HER)
    assert rescue.until("leading").kind == "follow"


@pytest.mark.parametrize(("off_s", "goes_on"), [(100, True), (1500, True), (4000, False)])
def test_a_swap_that_restarts_the_planner_keeps_her_place_for_an_hour(planner, off_s, goes_on):
    rescue = planner(landmarks={}, flight_time=600)
    rescue.until("out_of_time")
    rescue.run(30)
    count, rescue.time = len(rescue.decisions), rescue.time + off_s
    for each in rescue.path.parent.iterdir():
        os.utime(each, (each.stat().st_mtime - off_s,) * 2)
    rescue.restart(seen=False, flyer=Flyer.NOBODY, flight_time=600)
    rescue.run(10, seen=False)
    assert any(each.state == "approaching" for each in rescue.decisions[count:]) == goes_on
    assert replay(rescue.path).differences == []
