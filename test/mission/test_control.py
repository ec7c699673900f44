"""A signal is shown only while the mission is in control and in position."""

import math
from itertools import pairwise

import numpy as np
import pytest
from support.leading import EAST, HER, UAV, Flight, scenario

from tacitsar_ros import InvalidInput, Mission

HUT = {"hut": (650, 250)}


def leading():
    flight = Flight(scenario())
    flight.until(lambda answer: answer.signal.kind == "follow")
    return flight


def test_follow_me_begins_only_on_the_right_side_of_her():
    flight = leading()
    assert flight.answers[0].signal.kind == "none" and flight.uav[0] > HER[0] + 15
    assert abs(math.degrees(math.atan2(flight.uav[1] - HER[1], flight.uav[0] - HER[0]))) < 40


def test_when_the_pilot_takes_over_she_is_told_to_stay_and_then_it_goes_dark():
    flight = leading()
    showing, first = flight.last.signal.showing, flight.step(in_control=False)
    assert (first.state, first.signal.kind, first.path) == ("standby", "stay", ())
    assert first.signal.showing > showing and "pilot is flying" in first.reason
    assert first.ground_team == HER and first.ground_route[0][0] > 600
    kinds = [flight.step(in_control=False).signal.kind for _ in range(100)]
    assert kinds == ["stay"] * 9 + ["none"] * 91


def test_the_ground_team_is_sent_to_where_she_has_got_to():
    flight = leading()
    for east in range(60):
        flight.her = HER[0] + east, HER[1]
        flight.step(in_control=False)
    assert math.dist(flight.last.ground_team, flight.her) < 16


@pytest.mark.parametrize("landmarks", [{}, HUT])
def test_with_control_back_it_gets_into_position_before_it_signals(landmarks):
    flight = Flight(scenario(landmarks=landmarks), uav=(140, 250))
    assert (kind := flight.step().signal.kind) == ("go" if landmarks else "follow")
    flight.step(in_control=False)
    flight.uav = 20, 20
    flight.run(30, in_control=False)
    back = flight.step()
    assert (back.state, back.signal.kind) == ("returning", "none") and back.ground_team
    shown = flight.until(lambda answer: answer.signal.kind != "none")
    assert shown.signal.kind == kind and math.dist(flight.uav, HER) < 100
    assert shown.ground_team is None and (landmarks or flight.uav[0] > HER[0] + 15)


def test_someone_who_never_saw_stay_is_still_met_on_her_way_with_the_lights_off():
    flight = Flight(scenario(landmarks=HUT))
    rendezvous = flight.step().path[-1]
    flight.run(90)
    flight.run(30, in_control=False)
    back = flight.step()
    assert (back.state, back.signal.kind) == ("meeting", "none")
    assert math.dist(back.path[-1], rendezvous) < 30


@pytest.mark.parametrize("landmarks", [{}, HUT])
def test_nothing_is_signalled_before_the_pilot_hands_over(landmarks):
    flight = Flight(scenario(landmarks=landmarks), uav=(140, 250))
    flight.run(30, in_control=False)
    assert {(each.state, each.signal.kind, each.ground_team) for each in flight.answers} == {
        ("standby", "none", None)
    }
    assert flight.step().signal.kind in ("go", "follow")


def test_a_uav_that_is_blown_behind_her_stops_her_until_it_is_ahead_again():
    flight = leading()
    for _ in range(6):
        flight.uav = 50, 250
        answer = flight.step()
    assert (answer.state, answer.signal.kind) == ("approaching", "stay")
    flight.until(lambda answer: answer.signal.kind == "follow")
    assert flight.uav[0] > HER[0]


@pytest.mark.parametrize(
    ("command", "state"), [("abort", "aborted"), ("go_home", "out_of_time"), ("met", "met")]
)
def test_an_order_given_while_the_pilot_flies_holds_when_control_is_back(command, state):
    flight = leading()
    flight.run(20, in_control=False)
    answer = flight.step(in_control=False, command=command)
    assert (answer.state, answer.signal.kind, answer.path) == (state, "none", ())
    assert "pilot is flying" in answer.reason and "Flying home" not in answer.reason
    flight.run(60)
    assert flight.last.state == state and "pilot" not in flight.last.reason
    assert math.dist(flight.uav, UAV) < 1 if command == "go_home" else not flight.last.path


def test_she_is_still_taken_to_be_hurt_after_a_take_over():
    flight = leading()
    flight.until(lambda answer: answer.state == "stranded")
    flight.run(20, in_control=False)
    assert "may be hurt" in flight.last.reason
    flight.run(20)
    assert (flight.last.state, flight.last.signal.kind) == ("stranded", "stay")
    assert flight.last.ground_team == HER


def test_home_is_where_the_caller_says():
    flight = leading()
    flight.step(home=(30, 40))
    assert flight.step(command="go_home").path[-1][:2] == (30, 40)
    with pytest.raises(InvalidInput, match="home"):
        flight.step(home=(1, math.nan))
    with pytest.raises(InvalidInput, match="in_control"):
        flight.step(in_control="perhaps")


def nearest_m(path):
    points = np.vstack([np.linspace(a, b, 200) for a, b in pairwise(path)])
    return np.hypot(*(points[:, :2] - HER).T).min()


def test_every_mode_flies_round_her():
    path = Mission(scenario(landmarks=HUT, meet=EAST > 200)).step(0, (20, 250, 30), HER).path
    assert nearest_m(path) > 20 and path[-1][0] > 200


def test_it_keeps_farther_from_an_older_position():
    def nearest(unseen_s):
        flight = leading()
        flight.uav, flight.her = (170, 250), None
        flight.time += unseen_s
        return nearest_m(flight.step(command="go_home", home=(20, 250)).path)

    assert nearest(9) - 8 > nearest(0) > 15
