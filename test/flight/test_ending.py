"""The battery, the delivery and the way home."""

import math

import numpy as np
import pytest

from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.mission.seam import Load, Task
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.airspace import Airspace, Ground

RIDGE = Ground(
    Frame(41, 41, 10, (-105, -205)), np.tile(40.0 * (abs(np.arange(41) - 16) < 2), (41, 1))
)
WALL = Frame(10, 1, 10, (100, -50)), np.ones((10, 1), bool)


def away(rig, **options):
    rig = rig(hertz=10, **options).handed_over()
    rig.fly((0, 80, 0), (150, 80, 0), (150, 0, 0)).arrive()
    return rig


@pytest.mark.parametrize("capacity", [True, False])
def test_the_flight_time_is_px4s_or_from_the_falling_charge(rig, capacity):
    rig = rig(hertz=10)
    rig.px4.endurance_s, rig.px4.knows_capacity = 1500, capacity
    assert rig.handed_over().run(120).flight.flight_time == pytest.approx(1375, rel=0.1)


@pytest.mark.parametrize("task", [Task.HOLD, Task.STAND_BY, Task.FLY, Task.DELIVER, None])
def test_on_every_task_it_lands_at_home_before_the_battery_is_flat(rig, task):
    rig = away(rig, mission=MissionSettings(reserve=30), planner_patience=1e4)
    rig.order(task=task or Task.FLY).flight.planner_silent_s = 0 if task else 50
    rig.px4.endurance_s, rig.px4.charge = 300, 0.5
    assert rig.run(20).flight.going_home.cause is None
    assert rig.run(200, until=lambda: rig.flight.going_home.cause).flight.state.turned_back
    assert rig.fly((300, 0, 0)).land() == pytest.approx([0, 0, 0], abs=1)
    assert rig.px4.charge * 300 > 25 and rig.px4.commands == ["land"]


def test_a_headwind_makes_it_turn_sooner(rig):
    left = []
    for wind in (0, 5):
        flown = away(rig, mission=MissionSettings(reserve=30))
        flown.px4.endurance_s, flown.px4.charge = 300, 0.6
        flown.px4.parameters["EKF2_DRAG_CTRL"], flown.px4.wind_ned = 1, (0, wind)
        left.append(
            flown.run(200, until=lambda f=flown: f.flight.state.turned_back).flight.flight_time
        )
    assert left[1] - left[0] == pytest.approx(150 / 3 - 150 / 8, rel=0.25)


def test_with_the_planner_dead_it_goes_home_over_ridges_and_round_no_fly_cells(rig):
    rig = away(rig, airspace=Airspace([WALL], RIDGE))
    rig.px4.track.clear()
    rig.flight.planner_silent_s = 121
    assert rig.land() == pytest.approx([0, 0, 0], abs=1)
    track = np.array(rig.px4.track)
    cruise = track[np.hypot(*track[:, :2].T) > 3]
    assert (cruise[:, 2] - RIDGE.at(cruise)).min() > 29
    assert not np.any((abs(track[:, 0] - 105) < 5) & (abs(track[:, 1]) < 50))


def test_home_is_px4s_though_the_bridge_started_elsewhere(rig):
    rig = away(rig).restart_bridge().run(5)
    assert not rig.resume()
    rig.order(task=Task.GO_HOME)
    assert rig.land() == pytest.approx([0, 0, 0], abs=1)


def test_the_landing_can_be_left_to_the_pilot(rig):
    rig = away(rig, auto_land=False)
    rig.order(task=Task.GO_HOME)
    assert rig.arrive() == pytest.approx([0, 0, 30], abs=1)
    assert rig.run(20).px4.commands == [] and "the pilot's" in rig.flight.going_home.note.words


def test_it_does_not_land_on_her(rig):
    rig = away(rig)
    rig.order(task=Task.GO_HOME).her = 3.0, 0
    assert 15 < math.dist(rig.land()[:2], (3, 0)) < 40


def delivering(rig, her):
    rig = rig(hertz=10).handed_over().fly((40, 0, 0))
    rig.order(task=Task.DELIVER).her = her
    return rig


def test_it_comes_down_clear_of_her_and_releases_once(rig):
    rig = delivering(rig, np.array([70.0, 0])).run(90)
    height = MissionSettings().delivery_height
    assert np.array(rig.px4.releases) == pytest.approx(np.array([[40, 0, height]]), abs=1)
    assert rig.flight.state.load is Load.COMMANDED and rig.px4.enu[2] > 29


@pytest.mark.parametrize("her", [None, np.array([45.0, 0])])
def test_it_never_releases_where_she_may_be(rig, her):
    rig = delivering(rig, her).run(60)
    assert rig.px4.commands == [] and rig.px4.enu[2] > 29


def test_it_climbs_away_if_she_walks_under_it(rig):
    rig = delivering(rig, np.array([70.0, 0]))
    rig.run(60, until=lambda: rig.px4.enu[2] < 15).her = np.array([48.0, 0])
    assert rig.run(30).px4.commands == [] and rig.px4.enu[2] > 29


def test_a_gripper_that_fails_is_reported(rig):
    rig = delivering(rig, np.array([70.0, 0]))
    rig.px4.has_gripper = False
    assert rig.run(60).flight.state.load is Load.NOT_RELEASED
    assert "failed" in rig.flight.delivery.note.words
