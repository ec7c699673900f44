"""Someone who is being led is lost from sight."""

import math

import numpy as np
import pytest
from support.field import HER

from tacitsar_ros.mission.seam import Flyer
from tacitsar_ros.sim.track import Track


def sees(rescue):
    return math.dist(rescue.her.at(rescue.time), rescue.uav.at(rescue.time)) < 150


def lost(field, **settings):
    rescue = field(landmarks={}, clear_m=900, sensor_range=150, **settings)
    rescue.until("leading")
    rescue.until("searching", seen=False)
    return rescue


@pytest.mark.parametrize("bearing", [0, 90, 180, 270])
def test_she_is_found_far_beyond_the_last_sighting_and_led_on(field, bearing):
    rescue = field(landmarks={}, clear_m=900, sensor_range=150)
    rescue.until("leading")
    away = np.array([math.sin(math.radians(bearing)), math.cos(math.radians(bearing))])
    rescue.walk(tuple(HER + 400 * away), 1.2)
    rescue.run(50)
    rescue.until("searching", seen=False)
    rescue.run(120, seen=False)
    count, began = len(rescue.decisions), rescue.time
    while not sees(rescue):
        rescue.step(seen=False)
        assert rescue.time < began + 400
    assert {each.kind for each in rescue.decisions[count - 1 :]} == {"stay"}
    rescue.her = Track.standing(tuple(rescue.her.at(rescue.time)))
    rescue.step()
    assert math.dist(rescue.last.ground_team, rescue.her.at(rescue.time)) < 30
    assert rescue.until("leading").ground_team is None


def test_it_draws_nobody_after_it_on_its_way_back_to_the_last_sighting(field):
    rescue = lost(field)
    back = [each for each in rescue.decisions if "has not come out" in each.reason]
    assert back and {each.kind for each in back} == {"stay"}


def test_the_search_outlasts_new_maps_and_a_take_over(field):
    rescue = lost(field)
    rescue.run(30, seen=False, flyer=Flyer.PILOT)
    assert (rescue.last.state, rescue.last.task) == ("standby", "searching")
    count = len(rescue.decisions)
    for _ in range(100):
        rescue.brief(terrain=rescue.ground())
        rescue.step(seen=False)
    since = rescue.decisions[count:]
    assert {(each.state, each.kind, each.ground_team) for each in since} == {
        ("searching", "stay", HER)
    }
    assert len({each.path[-1] for each in since}) > 3


def test_it_gives_up_in_time_to_get_home(field):
    rescue = lost(field, flight_time=1500, reserve=60)
    rescue.until(lambda: rescue.last.state == "out_of_time", seen=False)
    rescue.until(lambda: rescue.now.is_at(rescue.now.home), seen=False)
    assert 1200 < rescue.time < 1440 and rescue.last.ground_team == HER
