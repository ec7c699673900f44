import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from support.leading import EAST, HER, NORTH, UAV, scenario

from tacitsar_ros import Mission, Rescuee, Uav
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.sim.trial import Conditions, Trial


def played(scenario, seed=0, misread=0.0, **settings):
    """The outcome with a stranger, and each decision with where the UAV then was."""
    own = MissionSettings(**{"mode": "guide", "sensor_range": 150, "flight_time": 1500} | settings)
    briefing, decisions = Briefing(scenario, own, flown=True), []
    mission = StateMachine(briefing)

    def step(tick):
        if decision := mission.step(tick):
            decisions.append(decision)
        assert not mission.error
        return decision

    conditions = Conditions(misread=misread, speed_error=0, walkers=["stranger"])
    return Trial(briefing, conditions, seed, 0).play(mission, step, 40), decisions


def is_clean(outcome):
    return not (outcome.broke_reserve or outcome.broke_no_fly or outcome.too_near_seen)


@pytest.mark.parametrize("seed", range(3))
def test_she_is_led_round_a_lake_and_never_across_it(seed):
    lake = (abs(EAST - 300) < 60) & (NORTH > 120)
    outcome, decisions = played(scenario(np.where(lake, np.inf, 1)), seed)
    assert outcome.met and is_clean(outcome) and decisions[-1].state == "met"
    assert outcome.led_across_closed_s < 0.005 * outcome.led_s
    assert outcome.seconds < 1.5 * outcome.radio_limit
    assert all(each.plan is None for each in decisions), "so nothing is guaranteed"


def test_with_no_landmarks_it_guides_by_default_and_waits_while_she_rests():
    mission, uav, ends = Mission(scenario()), (145, 250, 30), set()
    for time in range(60):
        answer = mission.step(time, uav, HER)
        ends.add(answer.path[-1])
    assert (answer.state, answer.signal.kind, len(ends)) == ("leading", "follow", 1)


def test_it_comes_back_when_she_lags():
    mission = Mission(scenario())
    mission.step(0, (145, 250, 30), HER)
    for time in range(1, 60):
        answer = mission.step(time, (145, 250, 30), (100 - time, 250))
    assert math.dist(answer.path[-1][:2], (41, 250)) < 70 and answer.signal.showing > 0


@pytest.mark.parametrize("seed", range(4))
def test_someone_who_ignores_or_misreads_it_is_beckoned_again(seed):
    outcome, decisions = played(scenario(), seed, misread=1)
    assert outcome.met and any("beckoning again" in each.reason for each in decisions)


def test_it_comes_to_her_where_they_can_meet_but_not_overhead():
    outcome, decisions = played(scenario(meet=True))
    assert decisions[0].kind == "stay" and outcome.seconds < 20 and not outcome.too_near
    assert decisions[-1].state == "met" and math.dist(decisions[-1].path[-1], HER) > 10


def test_under_canopy_it_reckons_her_progress():
    outcome, decisions = played(scenario(canopy=abs(EAST - 300) < 70))
    assert outcome.met and is_clean(outcome) and "reckoning" in {each.state for each in decisions}


def test_if_she_does_not_come_out_it_returns_to_the_last_sighting():
    mission, uav = Mission(scenario(canopy=abs(EAST - 150) < 45)), (145, 250, 30)
    answers = [mission.step(0, uav, HER)]
    for time in range(1, 900):
        answers.append(mission.step(time, answers[-1].path[-1], HER if time < 5 else None))
    back = next(each for each in answers if "has not come out" in each.reason)
    assert (
        max(each.path[-1][0] for each in answers) > 200 and math.dist(back.path[-1][:2], HER) < 40
    )
    assert answers[-1].ground_team == pytest.approx(HER)


def test_it_comes_within_earshot_if_she_vanishes_while_it_waits_at_the_meeting_place():
    mission, uav = Mission(scenario(meet=HER[0] + 70 < EAST)), (145, 250, 30)
    answers = [mission.step(0, uav, HER)]
    for time in range(1, 40):
        answers.append(mission.step(time, answers[-1].path[-1], HER if time < 10 else None))
    assert math.dist(answers[9].path[-1][:2], HER) > 70
    assert answers[-1].state == "reckoning" and math.dist(answers[-1].path[-1][:2], HER) < 50


def test_someone_who_does_not_move_gets_a_ground_team_and_its_way():
    wall = (abs(EAST - 300) < 10) & (NORTH > 100)
    mission = Mission(scenario(np.where(wall, np.inf, 1)))
    answer = mission.step(0, (*UAV, 30), HER)
    for time in range(2, 200, 2):
        answer = mission.step(time, answer.path[-1], HER)
    assert answer.state == "stranded" and "may be hurt" in answer.reason
    route = answer.ground_route
    assert answer.ground_team == route[-1] == HER and route[0][0] > 600
    crossing = [a[1] for a, b in pairwise(route) if min(a[0], b[0]) < 300 < max(a[0], b[0])]
    assert crossing and max(crossing) < 100
    for time in range(200, 260, 2):
        answer = mission.step(time, answer.path[-1], (time - 100, 250))
    assert (answer.state, answer.ground_team) == ("leading", None)


def test_she_is_sent_where_the_uav_cannot_stay_with_her():
    air = np.where((abs(EAST - 350) < 150) & (NORTH < 470), np.inf, 1.0)
    outcome, decisions = played(scenario(uav=air, landmarks={"hut": (650, 250)}))
    assert (decisions[0].kind, decisions[0].signal) == ("go", "hut")
    assert outcome.met and is_clean(outcome)


@pytest.mark.parametrize(("knows", "kind"), [(None, "stay"), (["hut"], "go")])
def test_only_to_a_landmark_that_she_can_see_or_knows(knows, kind):
    ridge = 30 * np.exp(-(((EAST - 350) / 80) ** 2))
    air = np.where((abs(EAST - 280) < 170) & (NORTH > 20), np.inf, 1.0)
    cliff = np.where(abs(NORTH - 250) > 100, np.inf, 1.0)
    case = scenario(cliff, {"hut": (650, 250)}, knows, uav=air, elevation=ridge)
    answer = Mission(case, {"mission.mode": "guide"}).step(0, (*UAV, 30), HER)
    assert answer.signal.kind == kind and (answer.ground_team == HER) == (kind == "stay")


@pytest.mark.parametrize(("landmarks", "kind"), [({}, "stay"), ({"hut": (650, 450)}, "go")])
def test_if_her_walk_outlasts_the_battery_she_is_left_better_off(landmarks, kind):
    outcome, decisions = played(scenario(landmarks=landmarks), flight_time=520)
    parting, home = next(each for each in pairwise(decisions) if each[1].state == "out_of_time")
    assert (parting.state, home.kind, decisions[-1].kind) == ("parting", kind, "none")
    assert home.ground_team == landmarks.get("hut", home.her) and home.her[0] > 180
    assert not outcome.met and is_clean(outcome)


@pytest.mark.parametrize("seed", range(4))
def test_she_is_stopped_before_she_is_sent_on_and_it_keeps_out_of_her_way(seed):
    outcome, decisions = played(scenario(landmarks={"hut": (650, 400)}), seed, flight_time=400)
    kinds = [each.kind for each in decisions if each.state == "parting"]
    assert (kinds[0], kinds[-1]) == ("stay", "go") and is_clean(outcome)


def test_it_never_flies_home_showing_follow_me_and_a_second_flight_takes_her_up():
    mission = Mission(scenario())
    mission.step(0, (*UAV, 30), HER, flight_time=900)
    assert mission.step(1, (145, 250, 30), HER).signal.kind == "follow"
    answer = mission.step(2, (145, 250, 30), HER, flight_time=65)
    assert (answer.state, answer.signal.kind) == ("out_of_time", "stay")
    assert mission.step(20, (*UAV, 30), None, flight_time=70).state == "out_of_time"
    assert mission.step(300, (*UAV, 30), HER, flight_time=1500).state == "approaching"
    assert mission.step(315, (145, 250, 30), HER).signal.kind == "follow"


def test_she_gets_over_a_steep_crest_though_she_takes_the_easy_way_across_slopes():
    crest = 0.7 * np.minimum(EAST, 300) - 0.7 * np.maximum(EAST - 300, 0)
    case = replace(scenario(elevation=crest), rescuee=Rescuee((240, 250)), uav=Uav((200, 250)))
    outcome, _ = played(case, flight_time=0)
    assert outcome.met and outcome.seconds < 1.5 * outcome.radio_limit
