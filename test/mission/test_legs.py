import math

import numpy as np
import pytest
from support.leading import EAST, HER, UAV, scenario

from tacitsar_ros.mission.guide.lead import Lead
from tacitsar_ros.mission.guide.legs import Obstacle, plan_legs
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.mission.situation import Situation


def legs_of(case, flight_time, left=None, pace=1.0, home=UAV):
    now = Situation(Briefing(case, MissionSettings(mode="guide", flight_time=flight_time)))
    now.update(Tick(0, (*UAV, 30), (Sighting(0, *HER),), flight_time=left, home=home), False)
    return plan_legs(now, Lead(now).way.route(HER), pace)


@pytest.mark.parametrize("flight_time", [0, 1500])
def test_a_walk_that_fits_is_one_leg(flight_time):
    (leg,), obstacle = legs_of(scenario(), flight_time)
    assert obstacle is None and leg.end[0] > 600
    assert leg.walk_s[0] < leg.end[0] - HER[0] < leg.walk_s[1]


def test_each_leg_fits_its_battery_and_gets_her_on():
    legs, obstacle = legs_of(scenario(), 500)
    assert obstacle is None and len(legs) > 1 and all(leg.flight_s <= 440 for leg in legs)
    assert np.diff([HER[0], *(leg.end[0] for leg in legs)]).min() > 0


def test_a_full_battery_is_the_most_that_was_reported_unless_it_is_set():
    assert legs_of(scenario(), 0, left=500) == legs_of(scenario(), 500)
    assert len(legs_of(scenario(), 1500, left=400).legs) == 2


def test_she_waits_neither_under_trees_nor_on_a_slope():
    in_the_open = legs_of(scenario(), 1500, left=600).legs[0].end[0]
    assert in_the_open > 300
    assert 200 < legs_of(scenario(canopy=EAST > 260), 1500, left=600).legs[0].end[0] < 250
    hillside = scenario(elevation=-0.5 * (EAST - 260).clip(0))
    first = legs_of(hillside, 3000, left=600).legs[0]
    assert 200 < first.end[0] < 265 and first.slope_deg < 10


def test_with_no_place_within_this_flight_she_waits_where_she_is_for_the_next():
    legs, obstacle = legs_of(scenario(canopy=EAST < 500), 1500, left=400)
    assert obstacle is None and len(legs) == 2 and math.dist(legs[0].end, HER) < 10


def test_it_says_why_it_cannot_be_done():
    assert legs_of(scenario(canopy=EAST > 150), 500).obstacle is Obstacle.NO_PLACE_TO_WAIT
    assert legs_of(scenario(), 500, home=(-2000, 250)).obstacle is Obstacle.TOO_FAR
    walled = scenario(np.where(abs(EAST - 300) < 20, np.inf, 1))
    assert legs_of(walled, 500) == ((), Obstacle.NO_WAY)
