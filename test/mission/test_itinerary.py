"""A walk that outlasts the battery, as it is flown."""

import math

import numpy as np
import pytest
from support.leading import EAST, HER, NORTH, UAV, Flight, scenario

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.seam import Flyer
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.sim.trial import Conditions, Trial

# Slopes of 27°, with a terrace from 250 to 310 m east and another from 430 to 490 m.
TERRACED = -0.5 * np.interp(EAST, [130, 250, 310, 430, 490, 590], [0, 120, 120, 240, 240, 340])


def played(case, flight_time, flights, seed=0, walker="stranger"):
    settings = MissionSettings(mode="guide", sensor_range=150, flight_time=flight_time)
    briefing, decisions = Briefing(case, settings, flown=True), []
    mission = StateMachine(briefing)

    def step(tick):
        decisions.extend(filter(None, [mission.step(tick)]))
        assert not mission.error
        return mission.decision

    conditions = Conditions(misread=0, walkers=[walker], flights=flights, to_the_end=True)
    return Trial(briefing, conditions, seed, 0).world_after(mission, step), decisions


@pytest.mark.parametrize("seed", range(3))
def test_it_warns_at_once_and_leaves_her_on_a_terrace_where_the_ground_team_is_sent(seed):
    world, decisions = played(scenario(elevation=TERRACED), 900, 1, seed)
    assert decisions[0].because(Why.NEEDS_FLIGHTS)
    assert world.outcome.home and not world.outcome.broke_reserve
    her = world.person.at
    assert 245 < her.real < 315 or 425 < her.real < 495
    assert abs(her - complex(*decisions[-1].ground_team)) < 20


@pytest.mark.parametrize("seed", range(2))
def test_later_flights_take_her_all_the_way(seed):
    outcome = played(scenario(elevation=TERRACED), 1100, 6, seed)[0].outcome
    assert outcome.met and outcome.flights > 1 and not outcome.broke_reserve


def test_she_is_not_led_onto_a_slope_that_no_battery_would_get_her_off():
    world, decisions = played(scenario(elevation=-0.5 * (EAST - 130).clip(0)), 600, 1)
    assert decisions[0].because(Why.NO_PLACE_TO_WAIT)
    assert "follow" not in {each.kind for each in decisions} and world.person.at == complex(*HER)
    assert world.outcome.home and math.dist(decisions[-1].ground_team, HER) < 20


@pytest.mark.parametrize(("pond", "kind"), [(False, "go"), (True, "stay")])
def test_she_is_sent_on_alone_only_if_her_straight_walk_is_clear(pond, kind):
    cost = np.where(pond & (abs(EAST - 480) < 30) & (NORTH > 300), np.inf, 1)
    _, decisions = played(scenario(cost, {"hut": (650, 450)}), 520, 1)
    assert [each.kind for each in decisions if each.state == "parting"][-1] == kind


def landed(rescue):
    rescue.until("out_of_time")
    rescue.run(20)
    rescue.step(flyer=Flyer.NOBODY, seen=False)
    return rescue


def test_an_old_battery_that_rests_on_the_ground_is_not_taken_for_a_new_one(field):
    rescue = landed(field(landmarks={}, flight_time=600))
    rescue.run(900, flyer=Flyer.NOBODY, seen=False, flight_time=70)
    assert rescue.last.state == "out_of_time"
    assert rescue.step(flyer=Flyer.NOBODY, seen=False, flight_time=600).state == "standby"


def test_where_no_battery_is_reported_start_on_the_ground_counts_a_full_one(field):
    rescue = landed(field(landmarks={}, flight_time=600))
    rescue.run(200, flyer=Flyer.NOBODY, seen=False)
    rescue.step(flyer=Flyer.NOBODY, seen=False, command="start")
    rescue.until("leading")
    assert 500 < rescue.now.empty_at - rescue.time < 600


def test_if_she_has_left_her_place_the_next_flight_searches_and_never_shows_follow_me():
    flight = Flight(scenario())
    flight.step(flight_time=1500)
    flight.step(flight_time=60)
    flight.her, flight.uav = None, UAV
    flight.run(60)
    count = len(flight.answers)
    flight.step(flight_time=1500)
    flight.until(lambda answer: answer.state == "searching")
    flight.run(100)
    assert "follow" not in {each.signal.kind for each in flight.answers[count:]}
