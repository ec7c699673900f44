import math
from itertools import pairwise

import pytest

from tacitsar_ros import InvalidInput
from tacitsar_ros.mission.inputs import ABORT, REPLAN, START, Sighting


def signals(rescue):
    return list({each.showing: each.signal for each in rescue.decisions}.values())


def test_a_follower_keeps_her_signal_and_the_goal_does_not_jitter(field):
    rescue = field(noise=5)
    rescue.walk("east")
    rescue.until("met")
    assert signals(rescue) == ["east"] and rescue.now.belief.heading["east"] > 0.95
    assert len({each.rendezvous for each in rescue.decisions}) <= 2
    assert rescue.her.at(rescue.time)[0] < 1400


def test_the_meeting_moves_earlier_as_the_uncertainty_shrinks(field):
    rescue = field(begun=False)
    first = rescue.step(sightings=(Sighting(0, 1010, 610, (6400, 0, 6400)),)).rendezvous
    rescue.walk("east")
    assert rescue.until("met").rendezvous[0] < first[0] - 100


def test_the_belief_learns_her_speed_and_tells_standing_from_wandering(field):
    rescue = field(noise=5, patience=1e4, clear_m=590)
    rescue.walk("east", 0.6)
    rescue.run(600)
    low, speed, high = rescue.now.belief.speed
    assert low < 0.6 * 1.125 < high and speed < 0.8  # she pays the middle of each cost's range
    rescue.walk(tuple(rescue.her.at(rescue.time) + 0.1))
    rescue.run(400)
    assert rescue.now.belief.standing > 0.95
    rescue.walk((1300, 100))
    rescue.run(400)
    assert rescue.now.belief.wandering > 0.8


def test_she_is_met_on_the_way_that_she_chose_if_that_is_better(field):
    rescue = field(noise=5)
    rescue.walk("west")
    met = rescue.until("met")
    assert signals(rescue) == ["east"] and met.expected == "west" and met.rendezvous[0] > 500


def test_a_new_signal_is_shown_only_from_within_her_sight(field):
    landmarks = {"east": (1610.0, 610.0), "far": (10.0, 1590.0)}
    rescue = field(landmarks=landmarks, clear_m=1e4)
    rescue.walk("far")
    rescue.until("returning")
    assert math.dist(rescue.now.uav, rescue.now.her) > 300 and rescue.last.showing == 0
    shown = rescue.until(lambda: rescue.last.showing == 1)
    assert shown.signal == "east" and math.dist(rescue.now.uav, rescue.now.her) <= 100
    rescue.walk("east")
    assert rescue.until("met").rendezvous == landmarks["east"]


def test_a_costly_signal_is_not_changed(field):
    landmarks = {"east": (1610.0, 610.0), "far": (10.0, 1590.0)}
    rescue = field(landmarks=landmarks, clear_m=1e4, signal_price=5000)
    rescue.walk("far")
    assert rescue.until("met").expected == "far" and signals(rescue) == ["east"]


def test_someone_who_stands_is_signalled_again_but_not_for_ever(field):
    rescue = field(noise=5)
    rescue.run(3000)
    assert signals(rescue) == ["east"] * 4


def test_the_signal_whose_misreading_costs_least_is_preferred(field):
    assert field(confusion={"east": {"west": 0.5}}).last.signal != "east"
    with pytest.raises(InvalidInput, match="'eastt' is no landmark; did you mean 'east'"):
        field(confusion={"eastt": {"west": 0.5}})


def test_the_fallback_goes_along_her_route_and_then_to_each_landmark_by_belief(field):
    others = {"west": {"east": 0.4}, "north": {"east": 0.4}}
    rescue = field(confusion={"east": {"north": 0.04, "west": 0.01}, **others})
    plan = rescue.last.plan
    rescue.walk("west")
    back = rescue.until("searching", seen=False)
    assert back.time > plan.rescuee_latest
    assert all(a[0] >= b[0] for a, b in pairwise(back.path[1:])) and back.path[-1] == (1010, 610)
    rescue.until(lambda: math.dist(rescue.now.uav, rescue.her.at(rescue.time)) < 50, seen=False)
    assert [each.reason.split("'")[1] for each in rescue.decisions[2:]] == ["east", "north", "west"]
    assert math.dist(rescue.until("met").rendezvous, (210, 610)) <= 40, "the contact radius"


def test_stay_is_signalled_only_where_they_can_meet_and_only_if_it_is_allowed(field):
    assert field(clear_m=0).last.kind == "go" and field(stay=True).last.kind == "go"
    rescue = field(clear_m=0, stay=True)
    assert rescue.last.kind == "stay"
    assert rescue.until("met").time < 20


def test_if_she_does_not_stay_she_gets_a_landmark(field):
    rescue = field(clear_m=0, stay=True)
    rescue.uav = rescue.uav.standing((1010, 520))
    rescue.walk("north", 1.4)
    rescue.until(lambda: rescue.last.kind == "go")
    assert rescue.last.showing > rescue.decisions[0].showing


def test_with_too_little_flight_time_a_ground_team_gets_the_place(field):
    assert field(flight_time=900).last.state == "meeting"
    last = field(flight_time=300).last
    assert (last.state, last.signal, last.ground_team) == ("out_of_time", "east", (1610, 610))
    assert last.path[-1] == (1010, 570)


def test_it_is_home_before_the_flight_time_runs_out(field):
    rescue = field(flight_time=900, patience=1e4)
    rescue.until("out_of_time")
    rescue.until(lambda: rescue.now.uav == (1010, 570))
    assert 700 < rescue.time < 900 - 60


def test_a_report_of_the_flight_time_is_believed(field):
    rescue = field()
    rescue.run(60)
    assert rescue.step(flight_time=100.0).state == "out_of_time"


def test_a_short_sighted_uav_keeps_her_in_view(field):
    rescue = field(noise=5, sensor_range=150)
    rescue.walk("north")
    gaps = []
    rescue.until(
        lambda: gaps.append(math.dist(rescue.now.uav, rescue.now.her)) or rescue.last.state == "met"
    )
    assert max(gaps) < 150 and rescue.time < 330


def test_the_papers_mode_sends_one_signal_and_never_reacts(field):
    rescue = field(mode="one_signal")
    rescue.walk("west")
    rescue.run(3000)
    assert len(rescue.decisions) == 1


def test_start_abort_and_plan_again(field):
    rescue = field(auto_start=False)
    assert rescue.decisions == [] and rescue.step(command=START).signal == "east"
    assert rescue.step(command=REPLAN).plan and rescue.last.showing == 0
    aborted = rescue.step(command=ABORT)
    assert (aborted.state, aborted.kind, aborted.path) == ("aborted", "none", ())
    rescue.run(2000)
    assert rescue.last is aborted and rescue.step(command=START).showing == 1
