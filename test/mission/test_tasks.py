"""The task in hand outlasts a new map, and each command gets a true answer."""

import math

import pytest
from support.field import HER
from support.leading import Flight, scenario

from tacitsar_ros.alerts.rescue import Refusal
from tacitsar_ros.mission import commands
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission.inputs import COMMANDS
from tacitsar_ros.mission.seam import Load


def with_a_new_map_each_step(rescue, state, **given):
    def arrived():
        rescue.brief(terrain=rescue.ground())
        return rescue.last.state == state

    return rescue.until(arrived, **given)


def stays(rescue, seconds, **given):
    first, count = rescue.last, len(rescue.decisions)
    for _ in range(seconds // 2):
        rescue.brief(terrain=rescue.ground())
        rescue.step(**given)
    gists = {(each.state, each.ground_team, each.showing) for each in rescue.decisions[count:]}
    return gists == {(first.state, first.ground_team, first.showing)}


def test_new_maps_neither_hide_nor_cancel_that_she_may_be_hurt(field):
    rescue = field(landmarks={})
    last = with_a_new_map_each_step(rescue, "stranded")
    assert last.time < 260 and last.ground_team == HER
    assert stays(rescue, 40) and "may be hurt" in rescue.last.reason
    assert rescue.step(command="replan").state == "leading", "but the operator can"


def test_nor_a_search(field):
    rescue = field(planner={"samples": 8})
    with_a_new_map_each_step(rescue, "searching", seen=False)
    assert stays(rescue, 200, seen=False) and "looking at" in rescue.last.reason


def test_nor_reckoning_and_the_ground_team_that_it_asks_for(field):
    rescue = field(landmarks={})
    rescue.until("leading")
    with_a_new_map_each_step(rescue, "reckoning", seen=False)
    rescue.until(lambda: rescue.last.ground_team, seen=False)
    assert stays(rescue, 60, seen=False)


def test_nor_the_way_home(field):
    rescue = field(landmarks={}, flight_time=250)
    rescue.until("out_of_time")
    assert stays(rescue, 10) and rescue.last.ground_team == HER


def test_a_start_that_finds_no_plan_still_ends_with_the_flight_time(field):
    rescue = field(begun=False, flight_time=400)
    rescue.brief(terrain=rescue.ground(math.inf))
    rescue.until(lambda: rescue.decisions)
    assert (rescue.last.state, rescue.last.ground_team) == ("out_of_time", HER)
    assert rescue.time < 400 - 60


def test_so_does_one_that_sees_nobody(field):
    rescue = field(begun=False, flight_time=400)
    rescue.until(lambda: rescue.decisions, seen=False)
    assert (rescue.last.state, rescue.last.her) == ("going_home", None) and rescue.time < 400 - 60


def test_a_wind_against_the_way_home_turns_it_back_sooner(field):
    def turns_at(east):
        rescue = field(flight_time=900, patience=1e4)
        return rescue.until("out_of_time", wind=(east, 0.0)).time

    assert turns_at(5.0) < turns_at(-5.0) - 40


def test_go_home_says_what_is_so_and_stands_with_a_new_battery():
    flight = Flight(scenario(), uav=(400, 400))
    flight.step(flight_time=1700)
    answer = flight.step(command="go_home")
    assert "called home" in answer.reason and "has not been told to stay" in answer.reason
    assert "time" not in answer.reason and answer.signal.kind == "none"
    assert "already been sent home" in flight.step(command="go_home").warnings[-1]
    flight.run(20, flight_time=2500)
    assert flight.last.state == "out_of_time"
    assert flight.step(command="start").state == "approaching"


def test_a_reset_forgets_her_and_the_ground_team():
    flight = Flight(scenario())
    flight.until(lambda answer: answer.ground_team)
    flight.her = None
    flight.step(command="reset")
    flight.run(30)
    assert (flight.last.state, flight.last.ground_team, flight.last.path) == ("idle", None, ())


def test_a_command_to_the_gripper_is_not_called_a_release(field):
    rescue = field(clear_m=0, landmarks={}, after_meeting="deliver")
    rescue.until("delivering")
    reason = rescue.step(load=Load.COMMANDED).reason
    assert "commanded" in reason and "was released" not in reason


@pytest.mark.parametrize("row", commands.TABLE)
def test_no_refusal_denies_a_rescue_that_is_under_way_or_claims_one_that_is_not(row):
    refusals = {commands.outcome(row, command) for command in COMMANDS}
    under_way = row in (*d.SENT, *d.LED, d.STARTING, d.OUT_OF_TIME, commands.CALLED_HOME)
    assert (Refusal.NOT_UNDER_WAY if under_way else Refusal.UNDER_WAY) not in refusals
