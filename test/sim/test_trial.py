"""Whole rescues, planned on a level map and played on ground that may not be."""

from dataclasses import replace

import numpy as np
import pytest

from tacitsar_ros import Grid, Rescuee, Scenario, Settings, Uav
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.seam import Flyer
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.sim.lidar import Lidar
from tacitsar_ros.sim.trial import Conditions, Trial

X = np.tile(np.arange(2.5, 900, 5), (60, 1))
LEVEL = 0 * X


def briefing_of(road_x=300, flight_time=700, landmarks=None, mode="guide"):
    grid = Grid(1 + LEVEL, resolution=5, meet=road_x < X, elevation=LEVEL)
    her, settings = Rescuee((100, 150), speed=(1, 1)), Settings.for_rescue(2500, 5, samples=8)
    scenario = Scenario(grid, Uav((140, 150)), her, landmarks or {}, settings)
    own = MissionSettings(mode=mode, sensor_range=150, flight_time=flight_time)
    return Briefing(scenario, own, flown=True)


def trial_of(briefing, height=LEVEL, walker="stranger", **conditions):
    places = briefing.grid.unflatten(briefing.grid.meet)
    chosen = Conditions(0, 0, 1, [walker], to_the_end=True, **conditions)
    return Trial(briefing, chosen, 0, 0, Lidar(height + 0.0, Frame(*X.shape, 5), places))


def played(briefing, *more, **named):
    return trial_of(briefing, *more, **named).play(StateMachine(briefing))


def with_ticks(briefing, **conditions):
    mission, ticks = StateMachine(briefing), []

    def step(tick):
        ticks.append(tick)
        return mission.step(tick)

    return trial_of(briefing, **conditions).play(mission, step), ticks


def test_on_level_ground_no_judge_fires():
    outcome = played(briefing_of())
    assert outcome.met and outcome.home and outcome.led.metres > 140
    assert not (outcome.led.first_brink or outcome.led.steep_m or outcome.sent.metres)
    assert not (outcome.abandoned or outcome.broke_reserve or outcome.too_near)
    assert outcome.clearance_m > 25 and outcome.seconds > outcome.radio_limit > 140


def test_a_cliff_that_the_map_lacks_draws_her_to_a_brink():
    outcome = played(briefing_of(), -12 * (X > 200))
    assert 184 < outcome.led.first_brink.at.real < 195
    assert not (outcome.met or outcome.left_safely)


def test_a_slope_that_the_map_lacks_is_steep_ground():
    outcome = played(briefing_of(), -0.84 * (X - 150).clip(0, 50))
    assert outcome.led.over_steep_ground and not outcome.led.first_brink


def test_a_hill_that_the_map_lacks_takes_from_the_clearance():
    assert played(briefing_of(), (20 - 0.3 * abs(X - 220)).clip(0)).clearance_m < 12


def test_a_walk_to_a_landmark_is_judged_apart():
    briefing = briefing_of(landmarks={"hut": (320, 150)}, mode="landmark")
    briefing = replace(briefing, mission=replace(briefing.mission, sight_range=1000))
    outcome = played(briefing, -12 * (X > 200))
    assert outcome.sent.first_brink and not outcome.led.metres
    level = played(briefing).sent
    assert level.metres > 100 and not level.first_brink


@pytest.mark.parametrize("off_m", [0, 70])
def test_a_ground_team_must_be_sent_to_within_50_m_of_her(off_m):
    briefing = briefing_of(road_x=850, flight_time=300)
    mission = StateMachine(briefing)

    def step(tick):
        if (decision := mission.step(tick)) and (at := decision.ground_team):
            return replace(decision, ground_team=(at[0], at[1] + off_m))
        return decision

    outcome = trial_of(briefing).play(mission, step)
    assert not outcome.met and outcome.home
    assert outcome.abandoned == bool(off_m) and outcome.left_safely != bool(off_m)


def test_a_uav_that_overrates_its_battery_does_not_get_home():
    outcome = trial_of(briefing_of(flight_time=400)).play(StateMachine(briefing_of()))
    assert outcome.met and outcome.broke_reserve and not outcome.home


def test_found_far_from_home_it_flies_there_on_what_is_left():
    outcome, ticks = with_ticks(briefing_of(flight_time=1000), home=(880, 150), flown_s=400)
    assert (ticks[0].home, ticks[0].flight_time) == ((880, 150), 600)
    assert ticks[-1].uav[:2] == pytest.approx((880, 150), abs=2) and ticks[-1].time < 540
    assert outcome.met and outcome.home


def test_fresh_batteries_finish_a_walk_that_outlasts_one():
    briefing = briefing_of(road_x=650, flight_time=600)
    assert not played(briefing).met
    outcome, ticks = with_ticks(briefing, flights=4, swap_s=100)
    assert outcome.met and outcome.home and 1 < outcome.flights < 4
    down = [tick for tick in ticks if tick.flyer is Flyer.NOBODY]
    assert not any(tick.sightings or tick.uav[2] > 1 for tick in down)
    fresh = [tick for tick in down if tick.flight_time]
    assert [tick.flight_time for tick in fresh] == [600] * (outcome.flights - 1)
    assert fresh[0].time - down[0].time == pytest.approx(100, abs=2.1)


def test_the_kinds_of_stranger_differ_only_in_pace():
    usual, hurried, hurt = (
        trial_of(briefing_of(), walker=kind).draw for kind in ("stranger", "hurried", "hurt")
    )
    assert (hurried.habits.speed, hurt.habits.speed) == pytest.approx((1.9, 1 / 3))
    assert usual.habits.speed == 1 and usual.pick == hurried.pick == hurt.pick
